/** Ages in the order that every prior on dated trees takes them. */
import { copyOf } from '../../numerics/small-arrays';

/** Up to this many, insertion is quicker than a call of the runtime's sort. */
const FEW = 64;

export function risingAges(heights: Float64Array, from = 0, to = heights.length): Float64Array {
  const ages = copyOf(heights, from, to);
  if (ages.length > FEW) return ages.sort();
  for (let next = 1; next < ages.length; next++) {
    const age = ages[next];
    let rank = next;
    for (; rank > 0 && ages[rank - 1] > age; rank--) ages[rank] = ages[rank - 1];
    ages[rank] = age;
  }
  return ages;
}
