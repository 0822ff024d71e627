// A branch's profile: the likelihood as a function of that branch's length, all else being held.
//
// For each pattern it is  base + Σ coefficient · (exp(eigenvalue · rate · length) − 1)  over categories and
// eigenvalues. Once these are loaded, trying a length costs a fraction of a pruning step, derivatives included.
// A profile lies in a slot, which is always the larger. It holds the log of its scale, then for each block its base and coefficients.
import { real } from './precision';
import { Segment } from './segment';
import { alignCategories, sumLogs } from './sites';
import { add, dot4, held, mul, productAt, rowDot4, splat, sub, sumLanes, VECTOR } from './vector';

const HEADER: usize = 16;

let slope: f64 = 0;
let curvature: f64 = 0;

function blockStride(segment: Segment): usize {
  return (1 + segment.categories * segment.terms) * VECTOR;
}

function loadFour(
  segment: Segment,
  out: usize,
  category: i32,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  symmetric: bool,
): void {
  const projections = segment.projections;
  const stride = blockStride(segment);
  const terms = <usize>(1 + category * segment.terms) * VECTOR;
  const end = segment.exponents;
  const quarter = held(splat(0.25));
  let scales = segment.scales + category * segment.blocks * VECTOR;
  for (let at: usize = 0; at < end; at += 4 * VECTOR, out += stride, scales += VECTOR) {
    const u0 = productAt(a + at, b + at, 0);
    const u1 = productAt(a + at, b + at, 1);
    const u2 = productAt(a + at, b + at, 2);
    const u3 = productAt(a + at, b + at, 3);
    const v0 = productAt(c + at, d + at, 0);
    const v1 = productAt(c + at, d + at, 1);
    const v2 = productAt(c + at, d + at, 2);
    const v3 = productAt(c + at, d + at, 3);
    const scale = symmetric ? mul(v128.load(scales), quarter) : v128.load(scales);
    if (symmetric) {
      const together = inline.always(dot4(u0, u1, u2, u3, v0, v1, v2, v3));
      const apart = mul(mul(add(add(u0, u1), add(u2, u3)), quarter), add(add(v0, v1), add(v2, v3)));
      v128.store(out, add(v128.load(out), mul(together, scale)));
      v128.store(out + terms, mul(sub(together, apart), scale));
    } else {
      const together = inline.always(rowDot4(projections, mul(u0, v0), mul(u1, v1), mul(u2, v2), mul(u3, v3)));
      v128.store(out, add(v128.load(out), mul(together, scale)));
      for (let term: usize = 0; term < 3; term++) {
        const row = projections + (term + 1) * 4 * VECTOR;
        const both = mul(inline.always(rowDot4(row, u0, u1, u2, u3)), inline.always(rowDot4(row, v0, v1, v2, v3)));
        v128.store(out + terms + term * VECTOR, mul(both, scale));
      }
    }
  }
}

function loadGeneral(segment: Segment, out: usize, category: i32, a: usize, b: usize, c: usize, d: usize): void {
  const states = <usize>segment.states;
  const stride = blockStride(segment);
  const terms = <usize>(1 + category * segment.terms) * VECTOR;
  const ends = segment.scratch;
  let scales = segment.scales + category * segment.blocks * VECTOR;
  for (let at: usize = 0; at < segment.exponents; at += states * VECTOR, out += stride, scales += VECTOR) {
    const scale = v128.load(scales);
    let together = splat(0);
    for (let state: usize = 0; state < states; state++) {
      const u = productAt(a + at, b + at, state);
      const v = productAt(c + at, d + at, state);
      v128.store(ends + 2 * state * VECTOR, u);
      v128.store(ends + 2 * state * VECTOR, v, 16);
      together = add(together, mul(mul(u, v), v128.load(segment.projections + state * VECTOR)));
    }
    v128.store(out, add(v128.load(out), mul(together, scale)));
    let entry = segment.projections + (segment.symmetric ? 0 : states * VECTOR);
    for (let term = 0; term < segment.terms; term++) {
      let near = splat(0);
      let far = splat(0);
      for (let cell = ends; cell < ends + 2 * states * VECTOR; cell += 2 * VECTOR, entry += VECTOR) {
        near = add(near, mul(v128.load(entry), v128.load(cell)));
        far = add(far, mul(v128.load(entry), v128.load(cell, 16)));
      }
      const both = mul(near, far);
      v128.store(out + terms + term * VECTOR, mul(segment.symmetric ? sub(together, both) : both, scale));
    }
  }
}

/** The first two slots meet at one end of the branch, and the last two at the other. */
export function loadBranch(segment: Segment, profile: i32, first: i32, second: i32, third: i32, fourth: i32): void {
  const header = segment.plane(profile, 0);
  const out = header + HEADER;
  store<f64>(header, alignCategories(segment, first, second, third, fourth, out, blockStride(segment)));
  for (let category = 0; category < segment.categories; category++) {
    const a = segment.plane(first, category);
    const b = segment.plane(second, category);
    const c = segment.plane(third, category);
    const d = segment.plane(fourth, category);
    if (segment.states != 4) loadGeneral(segment, out, category, a, b, c, d);
    else if (segment.symmetric) inline.always(loadFour(segment, out, category, a, b, c, d, true));
    else inline.always(loadFour(segment, out, category, a, b, c, d, false));
  }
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

/** `derivatives` is a constant at each call, so each case is compiled on its own. */
function writeSiteValues(segment: Segment, header: usize, derivatives: bool): void {
  const stride = blockStride(segment);
  const decays = segment.matrix;
  const values = segment.siteValues;
  const weights = segment.weights;
  const decay = v128.load(decays);
  const decaySlope = v128.load(decays, 16);
  const decayCurve = v128.load(decays, 32);
  const one = held(splat(1));
  let slopes = splat(0);
  let curves = splat(0);
  const end = <usize>segment.blocks * VECTOR;
  for (let at: usize = 0, block = header + HEADER; at < end; at += VECTOR, block += stride) {
    const leading = v128.load(block, 16);
    let change = mul(leading, decay);
    let first = mul(leading, decaySlope);
    let second = mul(leading, decayCurve);
    for (let term: usize = 2 * VECTOR; term < stride; term += VECTOR) {
      const coefficient = v128.load(block + term);
      const factors = decays + 3 * (term - VECTOR);
      change = add(change, mul(coefficient, v128.load(factors)));
      if (!derivatives) continue;
      first = add(first, mul(coefficient, v128.load(factors, 16)));
      second = add(second, mul(coefficient, v128.load(factors, 32)));
    }
    const value = add(v128.load(block), change);
    v128.store(values + at, value);
    if (!derivatives) continue;
    const inverse = v128.div<real>(one, value);
    const relative = mul(first, inverse);
    const weight = v128.load(weights + at);
    slopes = add(slopes, mul(weight, relative));
    curves = add(curves, mul(weight, sub(mul(second, inverse), mul(relative, relative))));
  }
  slope = sumLanes(slopes);
  curvature = sumLanes(curves);
}

export function branchLogLikelihood(segment: Segment, profile: i32, length: f64, derivatives: bool): f64 {
  const header = segment.plane(profile, 0);
  writeDecays(segment, length);
  if (derivatives) inline.always(writeSiteValues(segment, header, true));
  else inline.always(writeSiteValues(segment, header, false));
  return load<f64>(header) + sumLogs(segment);
}

/** Of the last `branchLogLikelihood`. */
export function branchSlope(): f64 {
  return slope;
}

export function branchCurvature(): f64 {
  return curvature;
}
