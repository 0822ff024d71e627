/**
 * The workers that do everything slow. There is one for each core, and only those take sampler tasks. Two spare ones,
 * started when first needed, take other jobs meanwhile, so that a click never waits for a long step to end; when those
 * are busy too, other jobs go ahead of the waiting sampler tasks.
 */
import { setMaxListeners } from 'node:events';
import type { Analysis } from '../../src-shared/contracts/analysis';
import type { JOB_AREAS, JobInput, JobName, JobOutput } from './jobs';
import { WorkerDeathError, type JobProgress, type SpawnWorker } from './messages';
import { WorkerSlot, type Assignment, type SharedAnalysis } from './worker-slot';

const SPARE_WORKERS = 2;

export interface JobOptions {
  onProgress?(progress: JobProgress): void;
  /** Aborting drops a waiting job, or kills the worker of a running one; the job rejects with the signal's reason. */
  signal?: AbortSignal;
  /** How often to try it if its worker dies. More than the default of 1 suits only jobs that can safely be redone. */
  attempts?: number;
  /** Marks one of a sampler's tasks. */
  sampling?: boolean;
}

export type RunJob = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options?: JobOptions,
) => Promise<JobOutput<Name>>;

/** Jobs on one analysis, which is sent once to each worker that needs it and kept there until `close`. */
export interface Session {
  analysis: Analysis;
  run: RunJob;
  close(): void;
}

export class Pool {
  private readonly samplers: WorkerSlot[];
  private readonly spares: WorkerSlot[];
  private readonly waitingJobs = new Set<Assignment>();
  private readonly waitingTasks = new Set<Assignment>();
  private readonly cancels = new Set<() => void>();
  private lastSession = 0;
  private closed = false;

  constructor(
    spawn: SpawnWorker,
    readonly size: number,
    private readonly log: (line: string) => void = () => undefined,
  ) {
    const slots = (length: number) => Array.from({ length }, () => new WorkerSlot(spawn, () => this.dispatch()));
    this.samplers = slots(size);
    this.spares = slots(SPARE_WORKERS);
  }

  /** Rejects with an `InputError` where the job threw one. */
  readonly run: RunJob = (name, input, options) => this.submit(name, input, options);

  openSession(analysis: Analysis): Session {
    const shared = { id: ++this.lastSession, analysis };
    return {
      analysis,
      run: (name, input, options) => this.submit(name, input, options, shared),
      close: () => this.slots().forEach((slot) => slot.closeSession(shared.id)),
    };
  }

  /** Starts the first workers now, and has them load an area's code. */
  warmUp(area: keyof typeof JOB_AREAS, workers: number): void {
    for (const slot of this.slots().slice(0, workers)) if (slot.isFree) slot.send({ type: 'load', area });
  }

  /** Unfinished jobs reject with an `AbortError`. */
  async close(): Promise<void> {
    this.closed = true;
    for (const cancel of this.cancels) cancel();
    await Promise.all(this.slots().map((slot) => slot.kill()));
  }

  private submit<T>(name: string, input: unknown, options: JobOptions = {}, session?: SharedAnalysis): Promise<T> {
    const { signal, onProgress, attempts = 1, sampling = false } = options;
    const waiting = sampling ? this.waitingTasks : this.waitingJobs;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.closed) throw closedError();
      let deaths = 0;
      let cancelled = false;
      const settle: Assignment['settle'] = (outcome) => {
        if (!cancelled && 'error' in outcome && outcome.error instanceof WorkerDeathError) {
          this.log(`A worker died during ${name}: ${outcome.error.message}`);
          if (++deaths < attempts) return void waiting.add(assignment);
          outcome = { error: deathError(deaths, outcome.error.message) };
        }
        this.cancels.delete(cancel);
        signal?.removeEventListener('abort', cancel);
        if (cancelled) reject(signal?.aborted ? signal.reason : closedError());
        else if ('error' in outcome) reject(outcome.error);
        else resolve(outcome.output as T);
      };
      const assignment: Assignment = { name, input, session, sampling, onProgress, settle };
      const cancel = () => {
        cancelled = true;
        const slot = this.slots().find((candidate) => candidate.assignment === assignment);
        if (slot) void slot.kill();
        else if (waiting.delete(assignment)) settle({ output: undefined });
      };
      this.cancels.add(cancel);
      if (signal) {
        // A step may have hundreds of tasks under one signal, which Node would take for a leak.
        setMaxListeners(0, signal);
        signal.addEventListener('abort', cancel);
      }
      waiting.add(assignment);
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const job of this.waitingJobs) {
      const slot = this.slotForJob();
      if (!slot) break;
      this.waitingJobs.delete(job);
      slot.assign(job);
    }
    // Tasks go to the first free worker, so that a step's tasks tend to meet the caches that the last step's left.
    for (const task of this.waitingTasks) {
      const slot = this.samplers.find(({ isFree }) => isFree);
      if (!slot) break;
      this.waitingTasks.delete(task);
      slot.assign(task);
    }
  }

  private slotForJob(): WorkerSlot | undefined {
    const free = (slots: WorkerSlot[]) => slots.filter(({ isFree }) => isFree);
    const isSampling = this.waitingTasks.size > 0 || this.samplers.some(({ assignment }) => assignment?.sampling);
    const preferred = isSampling ? free(this.spares) : free(this.slots());
    return preferred.find(({ isAlive }) => isAlive) ?? preferred.at(0) ?? free(this.samplers).at(0);
  }

  private slots(): WorkerSlot[] {
    return [...this.samplers, ...this.spares];
  }
}

function closedError(): Error {
  return new DOMException('The workers have been shut down.', 'AbortError');
}

function deathError(deaths: number, cause: string): Error {
  return new WorkerDeathError(
    `A worker ${deaths > 1 ? `died ${deaths} times at the same work` : 'died'} (${cause}). ` +
      'The usual cause is too little memory: close other programs, or use less data or fewer particles.',
  );
}
