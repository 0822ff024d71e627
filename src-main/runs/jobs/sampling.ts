/** The one job that a run waits for at its start, alone in its area so that it loads quickly. */
import type { Task, TaskResult } from '../../../src-shared/samplers/methods/task';
import { engineFor } from '../engines';
import type { JobContext } from './context';

export function perform(task: Task, { analysis, progress }: JobContext): TaskResult {
  if (!analysis) throw new Error('A sampler’s task must be run through a session.');
  let passes = 0;
  return engineFor(analysis).perform(task, () => progress(null, undefined, ++passes));
}
