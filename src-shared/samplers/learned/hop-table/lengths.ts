/**
 * The length of a clade's branch, given the subsplits at its two ends. A branch has about a Poisson number of changes, and
 * its neighbours add some or take some away. So they shift the square root of its length, and leave that root's spread.
 */
import { median } from 'd3-array';
import { square } from '../../../numerics/elementary';
import { NONE, type Clade, type SampledNodes } from './sampled-clades';
import type { Variants } from './variants';

/** How many samples it is worth that a subsplit shifts nothing, and that a clade's spread is like most others'. */
const [NO_SHIFT_WEIGHT, USUAL_SPREAD_WEIGHT] = [4, 4];
const FITTING_PASSES = 3;
/** Shifts are uncertain, so this share of the variance that they explain stays in a draw. */
const UNSURE_SHARE = 0.25;
const LEAST_VARIANCE = 1e-12;

/** Of the roots of lengths, by clade. */
export interface Moments {
  means: Float64Array;
  variances: Float64Array;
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

/** The variances are those of one more sample about the mean. */
export function momentsOf(clades: Clade[], roots: Float32Array): Moments {
  const means = Float64Array.from(clades, ({ nodes }) => meanOver(nodes, roots));
  const squares = clades.map(({ nodes, row }) => squaresOver(nodes, roots, means[row]));
  const repeated = clades.filter(({ nodes }) => nodes.length > USUAL_SPREAD_WEIGHT);
  const usual = median(repeated, ({ nodes, row }) => squares[row] / (nodes.length - 1)) ?? square(median(means) ?? 0);
  const variances = Float64Array.from(clades, ({ nodes, row }) => {
    const count = Math.max(1, nodes.length);
    const variance = (squares[row] + USUAL_SPREAD_WEIGHT * usual) / (count - 1 + USUAL_SPREAD_WEIGHT);
    return Math.max(LEAST_VARIANCE, variance * (1 + 1 / count));
  });
  return { means, variances };
}

/** Moves each group's share of the residuals into its shift. */
function refitShifts(shifts: Float32Array, groups: Int32Array, residuals: Float32Array): void {
  const sums = new Float64Array(shifts.length);
  const counts = new Int32Array(shifts.length);
  for (let node = 0; node < groups.length; node++) {
    if (groups[node] === NONE) continue;
    sums[groups[node]] += residuals[node];
    counts[groups[node]]++;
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
  const residuals = nodes.roots.map((root, node) => root - (moments.means[nodes.clades[node]] ?? 0));
  const sideShifts = new Float32Array(variants.sides.length);
  const stemShifts = new Float32Array(variants.chances.length);
  for (let pass = 0; pass < FITTING_PASSES; pass++) {
    refitShifts(sideShifts, variants.slotAt, residuals);
    refitShifts(stemShifts, variants.subsplitAt, residuals);
  }
  const deviations = Float32Array.from(momentsOf(clades, residuals).variances, (variance, clade) =>
    Math.sqrt((1 - UNSURE_SHARE) * variance + UNSURE_SHARE * moments.variances[clade]),
  );
  return { meanRoots: Float32Array.from(moments.means), deviations, sideShifts, stemShifts };
}
