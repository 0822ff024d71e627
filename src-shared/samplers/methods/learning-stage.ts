/** The end of a stage of learning: scouts are sent, the proposals fitted, the work shared anew, and the sequel chosen. */
import { range } from 'd3-array';
import type { Analysis } from '../../settings/analysis';
import { addFlips } from '../chain/flips';
import { withNewClades } from '../learned/focus';
import { begin, endWarmUp, startedChains, type AdaptiveChains, type Stage } from './adaptive-chains';
import { acceptsWholeTrees, allocate, mayEarnParticleStep, PARTICLE_STEP } from './allocation';
import { redrawsDatedTrees } from './dated-allocation';
import { hasDrifted } from './drift';
import { heatedScout } from './heated-scout';
import { blocksOf, cladesOf, heldSpells } from './held-chains';
import { replaceLaggards } from './laggards';
import { cladeShares, landingsScatter, neglectedClades } from './landings';
import type { Call } from './method';
import { measureMixing, type Mixing } from './mixing';
import { fitProposals } from './proposal-fits';
import { fitToPilot } from './proposal-trial';
import { totalWork } from './rounds';
import { keepsToPeak } from './scout-trial';
import { scout, weighScouts, type Findings } from './scouts';
import { samplesSince, worthFitting } from './training';
import { FIRST_STAGE, isHeated, scoutsAfter, sequelOf, STAGE_GROWTH, wantsScouts, type Budget } from './warm-up-budget';

/** The particle step's fit would be a good part of a shorter run. */
const STAGE_BEFORE_PARTICLES = FIRST_STAGE * STAGE_GROWTH * STAGE_GROWTH * STAGE_GROWTH;

/** The stage before the last counts too, if it did, unless the last shows that the chains had not yet arrived. */
function firstCounted({ columns }: Analysis, { progress, training }: AdaptiveChains, last: Stage): number {
  const from = Math.max(progress.countsFrom, last.from - (last.to - last.from) / STAGE_GROWTH);
  const counted = samplesSince(training, from);
  const earlier = counted.filter(({ iterations }) => iterations[0] < last.from);
  const later = counted.filter(({ iterations }) => iterations[0] >= last.from);
  return earlier.length === 0 || hasDrifted(earlier, later, columns.length) ? last.from : from;
}

async function sendScouts(
  { rooted }: Analysis,
  state: AdaptiveChains,
  measuring: Promise<Mixing>,
  sampled: Map<number, number>,
  budget: Budget,
  call: Call,
) {
  const { search, progress, learned } = state;
  const chainStates = startedChains(state);
  if (!learned || !wantsScouts(budget, search)) return { search, scouted: [] };
  const stage = {
    work: totalWork(progress.tallies),
    mixing: await measuring,
    chains: chainStates.length,
    hasManyPeaks: landingsScatter(state.training, sampled),
  };
  const count = scoutsAfter(budget, search, stage);
  const indices = range(search.landings, search.landings + count);
  const known = Int32Array.from(sampled.keys());
  const send = (index: number) =>
    !rooted && isHeated(index)
      ? call(heatedScout, { index, chainState: chainStates[index % chainStates.length], learned, known })
      : call(scout, { index, climb: search.climb, learned });
  const scouted = (await Promise.all(indices.map(send))).filter((each) => each !== null);
  return { search: { ...search, landings: search.landings + count }, scouted };
}

async function nextChainStates(state: AdaptiveChains, stage: Stage, { challenger }: Findings, call: Call) {
  const chainStates = replaceLaggards(startedChains(state), samplesSince(state.training, stage.from));
  const isChallenged = challenger && (await keepsToPeak(state, stage, challenger, call));
  return isChallenged ? chainStates.with(challenger.lowestChain, challenger.chainState) : chainStates;
}

export async function afterLearning(
  analysis: Analysis,
  state: AdaptiveChains,
  stage: Stage,
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const { chains } = analysis.settings;
  const { tallies, workPerIteration } = state.progress;
  const ofStage = samplesSince(state.training, stage.from);
  const measuring = call(measureMixing, { blocks: ofStage, focus: state.focus });
  const sampled = cladeShares(ofStage);
  const { search, scouted } = await sendScouts(analysis, state, measuring, sampled, budget, call);
  const findings = weighScouts(scouted, chains, ofStage, sampled);
  const blocks = [...findings.blocks, ...state.training.blocks];
  const length = stage.to - stage.from;
  // Parameters may still drift in earlier stages, which would widen their fit.
  const parametersFrom = Math.max(state.training.parametersFrom, stage.from - length / STAGE_GROWTH);
  const drawsWholeTrees = analysis.rooted || budget.drawsWholeTrees;
  // An unrooted tree's hops need no approximation of whole trees, which is large where no jump from it succeeds.
  const keepsJumps = drawsWholeTrees || length <= FIRST_STAGE || acceptsWholeTrees(tallies);
  // Whole trees are drawn the better the more samples they are fitted to.
  const taught = drawsWholeTrees
    ? blocks
    : worthFitting({ ...state.training, blocks }, chains, totalWork(tallies) / chains);
  const training = { ...state.training, blocks: taught, parametersFrom, mostEdges: keepsJumps ? budget.edges : 0 };
  const spells = heldSpells(state);
  const held = [...blocksOf(spells), ...(findings.challenger?.blocks ?? [])];
  const [learned, mixing] = await Promise.all([fitProposals(analysis, training, held, call), measuring]);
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
  const ended = {
    length,
    flips,
    mixing,
    work,
    blocks,
    redrawsDatedTrees: redrawsDatedTrees(tallies),
    longestThinning: state.thinsUntil - stage.to,
    mayWatchChains: learned.hops !== undefined && analysis.settings.iterations === null,
  };
  const sequel = length <= FIRST_STAGE ? 'learning' : sequelOf(budget, ended);
  const isLongRun = length === STAGE_BEFORE_PARTICLES && sequel !== 'sampling';
  const triesParticles = budget.particleStep && isLongRun && mayEarnParticleStep(tallies);
  const schedule = triesParticles ? { ...allocated, ...PARTICLE_STEP } : allocated;
  const proposal = schedule['particle-gibbs'] ? await call(fitToPilot, { blocks, scorings: 1 }) : undefined;
  const sought = [...findings.newClades, ...cladesOf(spells), ...neglectedClades(state.training, sampled)];
  const focus = withNewClades(mixing.focus, sought, analysis.taxa.length);
  const proposing = { ...state, learned, proposal, schedule, focus };
  const chainStates = await nextChainStates(proposing, stage, findings, call);
  const isSettled =
    length > FIRST_STAGE && chainStates.every((chainState, chain) => chainState === state.chainStates[chain]);
  const fitted = {
    ...proposing,
    chainStates,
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
  if (sequel === 'sampling') return endWarmUp(fitted, fitted.progress.countsFrom);
  const settledAt = sequel === 'refining' ? Math.min(fitted.progress.settledAt, stage.to) : Infinity;
  return begin({ ...fitted, progress: { ...fitted.progress, settledAt } }, 'learning', STAGE_GROWTH * length);
}
