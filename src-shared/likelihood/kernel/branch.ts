// The log-likelihood at one length of a branch, and its derivatives, from the branch's profile.
import { real } from './precision';
import { blockStride, HEADER } from './profile';
import { Segment } from './segment';
import { sumLogs } from './sites';
import { add, held, mul, splat, sub, sumLanes, VECTOR } from './vector';

let slope: f64 = 0;
let curvature: f64 = 0;

export function setDerivatives(first: f64, second: f64): void {
  slope = first;
  curvature = second;
}

/** Writes each coefficient's factor and its first two derivatives. */
function writeDecays(segment: Segment, length: f64): void {
  let out = segment.matrix;
  for (let category = 0; category < segment.categories; category++) {
    for (let term = 0; term < segment.terms; term++, out += 3 * VECTOR) {
      const speed = segment.eigenvalue(term) * segment.rate(category);
      const decay = Math.expm1(speed * length);
      v128.store(out, splat(decay));
      v128.store(out, splat(speed * (1 + decay)), 16);
      v128.store(out, splat(speed * speed * (1 + decay)), 32);
    }
  }
}

/** Two blocks go at a time, here and below, so that each factor is loaded half as often. */
function writeSiteValues(segment: Segment, block: usize): void {
  const stride = blockStride(segment);
  const decays = segment.matrix;
  const decay = v128.load(decays);
  let out = segment.siteValues;
  for (const end = out + segment.blocks * VECTOR; out < end; out += 2 * VECTOR, block += 2 * stride) {
    const next = block + stride;
    let change = mul(v128.load(block, 16), decay);
    let nextChange = mul(v128.load(next, 16), decay);
    for (let cell = block + 2 * VECTOR, factors = decays; cell < next; cell += VECTOR, factors += 3 * VECTOR) {
      const factor = v128.load(factors, 48);
      change = add(change, mul(v128.load(cell), factor));
      nextChange = add(nextChange, mul(v128.load(cell + stride), factor));
    }
    v128.store(out, add(v128.load(block), change));
    v128.store(out, add(v128.load(next), nextChange), 16);
  }
}

function writeSiteValuesAndDerivatives(segment: Segment, block: usize): void {
  const stride = blockStride(segment);
  const decays = segment.matrix;
  const values = segment.siteValues;
  const weights = segment.weights;
  const one = held(splat(1));
  let slopes = splat(0);
  let curves = splat(0);
  for (let at: usize = 0, end = <usize>segment.blocks * VECTOR; at < end; at += 2 * VECTOR, block += 2 * stride) {
    const next = block + stride;
    let x = v128.load(block, 16);
    let y = v128.load(next, 16);
    let f0 = v128.load(decays), f1 = v128.load(decays, 16), f2 = v128.load(decays, 32); // prettier-ignore
    let x0 = mul(x, f0), x1 = mul(x, f1), x2 = mul(x, f2), y0 = mul(y, f0), y1 = mul(y, f1), y2 = mul(y, f2); // prettier-ignore
    for (let cell = block + 2 * VECTOR, factors = decays; cell < next; cell += VECTOR, factors += 3 * VECTOR) {
      x = v128.load(cell);
      y = v128.load(cell + stride);
      f0 = v128.load(factors, 48);
      f1 = v128.load(factors, 64);
      f2 = v128.load(factors, 80);
      x0 = add(x0, mul(x, f0));
      y0 = add(y0, mul(y, f0));
      x1 = add(x1, mul(x, f1));
      y1 = add(y1, mul(y, f1));
      x2 = add(x2, mul(x, f2));
      y2 = add(y2, mul(y, f2));
    }
    x0 = add(v128.load(block), x0);
    y0 = add(v128.load(next), y0);
    v128.store(values + at, x0);
    v128.store(values + at, y0, 16);
    x0 = v128.div<real>(one, x0);
    y0 = v128.div<real>(one, y0);
    x1 = mul(x1, x0);
    y1 = mul(y1, y0);
    x = v128.load(weights + at);
    y = v128.load(weights + at, 16);
    slopes = add(slopes, add(mul(x, x1), mul(y, y1)));
    curves = add(curves, add(mul(x, sub(mul(x2, x0), mul(x1, x1))), mul(y, sub(mul(y2, y0), mul(y1, y1)))));
  }
  setDerivatives(sumLanes(slopes), sumLanes(curves));
}

export function branchLogLikelihood(segment: Segment, profile: i32, length: f64, derivatives: bool): f64 {
  const header = segment.plane(profile, 0);
  writeDecays(segment, length);
  if (derivatives) writeSiteValuesAndDerivatives(segment, header + HEADER);
  else writeSiteValues(segment, header + HEADER);
  return load<f64>(header) + sumLogs(segment);
}

/** Of the last `branchLogLikelihood`. */
export function branchSlope(): f64 {
  return slope;
}

export function branchCurvature(): f64 {
  return curvature;
}
