// Segments in which each pattern has one rate category, drawn for it. `drawn-categories.ts` says why.
//
// Their buffers have one plane. Neighbouring lanes have different rates, so no matrix would serve a whole vector. A
// block is instead projected on the eigenvectors, and each lane picks its own decay from a small table.
// This is for single precision, where a table of eight fills two vectors.
import { setDerivatives } from './branch';
import { scaledProduct } from './peel';
import { blockStride, HEADER } from './profile';
import { heldBias, rescale } from './rescale';
import { Segment, TABLE } from './segment';
import { Shape } from './shape';
import { sumLogs } from './sites';
import { add, held, mul, productAt, rowDot4, splat, sub, sum4, sumLanes, VECTOR } from './vector';

/** A block's places in the second half of a table. Those of the first half wrap round, and then pick 0. */
function upperPlaces(places: v128): v128 {
  return i8x16.sub(places, i8x16.splat(16));
}

function pick(table: usize, lower: v128, upper: v128): v128 {
  return v128.or(v128.swizzle(v128.load(table), lower), v128.swizzle(v128.load(table, 16), upper));
}

/** For each term, a table of exp(speed · length) − 1, and one for each of its first two derivatives. */
function writeTables(segment: Segment, length: f64): void {
  for (let term = 0; term < segment.terms; term++) {
    for (let category = 0; category < segment.processCategories; category++) {
      const speed = segment.eigenvalue(term) * segment.rate(category);
      const decay = Math.expm1(speed * length);
      const cell = segment.tables + 3 * term * TABLE + category * 4;
      store<f32>(cell, <f32>decay);
      store<f32>(cell + TABLE, <f32>(speed * (1 + decay)));
      store<f32>(cell + 2 * TABLE, <f32>(speed * speed * (1 + decay)));
    }
  }
}

/** One state's result, from its own value and what has changed along each eigenvector. */
function arrive(eigenvectors: usize, x: v128, along0: v128, along1: v128, along2: v128, factor: v128): v128 {
  const change = add(mul(v128.load(eigenvectors), along0), mul(v128.load(eigenvectors, 16), along1));
  return mul(f32x4.pmax(add(x, add(change, mul(v128.load(eigenvectors, 32), along2))), splat(0)), factor);
}

function peelFour(segment: Segment, target: usize, first: usize, second: usize): void {
  const projections = segment.projections + 4 * VECTOR;
  const vectors = segment.eigenvectors;
  const tables = segment.tables;
  const bias = heldBias();
  const end = segment.exponents;
  for (let at: usize = 0, block: usize = 0; at < end; at += 4 * VECTOR, block += VECTOR) {
    const x0 = productAt(first + at, second + at, 0), x1 = productAt(first + at, second + at, 1); // prettier-ignore
    const x2 = productAt(first + at, second + at, 2), x3 = productAt(first + at, second + at, 3); // prettier-ignore
    const factor = inline.always(rescale(sum4(x0, x1, x2, x3), bias, target, first, second, end + block));
    const lower = v128.load(segment.places + block);
    const upper = upperPlaces(lower);
    const a = mul(inline.always(rowDot4(projections, x0, x1, x2, x3)), pick(tables, lower, upper));
    const b = mul(inline.always(rowDot4(projections + 64, x0, x1, x2, x3)), pick(tables + 3 * TABLE, lower, upper));
    const c = mul(inline.always(rowDot4(projections + 128, x0, x1, x2, x3)), pick(tables + 6 * TABLE, lower, upper));
    v128.store(target + at, inline.always(arrive(vectors, x0, a, b, c, factor)));
    v128.store(target + at, inline.always(arrive(vectors + 48, x1, a, b, c, factor)), 16);
    v128.store(target + at, inline.always(arrive(vectors + 96, x2, a, b, c, factor)), 32);
    v128.store(target + at, inline.always(arrive(vectors + 144, x3, a, b, c, factor)), 48);
  }
}

/** Of `count` vectors from `entries` with every other one from `values`. */
function dot(entries: usize, values: usize, count: usize): v128 {
  let even = splat(0);
  let odd = even;
  const last = entries + (count - 1) * VECTOR;
  for (; entries < last; entries += 2 * VECTOR, values += 4 * VECTOR) {
    even = add(even, mul(v128.load(entries), v128.load(values)));
    odd = add(odd, mul(v128.load(entries, 16), v128.load(values, 32)));
  }
  return entries == last ? add(add(even, odd), mul(v128.load(entries), v128.load(values))) : add(even, odd);
}

function peelAny(segment: Segment, target: usize, first: usize, second: usize): void {
  const states = <usize>segment.states;
  const terms = <usize>segment.terms;
  const products = segment.scratch;
  const along = products + VECTOR;
  const isSymmetric = segment.shape == Shape.Symmetric;
  for (let block = 0; block < segment.blocks; block++) {
    const total = scaledProduct(segment, products, target, first, second, block);
    const lower = v128.load(segment.places + block * VECTOR);
    const upper = upperPlaces(lower);
    for (let term: usize = 0; term < terms; term++) {
      const decay = pick(segment.tables + 3 * term * TABLE, lower, upper);
      const projections = segment.projections + (term + 1) * states * VECTOR;
      v128.store(along + 2 * term * VECTOR, isSymmetric ? decay : mul(decay, dot(projections, products, states)));
    }
    const mean = mul(total, v128.load(segment.projections));
    for (let state: usize = 0; state < states; state++) {
      const x = v128.load(products + 2 * state * VECTOR);
      const vectors = segment.eigenvectors + state * terms * VECTOR;
      const change = isSymmetric ? mul(v128.load(along), sub(x, mean)) : dot(vectors, along, terms);
      v128.store(target + (block * states + state) * VECTOR, f32x4.pmax(add(x, change), splat(0)));
    }
  }
}

export function peelDrawn(segment: Segment, target: i32, first: i32, second: i32, length: f64): void {
  writeTables(segment, length);
  const out = segment.plane(target, 0);
  if (segment.terms == 3) peelFour(segment, out, segment.plane(first, 0), segment.plane(second, 0));
  else peelAny(segment, out, segment.plane(first, 0), segment.plane(second, 0));
}

function evaluate(segment: Segment, row: usize, derivatives: bool): void {
  const stride = blockStride(segment);
  const one = held(splat(1));
  let slopes = splat(0);
  let curves = slopes;
  for (let at: usize = 0, end = <usize>segment.blocks * VECTOR; at < end; at += VECTOR, row += stride) {
    const lower = v128.load(segment.places + at);
    const upper = upperPlaces(lower);
    let change = splat(0), slope = change, curve = change; // prettier-ignore
    for (let cell = row + VECTOR, table = segment.tables; cell < row + stride; cell += VECTOR, table += 3 * TABLE) {
      const coefficient = v128.load(cell);
      change = add(change, mul(coefficient, pick(table, lower, upper)));
      if (!derivatives) continue;
      slope = add(slope, mul(coefficient, pick(table + TABLE, lower, upper)));
      curve = add(curve, mul(coefficient, pick(table + 2 * TABLE, lower, upper)));
    }
    const value = add(v128.load(row), change);
    v128.store(segment.siteValues + at, value);
    if (!derivatives) continue;
    const inverse = f32x4.div(one, value);
    const weight = v128.load(segment.weights + at);
    slope = mul(slope, inverse);
    slopes = add(slopes, mul(weight, slope));
    curves = add(curves, mul(weight, sub(mul(curve, inverse), mul(slope, slope))));
  }
  setDerivatives(sumLanes(slopes), sumLanes(curves));
}

export function drawnBranchLogLikelihood(segment: Segment, profile: i32, length: f64, derivatives: bool): f64 {
  const header = segment.plane(profile, 0);
  writeTables(segment, length);
  if (derivatives) inline.always(evaluate(segment, header + HEADER, true));
  else inline.always(evaluate(segment, header + HEADER, false));
  return load<f64>(header) + sumLogs(segment);
}
