/**
 * The chains of `auto`, from their start through warm-up and on; `annealed` uses the same warm-up as its pilot.
 *
 * Warm-up has three parts. In the climb, each chain goes from its own start until its posterior stops rising.
 * In scouting, each is heated and quenched again and again, so that it lands on the separate peaks. Then come stages
 * of learning, of growing length: after each, the approximation is fitted and the work is shared anew. Nothing adapts
 * once the last stage has ended. The last two stages' samples may count, since their proposals were fitted before they
 * began. So a long run can be judged while later stages still refine its fits.
 */
import { range } from 'd3-array';
import { mean, variance } from '../../numerics/moments';
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import type { Start } from '../base/recorder';
import type { ChainState } from '../chain/chain-state';
import { addFlips, type Flips } from '../chain/flips';
import type { Schedule } from '../chain/sweep';
import type { ProposalFit } from '../forest/learned/fit';
import { learn, type Learned, type Training } from '../learned/approximation';
import { EVEN_FOCUS, withNewClades, type FocusFit } from '../learned/focus';
import { SCOUTING_SWEEPS, advanceAdaptive } from './adaptive-round';
import { acceptsWholeTrees, allocate, PARTICLE_STEP } from './allocation';
import { hasDrifted } from './drift';
import { NO_EMPHASIS, type Emphasis } from './emphasis';
import { refit, surveyParameters } from './fitting';
import { logPosteriors, replaceLaggards } from './laggards';
import { partsOf, type Call } from './method';
import { measureMixing } from './mixing';
import { fitToPilot } from './proposal-trial';
import { searchPeak } from './regraft-search';
import { advanceProgress, planRound, startProgress, totalWork, type Progress } from './rounds';
import { lighten, openingSchedule } from './schedules';
import { scout, weighScouts } from './scouts';
import { scoutsAfter, sequelOf, STAGE_GROWTH, type Budget, type Search } from './warm-up-budget';

interface Stage {
  kind: 'climb' | 'scouting' | 'learning';
  from: number;
  to: number;
  /** By chain. */
  flips: (Flips | null)[];
}

export interface AdaptiveChains {
  progress: Progress;
  /** Null before a chain's start. */
  chainStates: (ChainState | null)[];
  /** Where the chains are to begin, if not from their own SMC runs; empty after the first round. */
  starts: (Start | null)[];
  schedule: Schedule;
  learned: Learned | null;
  /** For the particle step, while the schedule has that. */
  proposal?: ProposalFit;
  focus: FocusFit;
  emphasis: Emphasis;
  search: Search;
  /** Null once warm-up is over. */
  stage: Stage | null;
  /** The samples of the climb while that lasts, and then those since. */
  training: Training;
}

const NO_TRAINING: Training = { blocks: [], parametersFrom: 0, surveyed: [] };
const CLIMB_LEG = 6;
const LONGEST_CLIMB = 600;
const FEWEST_LANDINGS_PER_CHAIN = 1;
/** The parameters' posterior differs little between good trees. */
const SURVEYS = 2;
const FIRST_STAGE = 16;
/** The particle step's fit would be a good part of a shorter run. */
const STAGE_BEFORE_PARTICLES = FIRST_STAGE * STAGE_GROWTH ** 3;
const LIGHTEST_FIRST_STAGE = 0.4;

export function startAdaptiveChains(analysis: Analysis, starts: AdaptiveChains['starts'] = []): AdaptiveChains {
  return {
    progress: startProgress(Infinity),
    chainStates: range(analysis.settings.chains).map(() => null),
    starts,
    schedule: openingSchedule(analysis, false),
    learned: null,
    focus: EVEN_FOCUS,
    emphasis: NO_EMPHASIS,
    search: { landings: 0, climb: 0, climbWork: 0 },
    stage: { kind: 'climb', from: 0, to: 2 * CLIMB_LEG, flips: [] },
    training: NO_TRAINING,
  };
}

/** Whether the last third of a chain's climb is no higher than the third before, within the noise. */
function hasLevelled(climb: number[]): boolean {
  const third = Math.floor(climb.length / 3);
  const [earlier, later] = [climb.slice(-2 * third, -third), climb.slice(-third)];
  return mean(later) - mean(earlier) <= 3 + 2 * Math.sqrt(variance(later));
}

const startedChains = ({ chainStates }: AdaptiveChains) => chainStates.filter((chainState) => chainState !== null);

function begin(state: AdaptiveChains, kind: Stage['kind'], length: number): AdaptiveChains {
  const from = state.progress.iteration;
  return {
    ...state,
    progress: { ...state.progress, tallies: {} },
    stage: { kind, from, to: from + length, flips: [] },
  };
}

function endWarmUp(state: AdaptiveChains, countsFrom: number): AdaptiveChains {
  return {
    ...state,
    progress: { ...state.progress, warmUp: state.progress.iteration, countsFrom },
    stage: null,
    training: NO_TRAINING,
  };
}

/** What already counted still does. */
function cutShort(state: AdaptiveChains): AdaptiveChains {
  const { iteration, settledAt, countsFrom } = state.progress;
  return endWarmUp(state, settledAt <= iteration ? countsFrom : iteration);
}

async function afterClimb(
  analysis: Analysis,
  state: AdaptiveChains,
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const { iteration, workPerIteration } = state.progress;
  const { chains } = analysis.settings;
  // Those that lag are soon brought up by jumps to what the others have found.
  const level = range(chains).filter((chain) => hasLevelled(logPosteriors(state.training.blocks, chain)));
  if (2 * level.length < chains && iteration < LONGEST_CLIMB)
    return begin(state, 'climb', Math.max(CLIMB_LEG, iteration >> 2));
  const work = (workPerIteration * SCOUTING_SWEEPS) / 2;
  const landings = Math.max(FEWEST_LANDINGS_PER_CHAIN * chains, Math.min(budget.scoutingWork / work, budget.landings));
  const progress = { ...state.progress, workPerIteration: work };
  const chainStates = await Promise.all(startedChains(state).map((chainState) => call(refit, chainState)));
  const length = Math.ceil(landings / chains);
  const search = { landings: length * chains, climb: iteration, climbWork: iteration * workPerIteration };
  return begin({ ...state, progress, chainStates, search, training: NO_TRAINING }, 'scouting', length);
}

async function afterScouting(
  analysis: Analysis,
  state: AdaptiveChains,
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const chainStates = await Promise.all(
    startedChains(state).map((chainState, index) =>
      analysis.rooted ? chainState : call(searchPeak, { index, chainState }),
    ),
  );
  const surveys = await Promise.all(chainStates.slice(0, SURVEYS).map(({ sample }) => call(surveyParameters, sample)));
  const training = { ...state.training, parametersFrom: state.progress.iteration + 1, surveyed: surveys };
  const learned = await call(learn, { ...training, mostEdges: budget.edges });
  // A full sweep takes about a quarter of the work of an iteration of scouting.
  const fullWork = (FIRST_STAGE * chainStates.length * state.progress.workPerIteration) / 4;
  const lightness = Math.min(1, Math.max(LIGHTEST_FIRST_STAGE, budget.stageWork / fullWork));
  const schedule = lighten(openingSchedule(analysis, true), lightness);
  return begin({ ...state, chainStates, training, learned, schedule }, 'learning', FIRST_STAGE);
}

/** The stage before the last counts too, if it did, unless the last shows that the chains had not yet arrived. */
function firstCounted({ columns }: Analysis, { progress, training }: AdaptiveChains, last: Stage): number {
  const from = Math.max(progress.countsFrom, last.from - (last.to - last.from) / STAGE_GROWTH);
  const counted = training.blocks.filter(({ iterations }) => iterations[0] >= from);
  const earlier = counted.filter(({ iterations }) => iterations[0] < last.from);
  const later = counted.filter(({ iterations }) => iterations[0] >= last.from);
  return earlier.length === 0 || hasDrifted(earlier, later, columns.length) ? last.from : from;
}

async function sendScouts({ search, progress, learned, chainStates }: AdaptiveChains, budget: Budget, call: Call) {
  if (!learned) return { search, scouted: [] };
  const count = scoutsAfter(budget, search, totalWork(progress.tallies), chainStates.length);
  const indices = range(search.landings, search.landings + count);
  const scouted = await Promise.all(indices.map((index) => call(scout, { index, climb: search.climb, learned })));
  return { search: { ...search, landings: search.landings + count }, scouted };
}

async function afterLearning(
  analysis: Analysis,
  state: AdaptiveChains,
  stage: Stage,
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const { chains } = analysis.settings;
  const { tallies, workPerIteration } = state.progress;
  const ofStage = state.training.blocks.filter(({ iterations }) => iterations[0] >= stage.from);
  const { search, scouted } = await sendScouts(state, budget, call);
  const findings = weighScouts(scouted, replaceLaggards(startedChains(state), ofStage), ofStage);
  const { chainStates } = findings;
  const blocks = [...findings.blocks, ...state.training.blocks];
  const length = stage.to - stage.from;
  // Parameters may still drift in earlier stages, which would widen their fit.
  const parametersFrom = Math.max(state.training.parametersFrom, stage.from - length / STAGE_GROWTH);
  // An unrooted tree's hops need no approximation of whole trees, which is large where no jump from it succeeds.
  const keepsJumps = analysis.rooted || budget.drawsWholeTrees || length <= FIRST_STAGE || acceptsWholeTrees(tallies);
  const [learned, mixing] = await Promise.all([
    call(learn, { ...state.training, blocks, parametersFrom, mostEdges: keepsJumps ? budget.edges : 0 }),
    call(measureMixing, { blocks: ofStage, focus: state.focus }),
  ]);
  const flips = stage.flips.filter((each) => each !== null);
  const experience = {
    schedule: state.schedule,
    sweeps: length * chains,
    tallies,
    flips: flips.reduce(addFlips),
    mixing,
    emphasis: state.emphasis,
    keepsJumps,
  };
  const { schedule: allocated, work, emphasis } = allocate(analysis, experience);
  const triesParticles = budget.particleStep && length === STAGE_BEFORE_PARTICLES && acceptsWholeTrees(tallies);
  const schedule = triesParticles ? { ...allocated, ...PARTICLE_STEP } : allocated;
  const proposal = schedule['particle-gibbs'] ? await call(fitToPilot, { blocks, scorings: 1 }) : undefined;
  const isSettled =
    length > FIRST_STAGE && chainStates.every((chainState, chain) => chainState === state.chainStates[chain]);
  const fitted = {
    ...state,
    chainStates,
    learned,
    proposal,
    schedule,
    focus: withNewClades(mixing.focus, findings.newClades, analysis.taxa.length),
    search,
    training: { ...state.training, blocks },
    emphasis,
    progress: {
      ...state.progress,
      workPerIteration: work || workPerIteration,
      countsFrom: isSettled ? firstCounted(analysis, state, stage) : stage.to,
      settledAt: isSettled ? state.progress.settledAt : Infinity,
    },
  };
  const sequel = length <= FIRST_STAGE ? 'learning' : sequelOf(budget, { length, flips, mixing, work, blocks });
  if (sequel === 'sampling') return endWarmUp(fitted, fitted.progress.countsFrom);
  const settledAt = sequel === 'refining' ? Math.min(fitted.progress.settledAt, stage.to) : Infinity;
  return begin({ ...fitted, progress: { ...fitted.progress, settledAt } }, 'learning', STAGE_GROWTH * length);
}

function afterStage(analysis: Analysis, state: AdaptiveChains, stage: Stage, budget: Budget, call: Call) {
  if (stage.kind === 'climb') return afterClimb(analysis, state, budget, call);
  if (stage.kind === 'scouting') return afterScouting(analysis, state, budget, call);
  return afterLearning(analysis, state, stage, budget, call);
}

/** One round of every chain, or of `only` one. Warm-up ends by iteration `latest` whatever stage it is in. */
export async function stepAdaptiveChains(
  analysis: Analysis,
  before: AdaptiveChains,
  { latest = Infinity, only, ...budget }: Budget & { latest?: number; only?: number },
  call: Call,
): Promise<{ state: AdaptiveChains; samples: SampleBlock[]; work: number }> {
  const entered = before.stage && before.progress.iteration >= latest ? cutShort(before) : before;
  const { progress, stage, schedule, learned, proposal, focus, training } = entered;
  const round = planRound(analysis, progress, stage ? Math.min(stage.to, latest) : Infinity);
  const shared = {
    round,
    warmUp: progress.warmUp,
    scouting: stage?.kind === 'scouting',
    schedule,
    learned,
    proposal,
    focus,
  };
  const results = await Promise.all(
    partsOf(analysis.settings.chains, only).map((index, place) =>
      call(advanceAdaptive, { ...shared, index, chainState: entered.chainStates[place], start: entered.starts[index] }),
    ),
  );
  const samples = results.flatMap((result) => result.blocks);
  const state: AdaptiveChains = {
    ...entered,
    progress: advanceProgress(
      progress,
      round,
      results.map((result) => result.tallies),
    ),
    chainStates: results.map((result) => result.chainState),
    starts: [],
    stage: stage && {
      ...stage,
      flips: results.map(({ flips }, chain) => flips && addFlips(stage.flips[chain], flips)),
    },
    training: stage ? { ...training, blocks: [...training.blocks, ...samples] } : training,
  };
  const work = sum(results.map((result) => totalWork(result.tallies)));
  if (!state.stage || round.to < state.stage.to) return { state, samples, work };
  return { state: await afterStage(analysis, state, state.stage, budget, call), samples, work };
}
