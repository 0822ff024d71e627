/** How the coordinator's side of a sampler reaches the workers. */
import { adviseParticles } from '../../src-shared/samplers/advice/particle-advice';
import type { Task, TaskResult } from '../../src-shared/samplers/methods/task';
import type { Analysis } from '../../src-shared/settings/analysis';
import type { Pool, Session } from './pool';

/** For work that is a pure function of its input, and so can be redone when its worker dies. */
export const ATTEMPTS = 3;

/** Now and then it tells how many passes over the tree a task has made so far. */
export type WatchedPerform = (task: Task, onPasses?: (passes: number) => void) => Promise<TaskResult>;

export function taskPerformer(session: Session, signal?: AbortSignal): WatchedPerform {
  return (task, onPasses) =>
    session.run('sampling.perform', task, {
      signal,
      attempts: ATTEMPTS,
      sampling: true,
      onProgress: ({ count = 0 }) => onPasses?.(count),
    });
}

/** Runs a pilot on the pool, beside any runs. */
export async function particleAdvice(pool: Pool, analysis: Analysis, signal?: AbortSignal) {
  const session = pool.openSession(analysis);
  try {
    return await adviseParticles(analysis, taskPerformer(session, signal));
  } finally {
    session.close();
  }
}
