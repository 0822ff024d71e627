/** What a pool and its workers say to each other, and the little that a pool needs of a kind of worker. */
import type { Analysis } from '../../src-shared/settings/analysis';

export interface JobProgress {
  /** Null where it cannot be told. */
  fraction: number | null;
  label?: string;
  /** Of the things done so far, where their total is unknown. */
  count?: number;
}

export type ToWorker =
  | { type: 'job'; name: string; input: unknown; session?: number }
  | { type: 'open-session'; session: number; analysis: Analysis }
  | { type: 'close-session'; session: number }
  /** Load this area's code now, while there is nothing else to do. */
  | { type: 'load'; area: string };

export type FromWorker =
  | { type: 'progress'; progress: JobProgress }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; name: string; message: string; stack?: string };

export interface WorkerEvents {
  message(message: FromWorker): void;
  /** Called once, whatever the reason, also after `kill` and when the worker could not start. */
  exit(cause: string): void;
}

export interface WorkerHandle {
  /** Messages are structured clones, and arrive in order, also when sent before the worker is ready. */
  send(message: ToWorker): void;
  kill(): void;
}

/** Starts a thread or process that calls `serveJobs`, and that cannot outlive this one. */
export type SpawnWorker = (events: WorkerEvents) => WorkerHandle;

/** A job's worker died, on every attempt that the job was allowed. */
export class WorkerDeathError extends Error {
  override readonly name = 'WorkerDeathError';
}
