/**
 * An approximation of a relaxed clock's rates, given the ages and the clock. Each branch's log length is normal, between
 * what the clock and what the sites say of it.
 *
 * The sites see the root's two branches as one. So the first of those stands for the log of their ratio, which follows
 * the clock alone, and the second for the log of their sum. That change of axes has a Jacobian of 1.
 */
import { meanLogRate } from '../../models/dating/relaxed-clock';
import { exp, log, log1p, square } from '../../numerics/elementary';
import { floats, integers } from '../../numerics/small-arrays';
import { CLOCK_RATE, CLOCK_SPREAD, durationsOf, type DatedTree } from '../../trees/dated-tree';
import { taxonKeyHigh } from '../../trees/hash-table';
import { fitEvidence, type Evidence, type Sightings } from './length-evidence';
import { LogProduct } from './log-product';

/** By the key of a split that was often seen. */
export type RateFit = Map<number, Evidence>;

/** All that the rates depend on, but for the clock. The arrays are by node. */
export interface Branches {
  durations: Float64Array;
  logDurations: Float64Array;
  keys: Int32Array;
  pulls: Float64Array;
  precisions: Float64Array;
  /** The root's children, the lower number first. */
  pair: { first: number; second: number };
}

/** Standard scores by node, and the log of the volume that a unit of them takes among the rates' logs. */
export interface Scored {
  rate: Float64Array;
  scores: Float64Array;
  logVolume: number;
}

const FEWEST_SIGHTINGS = 20;
const WIDENING = 1.04;
/** A branch with less precision than about this many changes give is left out of the clock's summary. */
const LEAST_TELLING = 3;
/** The variance of a branch's log rate that the summary's weights allow for. */
const USUAL_VARIANCE = 0.02;

/** Two splits that share a key only share a worse fit. */
function splitKeys(parent: Int32Array): Int32Array {
  const keys = integers(parent.length);
  const root = parent.length - 1;
  for (let tip = 0; 2 * tip < parent.length; tip++) keys[tip] = taxonKeyHigh(tip);
  for (let node = 0; node < root; node++) keys[parent[node]] ^= keys[node];
  // Thirty bits make a small integer on every runtime, which a map finds soonest.
  for (let node = 0; node < root; node++) keys[node] = Math.min(keys[node], keys[node] ^ keys[root]) >> 2;
  return keys;
}

export function branchesOf(fit: RateFit, parent: Int32Array, durations: Float64Array): Branches {
  const root = parent.length - 1;
  const keys = splitKeys(parent);
  const logDurations = floats(root);
  const pulls = floats(root);
  const precisions = floats(root);
  // The last node before the root is always its child.
  const pair = { first: parent.indexOf(root), second: root - 1 };
  for (let node = 0; node < root; node++) {
    logDurations[node] = log(durations[node]);
    const evidence = node === pair.first ? undefined : fit.get(keys[node]);
    if (!evidence) continue;
    pulls[node] = evidence[0];
    precisions[node] = evidence[1];
  }
  return { durations, logDurations, keys, pulls, precisions, pair };
}

/** From the mean of two logs to the log of their sum. */
const lift = (logRatio: number) => Math.abs(logRatio) / 2 + log1p(exp(-Math.abs(logRatio)));

/** The normals of one axis at a time: the clock's alone, and that of the clock and the sites together. */
class AxisNormals {
  priorMean = NaN;
  priorPrecision = NaN;
  mean = NaN;
  deviation = NaN;
  private readonly usual: number;
  private readonly precision: number;

  constructor(
    private readonly branches: Branches,
    hyper: Float64Array,
  ) {
    this.usual = meanLogRate(hyper);
    this.precision = 1 / square(hyper[CLOCK_SPREAD]);
  }

  /** The earlier `axes` must have their values. */
  turnTo(node: number, axes: Float64Array): void {
    const { logDurations, pulls, precisions, pair } = this.branches;
    if (node === pair.first) {
      this.priorMean = logDurations[node] - logDurations[pair.second];
      this.priorPrecision = this.precision / 2;
    } else if (node === pair.second) {
      this.priorMean = this.usual + (logDurations[pair.first] + logDurations[node]) / 2 + lift(axes[pair.first]);
      this.priorPrecision = 2 * this.precision;
    } else {
      this.priorMean = this.usual + logDurations[node];
      this.priorPrecision = this.precision;
    }
    const variance = 1 / (this.priorPrecision + precisions[node]);
    this.mean = variance * (this.priorPrecision * this.priorMean + pulls[node]);
    this.deviation = Math.sqrt(WIDENING * variance);
  }
}

function axesOf({ length }: DatedTree, { first, second }: Branches['pair']): Float64Array {
  const axes = floats(length.length - 1);
  for (let node = 0; node < axes.length; node++) axes[node] = log(length[node]);
  axes[first] -= axes[second];
  axes[second] = log(length[first] + length[second]);
  return axes;
}

/** The inverse of `axesOf`. The root has no branch, and takes the clock's rate. */
function ratesAt(
  axes: Float64Array,
  { durations, pair: { first, second } }: Branches,
  hyper: Float64Array,
): Float64Array {
  const rate = floats(durations.length);
  for (let node = 0; node < axes.length; node++) rate[node] = exp(axes[node]);
  const ratio = rate[first];
  const total = rate[second];
  rate[first] = (total * ratio) / (1 + ratio);
  rate[second] = total / (1 + ratio);
  for (let node = 0; node < axes.length; node++) rate[node] /= durations[node];
  rate[axes.length] = hyper[CLOCK_RATE];
  return rate;
}

export function ratesFromScores(branches: Branches, hyper: Float64Array, scores: Float64Array): Scored {
  const normals = new AxisNormals(branches, hyper);
  const volume = new LogProduct();
  const axes = floats(scores.length);
  for (let node = 0; node < axes.length; node++) {
    normals.turnTo(node, axes);
    axes[node] = normals.mean + normals.deviation * scores[node];
    volume.multiply(normals.deviation);
  }
  return { rate: ratesAt(axes, branches, hyper), scores, logVolume: volume.value };
}

export function scoresOfRates(branches: Branches, tree: DatedTree): Scored {
  const normals = new AxisNormals(branches, tree.hyper);
  const volume = new LogProduct();
  const axes = axesOf(tree, branches.pair);
  const scores = floats(axes.length);
  for (let node = 0; node < axes.length; node++) {
    normals.turnTo(node, axes);
    scores[node] = (axes[node] - normals.mean) / normals.deviation;
    volume.multiply(normals.deviation);
  }
  return { rate: tree.rate, scores, logVolume: volume.value };
}

/** As the prior's, it is a density of the rates' logs. */
export function logDensityOfRates({ scores, logVolume }: Scored): number {
  let squares = 0;
  for (let node = 0; node < scores.length; node++) squares += square(scores[node]);
  return -(squares + scores.length * log(2 * Math.PI)) / 2 - logVolume;
}

/** What the sites and the ages say of the clock: the mean of the rates' logs, and the log of their variance. */
export function clockSummary({ logDurations, pulls, precisions, durations, pair }: Branches): number[] {
  let weights = 0;
  let total = 0;
  let squares = 0;
  for (let node = 0; node < pulls.length; node++) {
    if (precisions[node] < LEAST_TELLING) continue;
    const logDuration = node === pair.second ? log(durations[pair.first] + durations[node]) : logDurations[node];
    const logRate = pulls[node] / precisions[node] - logDuration;
    const weight = 1 / (USUAL_VARIANCE + 1 / precisions[node]);
    weights += weight;
    total += weight * logRate;
    squares += weight * square(logRate);
  }
  if (weights === 0) return [0, 0];
  return [total / weights, log(squares / weights - square(total / weights) + USUAL_VARIANCE)];
}

export function fitRates(trees: DatedTree[]): RateFit {
  const fit: RateFit = new Map();
  const bySplit = new Map<number, Sightings>();
  for (const tree of trees) {
    const branches = branchesOf(fit, tree.parent, durationsOf(tree));
    const axes = axesOf(tree, branches.pair);
    const normals = new AxisNormals(branches, tree.hyper);
    for (let node = 0; node < axes.length; node++) {
      if (node === branches.pair.first) continue;
      normals.turnTo(node, axes);
      let sightings = bySplit.get(branches.keys[node]);
      if (!sightings)
        bySplit.set(branches.keys[node], (sightings = { logLengths: [], priorMeans: [], priorPrecisions: [] }));
      sightings.logLengths.push(axes[node]);
      sightings.priorMeans.push(normals.priorMean);
      sightings.priorPrecisions.push(normals.priorPrecision);
    }
  }
  for (const [key, sightings] of bySplit) {
    const evidence = sightings.logLengths.length >= FEWEST_SIGHTINGS && fitEvidence(sightings);
    if (evidence) fit.set(key, evidence);
  }
  return fit;
}
