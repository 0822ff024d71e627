/**
 * The posterior of a saturated partition's parameters can have a lesser mode, far out in the normal that fits the rest.
 * Draws from that normal seldom reach it, and are then refused for long. A reflection leads there and back in one step.
 * All points here are standard scores.
 */
import { transpose } from 'd3-array';
import { mean } from '../../numerics/moments';
import { dot, squaredNorm } from './parameter-model';

/** The mode is sought among this share of the points, which must be at least so many. */
const [OUTLYING_SHARE, FEWEST_OUTLYING] = [0.02, 8];
const REFINEMENTS = 3;
/** That share of a normal's own points lies at 2.4, in any direction. */
const LEAST_DISTANCE = 3.2;

function centreOfFurthest(points: number[][], count: number, reach: (point: number[]) => number): number[] {
  const reaches = new Float64Array(points.map(reach));
  const least = reaches.toSorted()[points.length - count];
  return transpose<number>(points.filter((_, index) => reaches[index] >= least)).map(mean);
}

/** Its centre, if the furthest points lie together. */
export function findOutlyingMode(points: number[][]): number[] | undefined {
  const count = Math.floor(OUTLYING_SHARE * points.length);
  if (count < FEWEST_OUTLYING) return undefined;
  let centre = centreOfFurthest(points, count, squaredNorm);
  for (let round = 0; round < REFINEMENTS; round++) {
    const direction = centre;
    centre = centreOfFurthest(points, count, (point) => dot(point, direction, point.length));
  }
  return Math.sqrt(squaredNorm(centre)) >= LEAST_DISTANCE ? centre : undefined;
}

/** In the plane halfway between the origin and `centre`. It undoes itself and keeps volume, so it has no Hastings ratio. */
export function reflect(point: number[], centre: number[]): number[] {
  const shift = 1 - (2 * dot(point, centre, point.length)) / squaredNorm(centre);
  return point.map((score, axis) => score + shift * centre[axis]);
}
