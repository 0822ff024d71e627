import type { Analysis } from '../../../src-shared/settings/analysis';

/** The second argument of every job. */
export interface JobContext {
  /** Call it as often as is convenient; about ten reports a second are passed on. */
  progress(fraction: number | null, label?: string, count?: number): void;
  /** For a job that was run through a session. It is the same object for as long as that is open. */
  analysis?: Analysis;
}
