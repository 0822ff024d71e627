/** Scales without bounds, on which a hyperparameter's posterior is nearly symmetric. */
import type { Bounds } from '../../models/distributions';
import { exp, expm1, log, log1p } from '../../numerics/elementary';

/** `time` is that of all the tree's branches. */
export interface Scale {
  pointOf(value: number, time: number): number;
  valueAt(point: number, time: number): number;
  /** Of `pointOf`. */
  slope(value: number, time: number): number;
}

/** A value without bounds is a rate. */
const RATE_SCALE: Scale = {
  pointOf: (value, time) => value * time,
  valueAt: (point, time) => point / time,
  slope: (_, time) => time,
};

const logScale = (lower: number): Scale => ({
  pointOf: (value) => log(value - lower),
  valueAt: (point) => lower + exp(point),
  slope: (value) => 1 / (value - lower),
});

const logOddsScale = (lower: number, upper: number): Scale => ({
  pointOf: (value) => log((value - lower) / (upper - value)),
  valueAt: (point) => lower + (upper - lower) / (1 + exp(-point)),
  slope: (value) => 1 / (value - lower) + 1 / (upper - value),
});

/** Logarithmic within about `knee` of the bound, and linear beyond. It suits a posterior that reaches its bound. */
export const softplusScale = (lower: number, knee: number): Scale => ({
  pointOf: (value) => (value - lower) / knee + log(-expm1((lower - value) / knee)),
  valueAt: (point) => lower + knee * (Math.max(point, 0) + log1p(exp(-Math.abs(point)))),
  slope: (value) => -1 / (knee * expm1((lower - value) / knee)),
});

export function scaleWithin([lower, upper]: Bounds): Scale {
  if (lower === -Infinity) return RATE_SCALE;
  return upper === Infinity ? logScale(lower) : logOddsScale(lower, upper);
}
