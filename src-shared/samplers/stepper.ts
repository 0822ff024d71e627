/** The coordinator's side of every sampler. Its state is the whole checkpoint of a run. */
import type { Analysis } from '../contracts/analysis';
import type { SamplerStatus } from '../contracts/samples';
import type { MethodName } from '../contracts/settings';
import { annealed } from './methods/annealed';
import { auto } from './methods/auto';
import { ipmcmc } from './methods/ipmcmc';
import { mcmc } from './methods/mcmc';
import type { Method, MethodStep } from './methods/method';
import { particleChains } from './methods/particle-chains';
import { smc } from './methods/smc';
import { caller, type Perform } from './task';

export interface SamplerState {
  method: unknown;
  peelings: number;
}

export interface Step extends MethodStep<SamplerState> {
  status: SamplerStatus;
}

const METHODS = {
  auto,
  smc,
  pg: particleChains,
  pgas: particleChains,
  ipmcmc,
  pmmh: particleChains,
  annealed,
  mcmc,
} satisfies Record<MethodName, unknown>;

export async function stepSampler(analysis: Analysis, state: SamplerState | null, perform: Perform): Promise<Step> {
  let peelings = state?.peelings ?? 0;
  const method = METHODS[analysis.settings.method] as Method<unknown>;
  const step = await method(
    analysis,
    state?.method ?? null,
    caller(perform, (count) => (peelings += count)),
  );
  return { ...step, state: { method: step.state, peelings }, status: { ...step.status, peelings } };
}
