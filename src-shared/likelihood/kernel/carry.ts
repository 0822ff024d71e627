// The pruning step: multiply two slots that meet at a node, and carry the product along a branch.
// The product is first scaled by a power of two, which is exact, so that its states add up to between 1 and 2.
import { EXPONENT_BIAS, real, whole } from './precision';
import { Segment } from './segment';
import { carryTip } from './tips';
import { Layout, writeSymmetric, writeTransitions } from './transitions';
import {
  add,
  addWhole,
  biasedExponent,
  dot4,
  LANES,
  mul,
  powerOfTwo,
  productAt,
  REAL,
  splat,
  splatAt,
  splatWhole,
  VECTOR,
} from './vector';

/** Stores the exponent of a block's result, and gives the factor that goes with it. */
function rescale(total: v128, target: usize, first: usize, second: usize, at: usize): v128 {
  const excess = v128.sub<whole>(biasedExponent(total), splatWhole(EXPONENT_BIAS));
  v128.store(target + at, addWhole(addWhole(v128.load(first + at), v128.load(second + at)), excess));
  return powerOfTwo(v128.sub<whole>(splatWhole(EXPONENT_BIAS), excess));
}

/** Four equally likely states. `single` is a constant at each call, so each case is compiled on its own. */
function carrySymmetricFour(segment: Segment, target: usize, first: usize, second: usize, single: bool): void {
  const stay = v128.load(segment.matrix);
  const change = v128.load(segment.matrix, 16);
  const end = segment.exponents;
  for (let at: usize = 0, exponent = end; at < end; at += 4 * VECTOR, exponent += VECTOR) {
    const a = first + at;
    const b = second + at;
    const x0 = single ? v128.load(a) : mul(v128.load(a), v128.load(b));
    const x1 = single ? v128.load(a, 16) : mul(v128.load(a, 16), v128.load(b, 16));
    const x2 = single ? v128.load(a, 32) : mul(v128.load(a, 32), v128.load(b, 32));
    const x3 = single ? v128.load(a, 48) : mul(v128.load(a, 48), v128.load(b, 48));
    let total = add(add(x0, x1), add(x2, x3));
    let kept = stay;
    if (single) {
      v128.store(target + exponent, v128.load(first + exponent));
    } else {
      const factor = inline.always(rescale(total, target, first, second, exponent));
      kept = mul(kept, factor);
      total = mul(total, factor);
    }
    const gained = mul(change, total);
    const out = target + at;
    v128.store(out, add(mul(kept, x0), gained));
    v128.store(out, add(mul(kept, x1), gained), 16);
    v128.store(out, add(mul(kept, x2), gained), 32);
    v128.store(out, add(mul(kept, x3), gained), 48);
  }
}

/** Four states, two blocks at a time, so that each entry of the matrix is loaded half as often. */
function carryFour(segment: Segment, target: usize, first: usize, second: usize, single: bool): void {
  const matrix = segment.matrix;
  const end = segment.exponents;
  for (let at: usize = 0, exponent = end; at < end; at += 8 * VECTOR, exponent += 2 * VECTOR) {
    const a = first + at;
    const b = second + at;
    let x0 = single ? v128.load(a) : mul(v128.load(a), v128.load(b));
    let x1 = single ? v128.load(a, 16) : mul(v128.load(a, 16), v128.load(b, 16));
    let x2 = single ? v128.load(a, 32) : mul(v128.load(a, 32), v128.load(b, 32));
    let x3 = single ? v128.load(a, 48) : mul(v128.load(a, 48), v128.load(b, 48));
    let y0 = single ? v128.load(a, 64) : mul(v128.load(a, 64), v128.load(b, 64));
    let y1 = single ? v128.load(a, 80) : mul(v128.load(a, 80), v128.load(b, 80));
    let y2 = single ? v128.load(a, 96) : mul(v128.load(a, 96), v128.load(b, 96));
    let y3 = single ? v128.load(a, 112) : mul(v128.load(a, 112), v128.load(b, 112));
    if (single) {
      v128.store(target + exponent, v128.load(first + exponent));
      v128.store(target + exponent, v128.load(first + exponent, 16), 16);
    } else {
      let factor = inline.always(rescale(add(add(x0, x1), add(x2, x3)), target, first, second, exponent));
      x0 = mul(x0, factor);
      x1 = mul(x1, factor);
      x2 = mul(x2, factor);
      x3 = mul(x3, factor);
      factor = inline.always(rescale(add(add(y0, y1), add(y2, y3)), target, first, second, exponent + VECTOR));
      y0 = mul(y0, factor);
      y1 = mul(y1, factor);
      y2 = mul(y2, factor);
      y3 = mul(y3, factor);
    }
    const out = target + at;
    inline.always(storeRow(out, matrix, x0, x1, x2, x3, y0, y1, y2, y3));
    inline.always(storeRow(out + 16, matrix + 64, x0, x1, x2, x3, y0, y1, y2, y3));
    inline.always(storeRow(out + 32, matrix + 128, x0, x1, x2, x3, y0, y1, y2, y3));
    inline.always(storeRow(out + 48, matrix + 192, x0, x1, x2, x3, y0, y1, y2, y3));
  }
}

function storeRow(
  out: usize,
  row: usize,
  x0: v128,
  x1: v128,
  x2: v128,
  x3: v128,
  y0: v128,
  y1: v128,
  y2: v128,
  y3: v128,
): void {
  const p0 = v128.load(row);
  const p1 = v128.load(row, 16);
  const p2 = v128.load(row, 32);
  const p3 = v128.load(row, 48);
  v128.store(out, inline.always(dot4(p0, p1, p2, p3, x0, x1, x2, x3)));
  v128.store(out, inline.always(dot4(p0, p1, p2, p3, y0, y1, y2, y3)), 64);
}

/** Writes one block's scaled product to every other vector from `out`, and gives its sum. */
function scaledProduct(segment: Segment, out: usize, target: usize, first: usize, second: usize, block: i32): v128 {
  const states = <usize>segment.states;
  const at = block * states * VECTOR;
  let total = splat(0);
  for (let state: usize = 0; state < states; state++) {
    const product = productAt(first + at, second + at, state);
    v128.store(out + 2 * state * VECTOR, product);
    total = add(total, product);
  }
  const factor = rescale(total, target, first, second, segment.exponents + block * VECTOR);
  for (let cell = out; cell < out + 2 * states * VECTOR; cell += 2 * VECTOR)
    v128.store(cell, mul(v128.load(cell), factor));
  return mul(total, factor);
}

function carrySymmetric(segment: Segment, target: usize, first: usize, second: usize): void {
  const states = <usize>segment.states;
  const stay = v128.load(segment.matrix);
  for (let block = 0; block < segment.blocks; block++) {
    const gained = mul(
      v128.load(segment.matrix, 16),
      scaledProduct(segment, segment.scratch, target, first, second, block),
    );
    for (let state: usize = 0; state < states; state++) {
      const kept = mul(stay, v128.load(segment.scratch + 2 * state * VECTOR));
      v128.store(target + (block * states + state) * VECTOR, add(kept, gained));
    }
  }
}

/** Stores a state's results for two neighbouring blocks, unless the state only pads the matrix. */
function storePair(out: usize, blockBytes: usize, state: usize, left: v128, right: v128): void {
  if (state * VECTOR >= blockBytes) return;
  v128.store(out + state * VECTOR, left);
  v128.store(out + state * VECTOR + blockBytes, right);
}

/** Any number of states. Four rows by two blocks at a time keep the multipliers busy with few loads. */
function carryGeneral(segment: Segment, target: usize, first: usize, second: usize): void {
  const states = <usize>segment.states;
  const blockBytes = states * VECTOR;
  const products = segment.scratch;
  for (let block = 0; block < segment.blocks; block += 2) {
    scaledProduct(segment, products, target, first, second, block);
    scaledProduct(segment, products + VECTOR, target, first, second, block + 1);
    const out = target + block * blockBytes;
    let entry = segment.matrix;
    for (let row: usize = 0; row < states; row += 4) {
      let a0 = splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0; // prettier-ignore
      for (let cell = products; cell < products + 2 * blockBytes; cell += 2 * VECTOR, entry += 4 * REAL) {
        const a = v128.load(cell);
        const b = v128.load(cell, 16);
        let probability = splatAt(entry);
        a0 = add(a0, mul(probability, a));
        b0 = add(b0, mul(probability, b));
        probability = v128.load_splat<real>(entry, REAL);
        a1 = add(a1, mul(probability, a));
        b1 = add(b1, mul(probability, b));
        probability = v128.load_splat<real>(entry, 2 * REAL);
        a2 = add(a2, mul(probability, a));
        b2 = add(b2, mul(probability, b));
        probability = v128.load_splat<real>(entry, 3 * REAL);
        a3 = add(a3, mul(probability, a));
        b3 = add(b3, mul(probability, b));
      }
      storePair(out, blockBytes, row, a0, b0);
      storePair(out, blockBytes, row + 1, a1, b1);
      storePair(out, blockBytes, row + 2, a2, b2);
      storePair(out, blockBytes, row + 3, a3, b3);
    }
  }
}

export function carry(segment: Segment, targetSlot: i32, firstSlot: i32, secondSlot: i32, length: f64): void {
  const single = secondSlot == segment.tips - 1;
  const four = segment.states == 4;
  const looksUp = single && firstSlot < segment.tips && LANES == 4 && segment.states % 4 == 0;
  for (let category = 0; category < segment.categories; category++) {
    const span = length * segment.rate(category);
    const target = segment.plane(targetSlot, category);
    const first = segment.plane(firstSlot, category);
    const second = segment.plane(secondSlot, category);
    if (segment.symmetric) {
      writeSymmetric(segment, span);
      if (!four) carrySymmetric(segment, target, first, second);
      else if (single) inline.always(carrySymmetricFour(segment, target, first, second, true));
      else inline.always(carrySymmetricFour(segment, target, first, second, false));
    } else if (looksUp) {
      writeTransitions(segment, span, Layout.Columns);
      carryTip(segment, target, firstSlot);
    } else {
      writeTransitions(segment, span, four ? Layout.Splatted : Layout.Tiled);
      if (!four) carryGeneral(segment, target, first, second);
      else if (single) inline.always(carryFour(segment, target, first, second, true));
      else inline.always(carryFour(segment, target, first, second, false));
    }
  }
}
