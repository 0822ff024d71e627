/** Laplace's approximation of a density: the normal with its curvature at its mode. */
import { CholeskyDecomposition, inverse } from 'ml-matrix';

const [FIRST_STEP, LONGEST_STEP] = [0.1, 1];
/** Differences over the longest step say nothing of a density that is wider than this. */
const WIDEST = 4;

/**
 * Gives 2d points with that normal's mean and covariance, or none if the density does not clearly curve down every way.
 * Differences are taken over about a standard deviation, so that rounding in the density does not matter.
 */
export function laplacePoints(logDensity: (point: number[]) => number, mode: number[]): number[][] {
  const peak = logDensity(mode);
  const along = (offsets: number[], times: number) => mode.map((centre, axis) => centre + times * offsets[axis]);
  const bend = (offsets: number[]) => 2 * peak - logDensity(along(offsets, 1)) - logDensity(along(offsets, -1));
  const only = (steps: number[], ...axes: number[]) => steps.map((step, axis) => (axes.includes(axis) ? step : 0));

  const trial = mode.map(() => FIRST_STEP);
  const steps = trial.map((step, axis) => Math.min(LONGEST_STEP, step / Math.sqrt(Math.abs(bend(only(trial, axis))))));
  const own = steps.map((_, axis) => bend(only(steps, axis)));
  const precision = steps.map(() => steps.map(() => 0));
  steps.forEach((step, axis) => {
    precision[axis][axis] = own[axis] / (step * step);
    for (let other = 0; other < axis; other++) {
      const shared = (bend(only(steps, axis, other)) - own[axis] - own[other]) / 2;
      precision[axis][other] = precision[other][axis] = shared / (step * steps[other]);
    }
  });
  if (!precision.flat().every(Number.isFinite)) return [];
  const decomposition = new CholeskyDecomposition(precision);
  if (!decomposition.isPositiveDefinite()) return [];
  const axes = inverse(decomposition.lowerTriangularMatrix).to2DArray();
  if (axes.flat().some((offset) => Math.abs(offset) > WIDEST)) return [];
  const reach = Math.sqrt(mode.length);
  return axes.flatMap((offsets) => [along(offsets, reach), along(offsets, -reach)]);
}
