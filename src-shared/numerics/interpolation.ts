/** A smooth function that is dear to compute, replaced piece by piece with polynomials that agree with it to rounding. */
import { cos } from './elementary';

const NODE_COUNT = 14;
/** Chebyshev's points, from 0 to 1. */
const NODES = Array.from({ length: NODE_COUNT }, (_, node) => (1 - cos((Math.PI * node) / (NODE_COUNT - 1))) / 2);
const WEIGHTS = NODES.map((_, node) => (node % 2 ? -1 : 1) * (node === 0 || node === NODE_COUNT - 1 ? 0.5 : 1));

/** Each piece is this wide, and is computed when it is first needed. By the barycentric formula. */
export function interpolated(exact: (x: number) => number[], width: number): (x: number) => number[] {
  const pieces = new Map<number, number[][]>();
  return (x) => {
    const piece = Math.floor(x / width);
    const known = pieces.get(piece) ?? NODES.map((node) => exact((piece + node) * width));
    pieces.set(piece, known);
    const place = x / width - piece;
    const sums = known[0].map(() => 0);
    let total = 0;
    for (let node = 0; node < NODE_COUNT; node++) {
      if (place === NODES[node]) return [...known[node]];
      const weight = WEIGHTS[node] / (place - NODES[node]);
      total += weight;
      for (let index = 0; index < sums.length; index++) sums[index] += weight * known[node][index];
    }
    return sums.map((each) => each / total);
  };
}
