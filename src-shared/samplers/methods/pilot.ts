/**
 * The pilot from which a proposal is learned. Its chains are `auto`'s. They go on past warm-up, doubling their length,
 * until trials show that the proposal will do, or that more samples would cost more than they save.
 */
import { range } from 'd3-array';
import { exp } from '../../numerics/elementary';
import { mean } from '../../numerics/moments';
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import type { Start } from '../base/recorder';
import { thinned } from '../base/sample-blocks';
import type { Steps } from '../chain/chain';
import type { ProposalFit } from '../forest/learned/fit';
import type { AdaptiveChains } from './adaptive-chains';
import { AUTO_BUDGET } from './auto';
import type { Call } from './method';
import { fitToPilot, tryProposal } from './proposal-trial';
import { stepAdaptiveChains, startAdaptiveChains } from './warm-up';

/** What trials say of a proposal. */
export interface Forecast {
  scorings: number;
  /** How many particles are worth one independent sample. */
  particlesPerSample: number;
  /** How many must be drawn in all before the trees that the proposal favours least have had their turn. */
  leastParticles: number;
  particleWork: number;
  /** How many times too seldom the median tree is drawn. */
  medianShortfall: number;
}

export interface PilotOutcome {
  fit: ProposalFit;
  forecast: Forecast;
  steps: Steps;
  samples: number;
  work: number;
}

export interface Pilot {
  adaptive: AdaptiveChains;
  /** Those of its samples since warm-up whose iteration is a multiple of the interval. */
  blocks: SampleBlock[];
  interval: number;
  /** The iterations after warm-up at which the next trial is due. */
  due: number;
  work: number;
}

const FEWEST_CHAINS = 4;
/** In all chains. */
const [FIRST_SAMPLES, MOST_SAMPLES] = [1200, 80_000];
/** A pilot ends after a few minutes of one core, once each chain has so many samples. */
const [MOST_WORK, FEWEST_ITERATIONS] = [6e10, 40];
/** A fit takes at most this many nodes, so that it stays quick and the checkpoint small. */
const MOST_NODES = 1e6;
/** The share of the posterior that a run may leave unexplored, and how often it must draw the like of all the rest. */
const [NEGLECTED, LEAST_VISITS] = [0.02, 100];
/** A verdict takes about this many independent samples. */
const SAMPLES_NEEDED = 2000;
/** Below this many particles for each sample, resampling cannot repay the likelihoods that it needs. */
const LEAST_FOR_RESAMPLING = 10;
const LEAST_RANKS_PER_SCORING = 5;
/** Some tens of minutes of one core. */
const MOST_PRACTICAL_WORK = 1e12;
const MOST_MEDIAN_SHORTFALL = 30;

/** The most particles times taxa that a run chooses for one SMC run, which bounds its memory. */
export const MOST_SWEEP_MERGES = 150_000;

export const particlesNeeded = ({ particlesPerSample, leastParticles }: Forecast): number =>
  Math.max(leastParticles, SAMPLES_NEEDED * particlesPerSample);

const workNeeded = (forecast: Forecast) => particlesNeeded(forecast) * forecast.particleWork;

export const isPractical = (forecast: Forecast): boolean => workNeeded(forecast) <= MOST_PRACTICAL_WORK;

/** A longer pilot mends a peak that one chain alone has found, but not a proposal that misses most of every chain's trees. */
const isFarOff = (forecast: Forecast) => !isPractical(forecast) && forecast.medianShortfall > MOST_MEDIAN_SHORTFALL;

/** The run's limit of iterations is not the pilot's. */
function pilotAnalysis(analysis: Analysis): Analysis {
  const chains = Math.max(FEWEST_CHAINS, analysis.settings.chains);
  return { ...analysis, settings: { ...analysis.settings, chains, iterations: null } };
}

export function startPilot(analysis: Analysis, starts: (Start | null)[]): Pilot {
  const adaptive = startAdaptiveChains(pilotAnalysis(analysis), starts);
  return { adaptive, blocks: [], interval: 1, due: FIRST_SAMPLES / adaptive.chainStates.length, work: 0 };
}

async function forecastAt(blocks: SampleBlock[], scorings: number, call: Call): Promise<Forecast> {
  const trials = await Promise.all(
    range(FEWEST_CHAINS).map((leftOut) => call(tryProposal, { blocks, scorings, leftOut })),
  );
  const shortfalls = Float64Array.from(trials.flatMap((trial) => trial.logShortfalls).map(exp)).sort();
  const worst = shortfalls[Math.floor((1 - NEGLECTED) * shortfalls.length)];
  return {
    scorings,
    particlesPerSample: Math.max(1, mean(shortfalls.map((shortfall) => Math.min(shortfall, worst)))),
    leastParticles: LEAST_VISITS * worst,
    particleWork: trials[0].work,
    medianShortfall: shortfalls[shortfalls.length >> 1],
  };
}

/** Forests are scored more and more often, for as long as that saves work. */
async function bestForecast({ taxa }: Analysis, blocks: SampleBlock[], call: Call): Promise<Forecast> {
  let best = await forecastAt(blocks, 1, call);
  while (best.particlesPerSample > LEAST_FOR_RESAMPLING && 4 * best.scorings * LEAST_RANKS_PER_SCORING < taxa.length) {
    const next = await forecastAt(blocks, 4 * best.scorings, call);
    if (!(workNeeded(next) < workNeeded(best))) break;
    best = next;
  }
  return best;
}

function keepSamples(pilot: Pilot, fresh: SampleBlock[]): Pick<Pilot, 'blocks' | 'interval'> {
  const blocks = [...pilot.blocks, ...thinned(fresh, pilot.interval)];
  if (sum(blocks.map((block) => block.parents.length)) <= MOST_NODES) return { blocks, interval: pilot.interval };
  return { blocks: thinned(blocks, 2 * pilot.interval), interval: 2 * pilot.interval };
}

/** One round of the pilot's chains, and a trial if that is due. `starts` are where those chains ended. */
export async function stepPilot(
  analysis: Analysis,
  before: Pilot,
  call: Call,
): Promise<{ pilot: Pilot } | { outcome: PilotOutcome; starts: Start[] }> {
  const {
    state,
    samples,
    work: fresh,
  } = await stepAdaptiveChains(pilotAnalysis(analysis), before.adaptive, AUTO_BUDGET, call);
  const work = before.work + fresh;
  if (before.adaptive.stage) return { pilot: { ...before, adaptive: state, work } };
  const pilot = { ...before, ...keepSamples(before, samples), adaptive: state, work };
  const chainStates = state.chainStates.filter((chainState) => chainState !== null);
  const iterations = state.progress.iteration - state.progress.warmUp;
  const isSpent =
    iterations * chainStates.length >= MOST_SAMPLES || (work >= MOST_WORK && iterations >= FEWEST_ITERATIONS);
  if (iterations < pilot.due && !isSpent) return { pilot };

  const { blocks } = pilot;
  const forecast = await bestForecast(analysis, blocks, call);
  const isFutile = isFarOff(forecast) && iterations * chainStates.length >= 2 * FIRST_SAMPLES;
  if (workNeeded(forecast) > 2 * work && !isSpent && !isFutile) return { pilot: { ...pilot, due: 2 * iterations } };
  const fit = await call(fitToPilot, { blocks, scorings: forecast.scorings });
  const count = sum(blocks.map((block) => block.iterations.length));
  const outcome = { fit, forecast, steps: chainStates[0].steps, samples: count, work };
  return { outcome, starts: chainStates.map(({ sample }) => sample) };
}
