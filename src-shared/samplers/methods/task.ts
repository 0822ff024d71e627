/** A task on its way to a worker, and its result on the way back. Both are plain data. */
import type { Call } from './method';

export interface Task {
  kind: string;
  input: unknown;
}

export interface TaskResult {
  output: unknown;
  peelings: number;
  /** In the units of `Likelihood.work`. */
  work: number;
  /** The likelihood kernel that did it, if there is a choice of one. */
  kernel: string | null;
}

export type Perform = (task: Task) => Promise<TaskResult>;

/** Lets a method call tasks by their typed definitions. */
export function caller(perform: Perform, onResult?: (result: TaskResult) => void): Call {
  return async (kind, input) => {
    const result = await perform({ kind: kind.name, input });
    onResult?.(result);
    return result.output as ReturnType<typeof kind.run>;
  };
}
