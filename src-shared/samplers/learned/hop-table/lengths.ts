/**
 * The length of a clade's branch, given the subsplits at its two ends. A branch has about a Poisson number of changes, and
 * its neighbours add some or take some away. So they shift the square root of its length, and leave that root's spread.
 */
import { max, median } from 'd3-array';
import { square } from '../../../numerics/elementary';
import { NONE, type Clade, type SampledNodes } from './sampled-clades';
import type { Variants } from './variants';

/** How many independent samples it is worth that a subsplit shifts nothing, and that a clade's spread is like most others'. */
const [NO_SHIFT_WEIGHT, USUAL_SPREAD_WEIGHT] = [8, 4];
/** Fewer samples of a clade mostly come from one visit, and understate the usual spread. */
const WELL_SAMPLED = 30;
const FITTING_PASSES = 3;
/** Shifts are uncertain, so this share of the variance that they explain stays in a draw. */
const UNSURE_SHARE = 0.25;
const LEAST_VARIANCE = 1e-12;

/** Of the roots of lengths, by clade. */
export interface Moments {
  means: Float64Array;
  variances: Float64Array;
  /** What each of its samples is worth in independent ones. */
  worths: Float64Array;
}

function meanOver(nodes: number[], values: Float32Array): number {
  let total = 0;
  for (const node of nodes) total += values[node];
  return total / Math.max(1, nodes.length);
}

function squaresOver(nodes: number[], values: Float32Array, centre: number): number {
  let total = 0;
  for (const node of nodes) total += square(values[node] - centre);
  return total;
}

/**
 * A length stays much the same until it is drawn afresh, and a clade of one visit may have had only two or three.
 * The steps from sample to sample show how often that happened.
 */
function worthOfSamples(nodes: number[], values: Float32Array, variance: number): number {
  if (nodes.length < 2 || variance === 0) return 1;
  let squares = 0;
  for (let at = 1; at < nodes.length; at++) squares += square(values[nodes[at]] - values[nodes[at - 1]]);
  const renewals = Math.min(1, squares / (nodes.length - 1) / (2 * variance));
  return Math.max(1 / nodes.length, renewals / (2 - renewals));
}

/** The variances are those of one more sample about the mean. */
export function momentsOf(clades: Clade[], roots: Float32Array, knownWorths?: Float64Array): Moments {
  const means = Float64Array.from(clades, ({ nodes }) => meanOver(nodes, roots));
  const squares = clades.map(({ nodes, row }) => squaresOver(nodes, roots, means[row]));
  const ownVariance = ({ nodes, row }: Clade) => squares[row] / (nodes.length - 1);
  const most = max(clades, ({ nodes }) => nodes.length) ?? 0;
  const wellSampled = clades.filter(({ nodes }) => nodes.length > Math.max(1, Math.min(WELL_SAMPLED, most / 2)));
  const usual = median(wellSampled, ownVariance) ?? square(median(means) ?? 0);
  const worths =
    knownWorths ??
    Float64Array.from(clades, (clade) => worthOfSamples(clade.nodes, roots, Math.max(usual, ownVariance(clade))));
  const variances = Float64Array.from(clades, ({ nodes, row }) => {
    const count = Math.max(1, worths[row] * nodes.length);
    const variance = (worths[row] * squares[row] + USUAL_SPREAD_WEIGHT * usual) / (count - 1 + USUAL_SPREAD_WEIGHT);
    return Math.max(LEAST_VARIANCE, variance * (1 + 1 / count));
  });
  return { means, variances, worths };
}

/** Moves each group's share of the residuals into its shift. All but the shifts are by node. */
function refitShifts(shifts: Float32Array, groups: Int32Array, residuals: Float32Array, worths: Float32Array): void {
  const sums = new Float64Array(shifts.length);
  const counts = new Float64Array(shifts.length);
  for (let node = 0; node < groups.length; node++) {
    if (groups[node] === NONE) continue;
    sums[groups[node]] += worths[node] * residuals[node];
    counts[groups[node]] += worths[node];
  }
  const changes = sums.map((sum, group) => (sum - NO_SHIFT_WEIGHT * shifts[group]) / (counts[group] + NO_SHIFT_WEIGHT));
  changes.forEach((change, group) => (shifts[group] += change));
  for (let node = 0; node < groups.length; node++) if (groups[node] !== NONE) residuals[node] -= changes[groups[node]];
}

export interface LengthFit {
  /** By clade: the mean root of its branch's length, and the deviation that remains about the shifted mean. */
  meanRoots: Float32Array;
  deviations: Float32Array;
  /** By slot, the shift of that side's branch; and by subsplit, that of its own clade's. */
  sideShifts: Float32Array;
  stemShifts: Float32Array;
}

/** The two shifts of a branch are fitted together, since its ends often change together. */
export function fitLengths(clades: Clade[], nodes: SampledNodes, moments: Moments, variants: Variants): LengthFit {
  const residuals = new Float32Array(nodes.roots.length);
  const worths = new Float32Array(nodes.roots.length);
  for (const { row, nodes: own } of clades) {
    for (const node of own) {
      residuals[node] = nodes.roots[node] - moments.means[row];
      worths[node] = moments.worths[row];
    }
  }
  const sideShifts = new Float32Array(variants.sides.length);
  const stemShifts = new Float32Array(variants.chances.length);
  for (let pass = 0; pass < FITTING_PASSES; pass++) {
    refitShifts(sideShifts, variants.slotAt, residuals, worths);
    refitShifts(stemShifts, variants.subsplitAt, residuals, worths);
  }
  const deviations = Float32Array.from(momentsOf(clades, residuals, moments.worths).variances, (variance, clade) =>
    Math.sqrt((1 - UNSURE_SHARE) * variance + UNSURE_SHARE * moments.variances[clade]),
  );
  return { meanRoots: Float32Array.from(moments.means), deviations, sideShifts, stemShifts };
}
