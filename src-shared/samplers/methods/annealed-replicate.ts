/** One replicate of annealed SMC, a step at a time, in a worker. */
import { logRootedMass } from '../../models/dating/draw';
import { exp, log } from '../../numerics/elementary';
import { Random } from '../../numerics/random';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { particlesOf } from '../../settings/method-settings';
import { logPrior, Recorder, type Sample } from '../base/recorder';
import { STREAM, type TaskKind, type Workspace } from '../base/workspace';
import { Chain, type Steps } from '../chain/chain';
import type { Reference } from '../chain/reference';
import { sweeper, type Schedule, type Tallies } from '../chain/sweep';
import { Approximation, type Learned } from '../learned/approximation';
import { reweigh, select, startPopulation, type Population } from '../smc/loop';
import { resample } from '../smc/resampling';

/** Each step keeps this share of the effective sample, conditional on the weights before it (Zhou et al. 2016). */
const KEPT_ESS = 0.9;
/**
 * Trees that the pilot missed only open up near the end, where no particle's weight foretells them. So a step covers
 * at most this share of the way that is left, until that is down to `LAST_STEP`.
 */
const LONGEST_STEP = 0.5;
const LAST_STEP = 0.02;
const MOST_DRAWS_PER_PARTICLE = 10_000;

/** A replicate between two tasks: its particles follow the target at `power`, by their weights. */
export interface AnnealedReplicate {
  power: number;
  /** By how much the last step raised the power. */
  step: number;
  population: Population;
  particles: Sample[];
  /** So many of the first particles still await their sweep at this power. */
  unmoved: number;
}

interface AnnealingInput {
  index: number;
  replicate: AnnealedReplicate | null;
  learned: Learned;
  schedule: Schedule;
  steps: Steps;
  /** No further sweep is begun once the task's sweeps have taken this much. */
  mostWork: number;
}

type AnnealingOutput = { replicate: AnnealedReplicate; tallies: Tallies; blocks: SampleBlock[] };

export function replicateSize({ settings }: Pick<Analysis, 'settings'>): number {
  return Math.max(2, Math.ceil(particlesOf(settings) / settings.replicates));
}

function nextPower(power: number, weights: Float64Array, logRatios: number[]): number {
  const largest = logRatios.reduce((a, b) => Math.max(a, b));
  const keptShare = (step: number) => {
    let [first, second] = [0, 0];
    logRatios.forEach((logRatio, index) => {
      const increment = exp(step * (logRatio - largest));
      first += weights[index] * increment;
      second += weights[index] * increment * increment;
    });
    return (first * first) / second;
  };
  const left = 1 - power;
  let step = left > LAST_STEP ? LONGEST_STEP * left : left;
  while (keptShare(step) < KEPT_ESS) step *= 0.85;
  return step === left ? 1 : power + step;
}

/** The log of the posterior's density, unnormalised, over the approximation's. */
function logRatioOf({ model }: Workspace, approximation: Approximation, sample: Sample): number {
  return sample.logLikelihood + logPrior(model, sample) - approximation.logDensity(sample.tree, sample.values);
}

/**
 * Draws until it has enough particles that the priors allow. If k of them took n draws, (k − 1) / (n − 1) is an
 * unbiased estimate of the approximation's mass on such particles (Haldane 1945), and is the first factor of Ẑ.
 * A prior that may give no tree at all is normalised here too.
 */
function drawReplicate(workspace: Workspace, approximation: Approximation, random: Random): AnnealedReplicate {
  const size = replicateSize(workspace.analysis);
  const particles: Sample[] = [];
  let draws = 0;
  while (particles.length < size) {
    if (++draws > MOST_DRAWS_PER_PARTICLE * size) {
      throw new Error('The pilot found too few trees that the priors allow. Try another seed, or the method auto.');
    }
    const { tree, values } = approximation.draw(random);
    if (!Number.isFinite(logPrior(workspace.model, { tree, values }))) continue;
    const sample = { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
    if (Number.isFinite(logRatioOf(workspace, approximation, sample))) particles.push(sample);
  }
  const { dating } = workspace.model;
  const logZ = log((size - 1) / (draws - 1)) - (dating ? logRootedMass(dating, random) : 0);
  return { power: 0, step: 0, population: { ...startPopulation(size), logZ }, particles, unmoved: 0 };
}

/** Dated trees, and those whose waits are bounded, are transformed as a whole before the model of trees reads them. */
export function referenceOf(approximation: Approximation, { dated, unbounded }: Learned): Reference {
  return {
    logDensity: (tree, values) => approximation.logDensity(tree, values),
    trees: dated || unbounded ? undefined : approximation.trees,
  };
}

/** Reweighs to the next power, and selects the particles that are then to be moved. */
function beginStep(
  workspace: Workspace,
  approximation: Approximation,
  before: AnnealedReplicate,
  random: Random,
): AnnealedReplicate {
  const logRatios = before.particles.map((sample) => logRatioOf(workspace, approximation, sample));
  const power = nextPower(before.power, before.population.weights, logRatios);
  const step = power - before.power;
  const weighed = reweigh(
    before.population,
    Float64Array.from(logRatios, (logRatio) => step * logRatio),
  );
  const { population, parents } =
    power < 1
      ? select(weighed, workspace.analysis.settings, random)
      : { population: weighed, parents: resample(weighed.weights, logRatios.length, 'systematic', random) };
  const particles = Array.from(parents, (parent) => before.particles[parent]);
  return { power, step, population, particles, unmoved: particles.length };
}

export const isFinished = ({ power, unmoved }: AnnealedReplicate): boolean => power === 1 && unmoved === 0;

/** One step, or as much of it as a task may do. Each particle is moved by a sweep. The last step records draws. */
export const annealReplicate: TaskKind<AnnealingInput, AnnealingOutput> = {
  name: 'annealReplicate',
  run(workspace, { index, replicate: given, learned, schedule, steps, mostWork }) {
    const { model, tipCount, analysis, likelihood } = workspace;
    const place = [given?.population.essByRank.length ?? 0, given?.unmoved ?? 0];
    const random = new Random(analysis.settings.seed, STREAM.annealing, index, ...place);
    const approximation = new Approximation(workspace, learned);
    const before = given ?? drawReplicate(workspace, approximation, random);
    const begun = before.unmoved > 0 ? before : beginStep(workspace, approximation, before, random);

    const tallies: Tallies = {};
    const chain = new Chain(workspace, random, begun.power < 1 ? referenceOf(approximation, learned) : null);
    chain.power = begun.power;
    chain.steps = { ...steps };
    // Local particle Gibbs weighs its particles without the approximation, which is part of these targets.
    const sweep = sweeper(chain, { ...schedule, 'local-particle-gibbs': 0 }, { approximation }, tallies);
    const particles = [...begun.particles];
    let { unmoved } = begun;
    const enough = likelihood.work + mostWork;
    while (unmoved > 0 && likelihood.work < enough) {
      chain.load(particles[--unmoved]);
      sweep();
      particles[unmoved] = chain.sample;
    }
    const replicate = { ...begun, particles, unmoved };
    if (!isFinished(replicate)) return { replicate, tallies, blocks: [] };
    const recorder = new Recorder(model, tipCount, index, particles.length);
    particles.forEach((sample, draw) => recorder.add(draw, sample));
    return { replicate: { ...replicate, particles: [] }, tallies, blocks: recorder.blocks() };
  },
};

/** If each is as long as the last, until `LONGEST_STEP` shortens them. */
function stepsToCome({ power, step }: AnnealedReplicate): number {
  if (power === 1) return 0;
  const tail = Math.min(1 - power, step / LONGEST_STEP);
  const shortened = Math.max(0, Math.ceil(log(LAST_STEP / tail) / log(1 - LONGEST_STEP)));
  return (1 - power - tail) / step + shortened + 1;
}

/** The share of its sweeps that a replicate has made. */
export function progressOf(replicate: AnnealedReplicate): number {
  const { essByRank, weights } = replicate.population;
  const begun = essByRank.length;
  return (begun - replicate.unmoved / weights.length) / (begun + stepsToCome(replicate));
}
