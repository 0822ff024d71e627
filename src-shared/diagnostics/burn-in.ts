/** Finding where a chain has stopped drifting. */
import { square } from '../numerics/elementary';
import { mean, variance } from '../numerics/moments';
import { tracerEss } from './ess';

const STEPS = 40;
/** Leading samples have drifted if their mean is so many standard errors from the others', or so many deviations. */
const [LEAST_ERRORS, AMPLE_DEVIATIONS] = [3.5, 1.5];

/**
 * At most half, by White's (1997) marginal standard error rule: the cut that minimises the variance of what is left
 * divided by its number.
 */
function bestCut(values: Float64Array): number {
  const origin = values[values.length - 1];
  let best = { cut: 0, error: Infinity };
  let sum = 0;
  let squares = 0;
  let next = values.length;
  for (let step = STEPS / 2; step >= 0; step--) {
    const cut = Math.floor((step * values.length) / STEPS);
    while (next > cut) {
      const deviation = values[--next] - origin;
      sum += deviation;
      squares += square(deviation);
    }
    const kept = values.length - cut;
    const error = (squares - square(sum) / kept) / square(kept);
    if (error <= best.error) best = { cut, error };
  }
  return best.cut;
}

/** Whether the samples before a cut lie further from the rest than chance would put them. */
function standsApart(values: Float64Array, cut: number): boolean {
  const [dropped, kept] = [values.subarray(0, cut), values.subarray(cut)];
  const correlationTime = kept.length / tracerEss(kept);
  const standardError = Math.sqrt(correlationTime * (1 / dropped.length + 1 / kept.length));
  const deviations = Math.min(AMPLE_DEVIATIONS, LEAST_ERRORS * standardError);
  return !(Math.abs(mean(dropped) - mean(kept)) <= deviations * Math.sqrt(variance(kept)));
}

/** How many leading samples to drop. By chance alone, the best cut often takes much of a short, settled series. */
export function driftingSamples(values: Float64Array): number {
  const cut = bestCut(values);
  return cut > 0 && standsApart(values, cut) ? cut : 0;
}
