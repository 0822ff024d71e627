/**
 * A normal approximation of the transformed parameters' posterior. Its last axis is the log of the tree's length, on
 * which rates among sites and the clock prior's value depend.
 */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { ParameterSet } from '../../models/parameters';
import { log, log1p, square } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { logGamma, sum } from '../../numerics/special';
import { inverseTransform, logVolume, transform } from './transform';

export interface NormalFit {
  mean: number[];
  /** Lower triangular. */
  factor: number[][];
}

/** Correlations are shrunk towards 0 where the points are few for their dimension. */
export function fitNormal(points: number[][]): NormalFit {
  if (!points[0]?.length) return { mean: [], factor: [] };
  const centred = new Matrix(points);
  const mean = centred.mean('column');
  centred.subRowVector(mean);
  const covariance = centred.transpose().mmul(centred).div(points.length);
  const kept = 1 / (1 + square((2 * mean.length) / points.length));
  const shrunk = mean.map((_, i) =>
    mean.map((_, j) => covariance.get(Math.max(i, j), Math.min(i, j)) * (i === j ? 1 : kept) + (i === j ? 1e-8 : 0)),
  );
  return { mean, factor: new CholeskyDecomposition(shrunk).lowerTriangularMatrix.to2DArray() };
}

export function dot(first: number[], second: number[], count: number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += first[index] * second[index];
  return total;
}

/** The point's independent standard scores. A point may leave out the last axes. */
export function standardise({ mean, factor }: NormalFit, point: number[]): number[] {
  const scores: number[] = [];
  for (let axis = 0; axis < point.length; axis++) {
    scores.push((point[axis] - mean[axis] - dot(factor[axis], scores, axis)) / factor[axis][axis]);
  }
  return scores;
}

export function destandardise({ mean, factor }: NormalFit, scores: number[]): number[] {
  return scores.map((_, axis) => mean[axis] + dot(factor[axis], scores, axis + 1));
}

export const squaredNorm = (scores: number[]): number => dot(scores, scores, scores.length);

const FREEDOM = 10;

/** The log density of Student's distribution at standard scores, without its constant. */
function studentLogKernel(scores: number[], freedom = FREEDOM): number {
  return -((freedom + scores.length) / 2) * log1p(squaredNorm(scores) / freedom);
}

/** Student's distribution is a normal one with a random spread. This draws that spread, given some scores. */
export function studentSpread(scores: number[], random: Random, freedom = FREEDOM): number {
  return Math.sqrt((freedom + squaredNorm(scores)) / 2 / random.gamma((freedom + scores.length) / 2));
}

/** A Crank–Nicolson step, which leaves Student's distribution invariant. A size of 1 all but forgets where it was. */
export function studentStep(
  scores: number[],
  size: number,
  random: Random,
  freedom = FREEDOM,
): { moved: number[]; logHastings: number } {
  const spread = size * studentSpread(scores, random, freedom);
  const moved = scores.map((score) => Math.sqrt(1 - size * size) * score + spread * random.normal());
  return { moved, logHastings: studentLogKernel(scores, freedom) - studentLogKernel(moved, freedom) };
}

/** The parameters alone, with Student's tails so that importance weights stay bounded. */
export class ParameterModel {
  private readonly axes: number;
  private readonly constant: number;

  constructor(
    private readonly parameters: ParameterSet,
    private readonly fit: NormalFit,
  ) {
    const axes = (this.axes = transform(parameters, parameters.startingValues()).length);
    const logDeterminant = sum(fit.factor.slice(0, axes).map((row, axis) => log(row[axis])));
    this.constant =
      logGamma((FREEDOM + axes) / 2) - logGamma(FREEDOM / 2) - (axes / 2) * log(FREEDOM * Math.PI) - logDeterminant;
  }

  draw(random: Random): Float64Array {
    const spread = studentSpread([], random);
    const scores = Array.from({ length: this.axes }, () => spread * random.normal());
    return inverseTransform(this.parameters, destandardise(this.fit, scores));
  }

  /** The more parameters there are, the worse a normal fits them, and the shorter the step. */
  step(from: Float64Array, random: Random): { values: Float64Array; logHastings: number } {
    const { parameters, fit } = this;
    const size = Math.min(1, (1.5 + 3 * random.uniform()) / Math.sqrt(this.axes));
    const { moved } = studentStep(standardise(fit, transform(parameters, from)), size, random);
    const values = inverseTransform(parameters, destandardise(fit, moved));
    return { values, logHastings: this.logDensity(from) - this.logDensity(values) };
  }

  logDensity(values: Float64Array): number {
    const point = transform(this.parameters, values);
    return this.constant + studentLogKernel(standardise(this.fit, point)) - logVolume(this.parameters, values);
  }
}
