/** Particle MCMC with independent chains: particle Gibbs, the same with ancestor sampling, and PMMH. */
import type { SampleBlock } from '../../contracts/samples';
import { Random } from '../../numerics/random';
import { coordinatesOf, stepValue } from '../chain/moves/parameters';
import type { Tallies } from '../chain/sweep';
import { STREAM, type TaskKind } from '../workspace';
import { range, type Method } from './method';
import { ParticleUpdates, sampleOf, type ParticleState } from './particle-state';
import {
  adaptationAt,
  advanceProgress,
  chainStep,
  planRound,
  runRound,
  startProgress,
  tuningIterations,
  type Progress,
  type Round,
} from './rounds';

/**
 * Proposes a step of one parameter together with a whole new SMC run, and accepts on the ratio of the estimates of Z
 * (Andrieu, Doucet & Holenstein 2010). Their noise would mislead tuning, so step sizes are drawn from a wide range.
 */
function marginalStep(updates: ParticleUpdates, state: ParticleState): ParticleState {
  const { random } = updates;
  const { parameters } = updates.workspace.model;
  const coordinates = coordinatesOf(parameters.list);
  const values = state.values.slice();
  let logRatio = -parameters.logPrior(values);
  if (coordinates.length > 0) {
    const step = 2 * Math.exp(-3.5 * random.uniform()) * random.normal();
    logRatio += stepValue(values, coordinates[random.integer(coordinates.length)], step);
  }
  logRatio += parameters.logPrior(values);
  if (!Number.isFinite(logRatio)) return state;
  const proposed = updates.runSmc('Marginal step', values, state.steps, {}).state;
  const accepted = random.accepts(logRatio + proposed.logZ - state.logZ);
  updates.count('Marginal step', accepted);
  return accepted ? proposed : state;
}

interface Input {
  index: number;
  round: Round;
  warmUp: number;
  state: ParticleState | null;
}

export const advanceParticleChain: TaskKind<Input, { state: ParticleState; blocks: SampleBlock[]; tallies: Tallies }> =
  {
    name: 'advanceParticleChain',
    run(workspace, { index, round, warmUp, state: given }) {
      const { seed, method } = workspace.analysis.settings;
      const updates = new ParticleUpdates(workspace, new Random(seed, STREAM.chain, index, round.from));
      let state = given ?? updates.start();
      const iterate = (iteration: number) => {
        if (method === 'pmmh') state = marginalStep(updates, state);
        else state = updates.regrow(updates.stepParameters(state, adaptationAt(iteration, warmUp)), method === 'pgas');
      };
      const blocks = runRound(workspace, index, round, () => sampleOf(state), iterate);
      return { state, blocks, tallies: updates.tallies };
    },
  };

interface State {
  progress: Progress;
  chains: ParticleState[];
}

export const particleChains: Method<State> = async (analysis, state, call) => {
  const progress = state?.progress ?? startProgress(tuningIterations(analysis));
  const round = planRound(analysis, progress);
  const results = await Promise.all(
    range(analysis.settings.chains).map((index) =>
      call(advanceParticleChain, { index, round, warmUp: progress.warmUp, state: state?.chains[index] ?? null }),
    ),
  );
  const next = {
    progress: advanceProgress(
      progress,
      round,
      results.map((result) => result.tallies),
    ),
    chains: results.map((result) => result.state),
  };
  return chainStep(
    analysis,
    next,
    results.flatMap((result) => result.blocks),
  );
};
