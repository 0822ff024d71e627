/** Rank-normalised split R̂ (Vehtari, Gelman, Simpson, Carpenter & Bürkner 2021): near 1 when chains agree. */
import { concatenate, mean, splitInHalves, variance } from '../numerics/moments';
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
function scaleReduction(values: Float64Array, count: number): number {
  const length = values.length / count;
  const chains = Array.from({ length: count }, (_, chain) => values.subarray(chain * length, (chain + 1) * length));
  const within = mean(chains.map(variance));
  const between = variance(chains.map(mean));
  return between === 0 && within === 0 ? 1 : Math.sqrt((length - 1) / length + between / within);
}

/** The larger of the R̂s for location and for spread. Infinite if chains stand still at different values. */
export function rankNormalisedRHat(chains: readonly Float64Array[]): number {
  const halves = splitInHalves(chains);
  const values = concatenate(halves);
  const order = risingOrder(values);
  const median = (values[order[values.length / 2 - 1]] + values[order[values.length / 2]]) / 2;
  const folded = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) folded[i] = Math.abs(values[i] - median);
  return Math.max(
    scaleReduction(normalScores(values, order), halves.length),
    scaleReduction(normalScores(folded, risingOrder(folded)), halves.length),
  );
}
