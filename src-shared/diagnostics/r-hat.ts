/** Rank-normalised split R̂ (Vehtari, Gelman, Simpson, Carpenter & Bürkner 2021): near 1 when chains agree. */
import { square } from '../numerics/elementary';
import { concatenate, splitInHalves, variance } from '../numerics/moments';
import { normalQuantile } from '../numerics/special';

/** Buckets with more values than this are too full to leave to insertion sort. */
const CROWDED = 24;

/** The positions of the values in rising order. A bucket sort, since ranking is nearly all the cost of R̂. */
function risingOrder(values: Float64Array): Int32Array {
  const count = values.length;
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  const scale = (count - 1) / (high - low);
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) ends[(((values[i] - low) * scale) | 0) + 1]++;
  for (let bucket = 1; bucket <= count; bucket++) ends[bucket] += ends[bucket - 1];
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[ends[((values[i] - low) * scale) | 0]++] = i;
  for (let bucket = 0, start = 0; bucket < count; start = ends[bucket++]) {
    if (ends[bucket] - start > CROWDED) order.subarray(start, ends[bucket]).sort((a, b) => values[a] - values[b]);
  }
  for (let i = 1; i < count; i++) {
    const position = order[i];
    let j = i;
    for (; j > 0 && values[order[j - 1]] > values[position]; j--) order[j] = order[j - 1];
    order[j] = position;
  }
  return order;
}

const scoreOfRank = (rank: number, count: number) => normalQuantile((rank - 3 / 8) / (count + 1 / 4));

/** The last that were asked for. All columns of a run have as many values, and so share them. */
let untiedScores = new Float64Array(0);

function scoresOfRanks(count: number): Float64Array {
  if (untiedScores.length !== count) {
    untiedScores = new Float64Array(count).map((_, place) => scoreOfRank(place + 1, count));
  }
  return untiedScores;
}

/** The same for the values' distances from their median, which rise on both sides of it. */
function foldedOrder(values: Float64Array, order: Int32Array): { distances: Float64Array; order: Int32Array } {
  const count = order.length;
  const median = (values[order[count / 2 - 1]] + values[order[count / 2]]) / 2;
  const distances = new Float64Array(count);
  for (let i = 0; i < count; i++) distances[i] = Math.abs(values[i] - median);
  const merged = new Int32Array(count);
  for (let rank = 0, below = count / 2 - 1, above = count / 2; rank < count; rank++) {
    const isBelow = above === count || (below >= 0 && distances[order[below]] <= distances[order[above]]);
    merged[rank] = order[isBelow ? below-- : above++];
  }
  return { distances, order: merged };
}

/** Each value replaced by the normal quantile of its rank (eq. 14). Ties share their mean rank. */
function normalScores(values: Float64Array, order: Int32Array): Float64Array {
  const scores = new Float64Array(values.length);
  const untied = scoresOfRanks(values.length);
  for (let first = 0, end = 0; first < order.length; first = end) {
    do end++;
    while (end < order.length && values[order[end]] === values[order[first]]);
    const score = end === first + 1 ? untied[first] : scoreOfRank((first + 1 + end) / 2, order.length);
    for (let rank = first; rank < end; rank++) scores[order[rank]] = score;
  }
  return scores;
}

/** The classic R̂ (eq. 4) of `count` equally long chains laid end to end. */
function scaleReduction(scores: Float64Array, count: number): number {
  const length = scores.length / count;
  const means: number[] = [];
  let within = 0;
  for (let start = 0; start < scores.length; start += length) {
    // About a chain's first score, so that one which stands still has no spread at all.
    let [total, squares] = [0, 0];
    for (let i = start; i < start + length; i++) {
      total += scores[i] - scores[start];
      squares += square(scores[i] - scores[start]);
    }
    means.push(scores[start] + total / length);
    within += (squares - square(total) / length) / Math.max(1, length - 1) / count;
  }
  const between = variance(means);
  return between === 0 && within === 0 ? 1 : Math.sqrt((length - 1) / length + between / within);
}

/** The larger of the R̂s for location and for spread. Infinite if chains stand still at different values. */
export function rankNormalisedRHat(chains: readonly Float64Array[]): number {
  const halves = splitInHalves(chains);
  const values = concatenate(halves);
  const order = risingOrder(values);
  const folded = foldedOrder(values, order);
  return Math.max(
    scaleReduction(normalScores(values, order), halves.length),
    scaleReduction(normalScores(folded.distances, folded.order), halves.length),
  );
}
