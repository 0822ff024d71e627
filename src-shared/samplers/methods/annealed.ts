/**
 * Annealed SMC over whole trees and parameters (Wang, Wang & Bouchard-Côté 2020).
 *
 * A pilot, which is `auto`'s warm-up, fits a normalised approximation of the posterior. Particles are drawn from that
 * and led to the posterior through the targets  approximation^(1 − power) · posterior^power,  a far shorter path than
 * from the prior. The particles are divided into independent replicates, whose spread gives the standard error.
 */
import { mean } from '../../numerics/moments';
import type { ReplicateReport, SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { formatCount } from '../../text/numbers';
import { modelOf } from '../base/workspace';
import { addTallies, type Tallies } from '../chain/sweep';
import type { Learned } from '../learned/approximation';
import { reportOf } from '../smc/loop';
import type { AdaptiveChains } from './adaptive-chains';
import { annealReplicate, isFinished, replicateSize, progressOf, type AnnealedReplicate } from './annealed-replicate';
import { partsOf, type Call, type Method } from './method';
import { replicateStep } from './replicates';
import { reportMoves } from './rounds';
import { stepAdaptiveChains, startAdaptiveChains } from './warm-up';
import type { Budget } from './warm-up-budget';

export const PILOT_BUDGET: Budget = {
  scoutingWork: 2e9,
  landings: 96,
  stageWork: 6e9,
  stageIterations: 1500,
  edges: 100_000,
  patient: false,
  drawsWholeTrees: true,
  particleStep: false,
};
/** About a second. A step of many particles takes several tasks, so that it can be watched and paused at little loss. */
const TASK_WORK = 1e9;

interface State {
  /** The first replicates, where another version made them. All else here concerns those that follow. */
  kept: ReplicateReport[];
  pilot: AdaptiveChains;
  annealing: AnnealedReplicate[];
  /** The draws of finished replicates, which are handed on only when all before them have been. */
  waiting: SampleBlock[][];
  replicates: ReplicateReport[];
  tallies: Tallies;
}

type Outcome = { state: State; samples: SampleBlock[] };

async function stepPilot(analysis: Analysis, state: State, call: Call): Promise<Outcome> {
  // A limit of iterations is for chains, and must not cut the pilot short.
  const unlimited = { ...analysis, settings: { ...analysis.settings, iterations: null } };
  const { state: pilot } = await stepAdaptiveChains(unlimited, state.pilot, PILOT_BUDGET, call);
  return { state: { ...state, pilot }, samples: [] };
}

async function stepReplicates(parts: number[], state: State, learned: Learned, call: Call): Promise<Outcome> {
  const { pilot, annealing, waiting } = state;
  const { schedule } = pilot;
  const steps = pilot.chainStates[0]?.steps ?? {};
  const results = await Promise.all(
    parts.map((index, place) => {
      const replicate = annealing.at(place) ?? null;
      if (replicate && isFinished(replicate)) return { replicate, tallies: {}, blocks: waiting[place] };
      return call(annealReplicate, { index, replicate, learned, schedule, steps, mostWork: TASK_WORK });
    }),
  );
  const open = results.findIndex(({ replicate }) => !isFinished(replicate));
  const done = results.slice(0, open < 0 ? undefined : open);
  return {
    samples: done.flatMap((result) => result.blocks),
    state: {
      ...state,
      annealing: results.map((result) => result.replicate),
      waiting: results.map((result, place) => (place < done.length ? [] : result.blocks)),
      replicates: done.map(({ replicate }) => reportOf(replicate.population)),
      tallies: addTallies([state.tallies, ...results.map((result) => result.tallies)]),
    },
  };
}

/** Nothing tells how long the pilot will be. */
function stageOf({ pilot, annealing }: State): { phase: string; fraction: number | null } {
  if (pilot.stage) return { phase: `Pilot run, iteration ${formatCount(pilot.progress.iteration)}`, fraction: null };
  return { phase: 'Annealing', fraction: annealing.length > 0 ? mean(annealing.map(progressOf)) : 0 };
}

function firstState(analysis: Analysis, kept: ReplicateReport[]): State {
  return { kept, pilot: startAdaptiveChains(analysis), annealing: [], waiting: [], replicates: [], tallies: {} };
}

export const annealed: Method<State> = {
  async step(analysis, given, call, only) {
    const before = given ?? firstState(analysis, []);
    const { stage, learned } = before.pilot;
    const parts = partsOf(analysis.settings.replicates, only);
    const { state, samples } = await (stage || !learned
      ? stepPilot(analysis, before, call)
      : stepReplicates(parts.slice(before.kept.length), before, learned, call));
    const step = replicateStep(parts.length, state, samples, {
      ...stageOf(state),
      replicates: [...state.kept, ...state.replicates],
      draws: replicateSize(analysis),
      moves: reportMoves(state.tallies),
    });
    const hasEvidence = step.status.logMarginalLikelihood !== null && !modelOf(analysis).whyUnnormalised;
    return hasEvidence ? step : { ...step, status: { ...step.status, logMarginalLikelihood: null } };
  },
  continueFrom: (analysis, { replicates }) => firstState(analysis, replicates),
  division: {
    into: 'replicates',
    isWarmingUp: (_, state) => state?.pilot.stage !== null,
    narrow: (state) => state,
    join: (states) => ({
      ...states[0],
      annealing: states.flatMap(({ annealing }) => annealing),
      waiting: states.flatMap(({ waiting }) => waiting),
      replicates: states.flatMap(({ replicates }) => replicates),
      tallies: addTallies(states.map(({ tallies }) => tallies)),
    }),
  },
};
