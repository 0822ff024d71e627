/**
 * Annealed SMC over whole trees and parameters (Wang, Wang & Bouchard-Côté 2020).
 *
 * A pilot, which is `auto`'s warm-up, fits a normalised approximation of the posterior. Particles are drawn from that
 * and led to the posterior through the targets  approximation^(1 − power) · posterior^power,  a far shorter path than
 * from the prior. The particles are divided into independent replicates, whose spread gives the standard error.
 */
import type { Analysis } from '../../contracts/analysis';
import type { ReplicateReport, SampleBlock } from '../../contracts/samples';
import { Random } from '../../numerics/random';
import { Chain, type Steps } from '../chain/chain';
import { addTallies, sweeper, type Schedule, type Tallies } from '../chain/sweep';
import { Approximation, type Learned } from '../learned/approximation';
import { logPrior, Recorder, type Sample } from '../recorder';
import { reportOf, reweigh, select, startPopulation, type Population } from '../smc/loop';
import { resample } from '../smc/resampling';
import { STREAM, type TaskKind, type Workspace } from '../workspace';
import { explore, startExploration, type Budget, type Exploration } from './explorer';
import { range, type Method } from './method';
import { replicateStep } from './replicates';
import { reportMoves } from './rounds';

const PILOT: Budget = { scoutingWork: 2e9, landings: 96, stageWork: 6e9, stageIterations: 1500, edges: 100_000 };
/** Each step keeps this share of the effective sample, conditional on the weights before it (Zhou et al. 2016). */
const KEPT_ESS = 0.9;
/**
 * Trees that the pilot missed only open up near the end, where no particle's weight foretells them. So a step covers
 * at most this share of the way that is left, until that is down to `LAST_STEP`.
 */
const LONGEST_STEP = 0.5;
const LAST_STEP = 0.02;

/** A replicate between two steps: its particles follow the target at `power`, by their weights. */
interface Island {
  power: number;
  population: Population;
  particles: Sample[];
}

interface IslandInput {
  replicate: number;
  island: Island | null;
  learned: Learned;
  schedule: Schedule;
  steps: Steps;
}

type IslandOutput = { island: Island; tallies: Tallies; blocks: SampleBlock[] };

export function islandSize({ settings }: Pick<Analysis, 'settings'>): number {
  return Math.max(2, Math.ceil(settings.particles / settings.replicates));
}

function nextPower(power: number, weights: Float64Array, logRatios: number[]): number {
  const largest = logRatios.reduce((a, b) => Math.max(a, b));
  const keptShare = (step: number) => {
    let [possible, first, second] = [0, 0, 0];
    logRatios.forEach((logRatio, index) => {
      const increment = Math.exp(step * (logRatio - largest));
      if (logRatio > -Infinity) possible += weights[index];
      first += weights[index] * increment;
      second += weights[index] * increment * increment;
    });
    return (first * first) / (second * possible);
  };
  const left = 1 - power;
  let step = left > LAST_STEP ? LONGEST_STEP * left : left;
  while (keptShare(step) < KEPT_ESS) step *= 0.85;
  return step === left ? 1 : power + step;
}

function drawIsland(workspace: Workspace, approximation: Approximation, random: Random): Island {
  const particles = range(islandSize(workspace.analysis)).map(() => {
    const { tree, values } = approximation.draw(random);
    const possible = Number.isFinite(logPrior(workspace.model, { tree, values }));
    return { tree, values, logLikelihood: possible ? workspace.logLikelihood(tree, values) : -Infinity };
  });
  return { power: 0, population: startPopulation(particles.length), particles };
}

/** One step: reweigh to the next power, select, and move each particle by a sweep. The last step records draws. */
export const annealIsland: TaskKind<IslandInput, IslandOutput> = {
  name: 'annealIsland',
  run(workspace, { replicate, island, learned, schedule, steps }) {
    const { model, tipCount, analysis } = workspace;
    const { settings } = analysis;
    const random = new Random(settings.seed, STREAM.annealing, replicate, island?.population.essByRank.length ?? 0);
    const approximation = new Approximation(workspace, learned);
    const before = island ?? drawIsland(workspace, approximation, random);
    const logRatios = before.particles.map((sample) =>
      sample.logLikelihood === -Infinity
        ? -Infinity
        : sample.logLikelihood + logPrior(model, sample) - approximation.logDensity(sample.tree, sample.values),
    );
    const power = nextPower(before.power, before.population.weights, logRatios);
    const weighed = reweigh(
      before.population,
      Float64Array.from(logRatios, (logRatio) => (power - before.power) * logRatio),
    );
    const { population, parents } =
      power < 1
        ? select(weighed, settings, random)
        : { population: weighed, parents: resample(weighed.weights, logRatios.length, 'systematic', random) };

    const tallies: Tallies = {};
    const chain = new Chain(workspace, random, power < 1 ? approximation : null);
    chain.power = power;
    chain.steps = { ...steps };
    const sweep = sweeper(chain, schedule, approximation, tallies);
    const particles = Array.from(parents, (parent) => {
      if (logRatios[parent] === -Infinity) return before.particles[parent];
      chain.load(before.particles[parent]);
      sweep();
      return chain.sample;
    });
    if (power < 1) return { island: { power, population, particles }, tallies, blocks: [] };
    const recorder = new Recorder(model, tipCount, replicate, particles.length);
    particles.forEach((sample, draw) => recorder.add(draw, sample));
    return { island: { power, population, particles: [] }, tallies, blocks: recorder.blocks() };
  },
};

interface State {
  pilot: Exploration;
  islands: (Island | null)[];
  /** The draws of finished replicates, which are handed on only when all before them have been. */
  waiting: SampleBlock[][];
  replicates: ReplicateReport[];
  tallies: Tallies;
}

export const annealed: Method<State> = async (analysis, before, call) => {
  const all = range(analysis.settings.replicates);
  let state = before ?? { pilot: startExploration(analysis), islands: [], waiting: [], replicates: [], tallies: {} };
  const { stage, learned, schedule: pilotSchedule, walkers } = state.pilot;
  let samples: SampleBlock[] = [];
  if (stage || !learned) {
    // A limit of iterations is for chains, and must not cut the pilot short.
    const unlimited = { ...analysis, settings: { ...analysis.settings, iterations: null } };
    state = { ...state, pilot: (await explore(unlimited, state.pilot, PILOT, Infinity, call)).state };
  } else {
    // Local particle Gibbs draws from the posterior itself, so it has no place at other powers.
    const shared = {
      learned,
      schedule: { ...pilotSchedule, 'Local particle Gibbs': 0 },
      steps: walkers[0]?.steps ?? {},
    };
    const { islands, waiting } = state;
    const results = await Promise.all(
      all.map((replicate) => {
        const island = islands[replicate] ?? null;
        if (island?.power === 1) return { island, tallies: {}, blocks: waiting[replicate] };
        return call(annealIsland, { replicate, island, ...shared });
      }),
    );
    const open = results.findIndex(({ island }) => island.power < 1);
    const done = results.slice(0, open < 0 ? undefined : open);
    samples = done.flatMap((result) => result.blocks);
    state = {
      pilot: state.pilot,
      islands: results.map((result) => result.island),
      waiting: results.map((result, replicate) => (replicate < done.length ? [] : result.blocks)),
      replicates: done.map(({ island }) => reportOf(island.population)),
      tallies: addTallies([state.tallies, ...results.map((result) => result.tallies)]),
    };
  }
  const travelled = state.islands.map((island) =>
    Math.min(1, Math.log(1 - (island?.power ?? 0)) / Math.log(LAST_STEP / 4)),
  );
  return replicateStep(analysis, state, samples, {
    phase: state.islands.length > 0 ? 'Annealing' : 'Pilot run',
    fraction:
      state.islands.length > 0
        ? 0.25 + (0.75 * travelled.reduce((a, b) => a + b)) / all.length
        : Math.min(0.25, state.pilot.progress.iteration / 8000),
    replicates: state.replicates,
    draws: islandSize(analysis),
    moves: reportMoves(state.tallies),
  });
};
