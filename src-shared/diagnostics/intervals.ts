/** Medians and credible intervals. */

/** A stretch this short is sorted outright, and so is what remains after this many cuts. */
const [SHORT, MOST_CUTS] = [32, 60];

const hpdSpan = (count: number) => Math.round(0.95 * count) - 1;

export function median(sorted: Float64Array): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Tracer's 95% highest posterior density interval: the first narrowest window of round(0.95 n) values. */
export function hpdInterval(sorted: Float64Array): [number, number] {
  const span = hpdSpan(sorted.length);
  let best = 0;
  for (let start = 1; start + span < sorted.length; start++) {
    if (sorted[start + span] - sorted[start] < sorted[best + span] - sorted[best]) best = start;
  }
  return [sorted[best], sorted[best + span]];
}

/** Hoare's selection. It gives one rank its value, with none larger before it and none smaller after. */
function select(values: Float64Array, rank: number): void {
  let low = 0;
  let high = values.length - 1;
  for (let cut = 0; cut < MOST_CUTS && high - low > SHORT; cut++) {
    const pivot = values[rank];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const larger = values[up];
      values[up++] = values[down];
      values[down--] = larger;
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  if (low < high) values.subarray(low, high + 1).sort();
}

/** Sorts only what the median and the interval read: the middle and the two tails. */
function sortMiddleAndTails(values: Float64Array): void {
  const middle = values.length >> 1;
  const tail = values.length - hpdSpan(values.length);
  select(values, middle);
  const [below, above] = [values.subarray(0, middle), values.subarray(middle + 1)];
  select(below, tail);
  select(above, above.length - tail);
  select(below.subarray(tail), middle - tail - 1);
  below.subarray(0, tail).sort();
  above.subarray(-tail).sort();
}

/** Of values in any order, which it changes. */
export function medianAndHpd(values: Float64Array): { median: number; hpd: [number, number] } {
  if (values.length <= SHORT || values.includes(NaN)) values.sort();
  else sortMiddleAndTails(values);
  return { median: median(values), hpd: hpdInterval(values) };
}
