/**
 * What the sites alone say of a branch's log length x, as a factor exp(pull · x − precision · x² / 2). The clock's prior
 * is normal in x too, so their product is a normal, and the factor is fitted to make the sampled lengths likeliest.
 */
import { mean, variance } from '../../numerics/moments';

export type Evidence = [pull: number, precision: number];

/** Of one branch, by sample: its log length, and the normal that the clock gave that. */
export interface Sightings {
  logLengths: number[];
  priorMeans: number[];
  priorPrecisions: number[];
}

const NEWTON_STEPS = 8;
/** Evidence from this many samples is trusted by half, since a proposal that is too narrow does the more harm. */
const HALF_TRUSTED = 24;

/** The likelihood is that of an exponential family, and so concave in the two values. */
function newtonStep({ logLengths, priorMeans, priorPrecisions }: Sightings, centre: number, from: Evidence): Evidence {
  const [pull, precision] = from;
  let [byPull, byPrecision, pulls, mixed, precisions] = [0, 0, 0, 0, 0];
  for (let at = 0; at < logLengths.length; at++) {
    const spread = 1 / (priorPrecisions[at] + precision);
    const expected = spread * (priorPrecisions[at] * (priorMeans[at] - centre) + pull);
    const seen = logLengths[at] - centre;
    byPull += seen - expected;
    byPrecision += (expected * expected + spread - seen * seen) / 2;
    pulls += spread;
    mixed -= expected * spread;
    precisions += spread * (expected * expected + spread / 2);
  }
  const wanted = (pulls * byPrecision - mixed * byPull) / (pulls * precisions - mixed * mixed);
  const change = Math.max(wanted, -0.75 * precision);
  return [pull + (byPull - mixed * change) / pulls, precision + change];
}

/** Null where the samples are too alike to say anything. */
export function fitEvidence(sightings: Sightings): Evidence | null {
  const { logLengths } = sightings;
  const centre = mean(logLengths);
  let evidence: Evidence = [0, 0.25 / variance(logLengths)];
  for (let step = 0; step < NEWTON_STEPS; step++) evidence = newtonStep(sightings, centre, evidence);
  const [pull, precision] = evidence;
  const trust = logLengths.length / (logLengths.length + HALF_TRUSTED);
  return Number.isFinite(pull + precision) ? [trust * (pull + precision * centre), trust * precision] : null;
}
