/** Medians and credible intervals, from sorted samples. */

export function median(sorted: Float64Array): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Tracer's 95% highest posterior density interval: the first narrowest window of round(0.95 n) values. */
export function hpdInterval(sorted: Float64Array): [number, number] {
  const span = Math.round(0.95 * sorted.length) - 1;
  let best = 0;
  for (let start = 1; start + span < sorted.length; start++) {
    if (sorted[start + span] - sorted[start] < sorted[best + span] - sorted[best]) best = start;
  }
  return [sorted[best], sorted[best + span]];
}
