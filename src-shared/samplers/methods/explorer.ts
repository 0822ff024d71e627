/**
 * The chains of `auto`, from their start through warm-up and on; `annealed` uses the same warm-up as its pilot.
 *
 * In the climb, each walker goes from its own SMC start until its posterior stops rising. Besides the chains there
 * are scouts, as many as the cost allows, so that separate peaks are likely to be found. Stages of growing length
 * follow. After each, the approximation is fitted to all samples since the climb, and the work is shared anew.
 * Scouts retire after the first stage. Nothing adapts once the last has ended.
 */
import type { Analysis } from '../../contracts/analysis';
import type { SampleBlock } from '../../contracts/samples';
import { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { Chain } from '../chain/chain';
import { sweeper, type Schedule, type Tallies } from '../chain/sweep';
import type { Walker } from '../chain/walker';
import { Approximation, learn, type Learned } from '../learned/approximation';
import { turnoverOf } from '../learned/clade-counts';
import { STREAM, type TaskKind } from '../workspace';
import { allocate, openingSchedule } from './allocation';
import { range, type Call } from './method';
import { adaptationAt, advanceProgress, planRound, runRound, startProgress, type Progress, type Round } from './rounds';
import { drawStart } from './starts';

export interface Exploration {
  progress: Progress;
  /** The chains, then any scouts. Null before a walker's start. */
  walkers: (Walker | null)[];
  schedule: Schedule;
  learned: Learned | null;
  /** Null once warm-up is over. */
  stage: { from: number; to: number; climbing: boolean } | null;
  /** Each chain's log posteriors in the climb. */
  climbs: number[][];
  lessons: SampleBlock[];
}

/** The most work, in all, for the scouts and for one stage. */
export interface Budget {
  scouts: number;
  stage: number;
  longestStage: number;
}

const CLIMB_LEG = 6;
const LONGEST_CLIMB = 600;
const FIRST_STAGE = 12;
const MOST_WALKERS = 32;
/** A fit takes at most this many nodes, so that it and its result stay small. */
const MOST_LESSON_NODES = 1.5e6;

interface WalkInput {
  index: number;
  round: Round;
  warmUp: number;
  walker: Walker | null;
  schedule: Schedule;
  learned: Learned | null;
}

export const walk: TaskKind<WalkInput, { walker: Walker; blocks: SampleBlock[]; tallies: Tallies }> = {
  name: 'walk',
  run(workspace, { index, round, warmUp, walker, schedule, learned }) {
    const { seed } = workspace.analysis.settings;
    const chain = new Chain(workspace, new Random(seed, STREAM.chain, index, round.from));
    chain.load(walker?.sample ?? drawStart(workspace, new Random(seed, STREAM.start, index)));
    chain.steps = { ...walker?.steps };
    const tallies: Tallies = {};
    const sweep = sweeper(chain, schedule, learned && new Approximation(workspace, learned), tallies);
    const iterate = (iteration: number) => {
      chain.adaptation = adaptationAt(iteration, warmUp);
      sweep();
    };
    const blocks = runRound(workspace, index, round, () => chain.sample, iterate);
    return { walker: { sample: chain.sample, steps: chain.steps }, blocks, tallies };
  },
};

export function startExploration(analysis: Analysis): Exploration {
  const chains = range(analysis.settings.chains);
  return {
    progress: startProgress(Infinity),
    walkers: chains.map(() => null),
    schedule: openingSchedule(analysis, false),
    learned: null,
    stage: { from: 0, to: 2 * CLIMB_LEG, climbing: true },
    climbs: chains.map(() => []),
    lessons: [],
  };
}

/** Whether the last third of a climb is no higher than the third before, within the noise. */
function hasLevelled(climb: number[]): boolean {
  const third = Math.floor(climb.length / 3);
  const [earlier, later] = [climb.slice(-2 * third, -third), climb.slice(-third)];
  const mean = sum(later) / third;
  const deviation = Math.sqrt(sum(later.map((value) => (value - mean) * (value - mean))) / third);
  return mean - sum(earlier) / third <= 2 + 1.5 * deviation;
}

async function endStage(analysis: Analysis, state: Exploration, budget: Budget, call: Call): Promise<Exploration> {
  const { chains } = analysis.settings;
  const { iteration, tallies, workPerIteration } = state.progress;
  const stageOf = (length: number, climbing: boolean) => ({ from: iteration, to: iteration + length, climbing });
  const progress = { ...state.progress, tallies: {} };
  if (state.stage?.climbing) {
    const level = state.climbs.every(hasLevelled) || iteration >= LONGEST_CLIMB;
    const length = level ? FIRST_STAGE : Math.max(CLIMB_LEG, iteration >> 2);
    return { ...state, progress, stage: stageOf(length, !level) };
  }
  const length = iteration - (state.stage?.from ?? 0);
  const learned = await call(learn, state.lessons);
  const schedule = state.learned
    ? allocate(analysis, state.schedule, tallies, length * chains, turnoverOf(learned.clades))
    : openingSchedule(analysis, true);
  const next = state.learned ? 3 * length : FIRST_STAGE;
  const nodes = sum(state.lessons.map((block) => block.parents.length));
  const affordable = next * chains * workPerIteration <= budget.stage && 3 * nodes <= MOST_LESSON_NODES;
  const goesOn = next <= 3 * FIRST_STAGE || (next <= budget.longestStage && affordable);
  const fitted = { ...state, progress, learned, schedule, walkers: state.walkers.slice(0, chains) };
  return goesOn ? { ...fitted, stage: stageOf(next, false) } : endWarmUp(analysis, fitted);
}

function endWarmUp({ settings }: Analysis, state: Exploration): Exploration {
  const progress = { ...state.progress, warmUp: state.progress.iteration };
  return { ...state, progress, walkers: state.walkers.slice(0, settings.chains), stage: null, climbs: [], lessons: [] };
}

/** Scouts join once the first round has shown what a sweep costs. */
function withScouts(state: Exploration, budget: Budget): Exploration['walkers'] {
  const { iteration, workPerIteration } = state.progress;
  if (iteration !== 1 || !state.stage) return state.walkers;
  const affordable = Math.floor(budget.scouts / (workPerIteration * 5 * CLIMB_LEG));
  const scouts = Math.max(0, Math.min(affordable, MOST_WALKERS - state.walkers.length));
  return [...state.walkers, ...range(scouts).map(() => null)];
}

/** One round of every walker. Warm-up ends by iteration `latest` whatever stage it is in. */
export async function explore(
  analysis: Analysis,
  before: Exploration,
  budget: Budget,
  latest: number,
  call: Call,
): Promise<{ state: Exploration; samples: SampleBlock[] }> {
  const { chains } = analysis.settings;
  const entered = before.stage && before.progress.iteration >= latest ? endWarmUp(analysis, before) : before;
  const { progress, stage, schedule, learned } = entered;
  const round = planRound(analysis, progress, stage ? Math.min(stage.to, latest) : Infinity);
  const results = await Promise.all(
    withScouts(entered, budget).map((walker, index) =>
      call(walk, { index, round, warmUp: progress.warmUp, walker, schedule, learned }),
    ),
  );
  const blocks = results.flatMap((result) => result.blocks);
  const logPosteriors = (index: number) =>
    results[index].blocks.flatMap(({ iterations, values }) =>
      Array.from(iterations, (_, at) => values[at * analysis.columns.length]),
    );
  let state: Exploration = {
    ...entered,
    progress: advanceProgress(
      progress,
      round,
      results.map((result) => result.tallies),
    ),
    walkers: results.map((result) => result.walker),
    climbs: stage?.climbing ? entered.climbs.map((climb, index) => [...climb, ...logPosteriors(index)]) : [],
    lessons: stage && !stage.climbing ? [...entered.lessons, ...blocks] : [],
  };
  if (round.to === stage?.to) state = await endStage(analysis, state, budget, call);
  return { state, samples: blocks.filter((block) => block.chain < chains) };
}
