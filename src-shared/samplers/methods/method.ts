/** A method is a pure stepper: from a state, by way of tasks that any worker can do, to the next state. */
import type { Analysis } from '../../contracts/analysis';
import type { SampleBlock, SamplerStatus } from '../../contracts/samples';
import type { TaskKind } from '../workspace';

export type Call = <Input, Output>(kind: TaskKind<Input, Output>, input: Input) => Promise<Output>;

export interface MethodStep<State> {
  state: State;
  samples: SampleBlock[];
  status: Omit<SamplerStatus, 'peelings'>;
  finished: boolean;
  /** Whether to judge convergence now. The method decides, so that a run always stops at the same sample. */
  assess: boolean;
}

/** The state is null before the first step, and is never changed. */
export type Method<State> = (analysis: Analysis, state: State | null, call: Call) => Promise<MethodStep<State>>;

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
