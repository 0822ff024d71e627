/** Rising maps of one axis, fitted so that its posterior comes closer to a normal. */
import { bisectRight, least, quantileSorted } from 'd3-array';
import { expm1, log, log1p } from '../../numerics/elementary';
import { mean, variance } from '../../numerics/moments';
import { normalQuantile } from '../../numerics/special';

/**
 * A power transform (Box & Cox 1964). A rate of which the data show few changes has a long tail towards 0 on the log
 * scale, in which a chain sticks if it proposes from a normal. The transform shortens it.
 */
interface PowerWarp {
  centre: number;
  power: number;
}

/** Straight between its knots, and beyond the outer ones. */
interface KnottedWarp {
  knots: number[];
  scores: number[];
}

export type Warp = PowerWarp | KnottedWarp;

export const NO_WARP: Warp = { centre: 0, power: 0 };

const POWERS = [0, 0.15, 0.3, 0.45, 0.65, 1];
/** The knots are at these quantiles. */
const KNOT_LEVELS = [0.004, 0.015, 0.04, 0.08, 0.11, 0.14, 0.25, 0.5, 0.8, 0.97];
const LEAST_KNOT_GAP = 0.01;

const segmentOf = (rising: number[], value: number) => bisectRight(rising, value, 1, rising.length - 1) - 1;
const slopeOf = (from: number[], to: number[], at: number) => (to[at + 1] - to[at]) / (from[at + 1] - from[at]);

function interpolate(from: number[], to: number[], value: number): number {
  const at = segmentOf(from, value);
  return to[at] + slopeOf(from, to, at) * (value - from[at]);
}

export function warped(warp: Warp, value: number): number {
  if ('knots' in warp) return interpolate(warp.knots, warp.scores, value);
  const { centre, power } = warp;
  return power === 0 ? value - centre : expm1(power * (value - centre)) / power;
}

/** NaN beyond the range of `warped`. */
export function unwarped(warp: Warp, value: number): number {
  if ('knots' in warp) return interpolate(warp.scores, warp.knots, value);
  const { centre, power } = warp;
  return centre + (power === 0 ? value : log1p(power * value) / power);
}

/** Of `warped`. */
export function logSlope(warp: Warp, value: number): number {
  if ('knots' in warp) return log(slopeOf(warp.knots, warp.scores, segmentOf(warp.knots, value)));
  return warp.power * (value - warp.centre);
}

/** About the mean the transform's Jacobians cancel, so the likeliest power is the one that leaves the least variance. */
export function fitPowerWarp(values: number[]): Warp {
  const centre = mean(values);
  const warps = POWERS.map((power) => ({ centre, power }));
  return least(warps, (warp) => variance(values.map((value) => warped(warp, value)))) ?? NO_WARP;
}

/** A gamma's cube root is nearly normal, whatever its shape (Wilson & Hilferty 1931). */
export const cubeRootWarp = (values: number[]): Warp => ({ centre: mean(values), power: 1 / 3 });

/** Takes the values' quantiles to a normal's, whatever their shape. */
export function fitKnottedWarp(values: number[]): Warp {
  const sorted = values.toSorted((a, b) => a - b);
  const knots: number[] = [];
  // A chain that stood still leaves several quantiles alike.
  for (const level of KNOT_LEVELS) {
    knots.push(Math.max(quantileSorted(sorted, level) ?? 0, (knots.at(-1) ?? -Infinity) + LEAST_KNOT_GAP));
  }
  return { knots, scores: KNOT_LEVELS.map(normalQuantile) };
}
