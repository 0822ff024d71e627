/** A series in a quarter of the bytes, for its way to the window, where it is copied several times and only drawn. */
import type { Series } from './series';

export interface CompactSeries {
  chain: number;
  iterations: Float64Array | { first: number; step: number };
  /** Values are kept as their distance from the last, so those near the posterior lose nothing that a plot can show. */
  last: number;
  offsets: Float32Array;
}

export function compactSeries({ chain, iterations, values }: Series): CompactSeries {
  const [first, step] = [iterations[0], iterations[1] - iterations[0]];
  const last = values.findLast(Number.isFinite) ?? 0;
  const offsets = new Float32Array(values.length);
  let isEven = true;
  for (let i = 0; i < values.length; i++) {
    offsets[i] = values[i] - last;
    isEven &&= iterations[i] === first + i * step;
  }
  return { chain, iterations: isEven ? { first, step } : iterations, last, offsets };
}

export function expandSeries({ chain, iterations: given, last, offsets }: CompactSeries): Series {
  const values = new Float64Array(offsets.length);
  for (let i = 0; i < values.length; i++) values[i] = last + offsets[i];
  if (!('step' in given)) return { chain, iterations: given, values };
  const iterations = new Float64Array(offsets.length);
  for (let i = 0; i < values.length; i++) iterations[i] = given.first + i * given.step;
  return { chain, iterations, values };
}
