/**
 * The chains of `auto`, from their start through warm-up and on; `annealed` uses the same warm-up as its pilot.
 *
 * Warm-up has three parts. In the climb, each chain goes from its own start until its posterior stops rising.
 * In scouting, each is heated and quenched again and again, so that it lands on the separate peaks. Then come stages
 * of learning, of growing length: after each, the approximation is fitted and the work is shared anew. Nothing adapts
 * once the last stage has ended. The last two stages' samples may count, since their proposals were fitted to earlier
 * ones. So a long run can be judged while later stages still refine its fits.
 */
import { range } from 'd3-array';
import { mean, variance } from '../../numerics/moments';
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { addFlips } from '../chain/flips';
import { EVEN_FOCUS } from '../learned/focus';
import { begin, endWarmUp, startedChains, type AdaptiveChains, type Stage } from './adaptive-chains';
import { SCOUTING_SWEEPS, advanceAdaptive } from './adaptive-round';
import { NO_EMPHASIS } from './emphasis';
import { refit, surveyParameters } from './fitting';
import { logPosteriors } from './laggards';
import { afterLearning } from './learning-stage';
import { partsOf, type Call } from './method';
import { fitProposals } from './proposal-fits';
import { searchPeak } from './regraft-search';
import { isRefitDue, refitHops, refitInStage, urgentSpells } from './refits';
import { advanceProgress, planRound, startProgress, totalWork } from './rounds';
import { lighten, openingSchedule } from './schedules';
import { NO_TRAINING, withSamples } from './training';
import { FIRST_STAGE, type Budget } from './warm-up-budget';

const CLIMB_LEG = 6;
const LONGEST_CLIMB = 600;
const FEWEST_LANDINGS_PER_CHAIN = 1;
/** The parameters' posterior differs little between good trees. */
const SURVEYS = 2;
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
    stage: { kind: 'climb', from: 0, to: 2 * CLIMB_LEG, fittedAt: 0, flips: [] },
    training: NO_TRAINING,
    thinsUntil: 0,
  };
}

/** Whether the last third of a chain's climb is no higher than the third before, within the noise. */
function hasLevelled(climb: number[]): boolean {
  const third = Math.floor(climb.length / 3);
  const [earlier, later] = [climb.slice(-2 * third, -third), climb.slice(-third)];
  return mean(later) - mean(earlier) <= 3 + 2 * Math.sqrt(variance(later));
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
  const learned = await fitProposals(analysis, { ...training, mostEdges: budget.edges }, [], call);
  // A full sweep takes about a quarter of the work of an iteration of scouting.
  const fullWork = (FIRST_STAGE * chainStates.length * state.progress.workPerIteration) / 4;
  const lightness = Math.min(1, Math.max(LIGHTEST_FIRST_STAGE, budget.stageWork / fullWork));
  const schedule = lighten(openingSchedule(analysis, true), lightness);
  return begin({ ...state, chainStates, training, learned, schedule }, 'learning', FIRST_STAGE);
}

/** What is due after a round of warm-up. */
function adapt(analysis: Analysis, state: AdaptiveChains, stage: Stage, budget: Budget, call: Call) {
  if (isRefitDue(state, stage)) return refitInStage(analysis, state, stage, budget, call);
  const spells = urgentSpells(state, stage);
  if (spells.length > 0) return refitHops(analysis, state, stage, spells, call);
  if (state.progress.iteration < stage.to) return state;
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
    training: stage ? withSamples(training, samples) : training,
  };
  const work = sum(results.map((result) => totalWork(result.tallies)));
  return { state: state.stage ? await adapt(analysis, state, state.stage, budget, call) : state, samples, work };
}
