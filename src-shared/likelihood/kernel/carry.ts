// The pruning step: multiply two slots that meet at a node, and carry the product along a branch.
// The product is first scaled by a power of two, which is exact, so that its states add up to between 1 and 2.
import { EXPONENT_BIAS, real, whole } from './precision';
import { Segment } from './segment';
import {
  add,
  addWhole,
  biasedExponent,
  mul,
  powerOfTwo,
  productAt,
  REAL,
  rowDot4,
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

/** Four states. The flags are constants at each call, so each combination is compiled on its own. */
function carryFour(
  segment: Segment,
  target: usize,
  first: usize,
  second: usize,
  symmetric: bool,
  single: bool,
): void {
  const matrix = segment.matrix;
  const stay = v128.load(matrix);
  const change = v128.load(matrix, 16);
  const end = segment.exponents;
  for (let at: usize = 0, exponent = end; at < end; at += 4 * VECTOR, exponent += VECTOR) {
    const a = first + at;
    const b = second + at;
    const x0 = single ? v128.load(a) : mul(v128.load(a), v128.load(b));
    const x1 = single ? v128.load(a, 16) : mul(v128.load(a, 16), v128.load(b, 16));
    const x2 = single ? v128.load(a, 32) : mul(v128.load(a, 32), v128.load(b, 32));
    const x3 = single ? v128.load(a, 48) : mul(v128.load(a, 48), v128.load(b, 48));
    const total = add(add(x0, x1), add(x2, x3));
    let factor = splat(1);
    if (single) v128.store(target + exponent, v128.load(first + exponent));
    else factor = inline.always(rescale(total, target, first, second, exponent));
    const out = target + at;
    if (symmetric) {
      const kept = single ? stay : mul(stay, factor);
      const gained = mul(change, single ? total : mul(total, factor));
      v128.store(out, add(mul(kept, x0), gained));
      v128.store(out, add(mul(kept, x1), gained), 16);
      v128.store(out, add(mul(kept, x2), gained), 32);
      v128.store(out, add(mul(kept, x3), gained), 48);
    } else {
      const y0 = single ? x0 : mul(x0, factor);
      const y1 = single ? x1 : mul(x1, factor);
      const y2 = single ? x2 : mul(x2, factor);
      const y3 = single ? x3 : mul(x3, factor);
      v128.store(out, inline.always(rowDot4(matrix, y0, y1, y2, y3)));
      v128.store(out, inline.always(rowDot4(matrix + 64, y0, y1, y2, y3)), 16);
      v128.store(out, inline.always(rowDot4(matrix + 128, y0, y1, y2, y3)), 32);
      v128.store(out, inline.always(rowDot4(matrix + 192, y0, y1, y2, y3)), 48);
    }
  }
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
  for (let cell = out; cell < out + 2 * states * VECTOR; cell += 2 * VECTOR) v128.store(cell, mul(v128.load(cell), factor));
  return mul(total, factor);
}

function carrySymmetric(segment: Segment, target: usize, first: usize, second: usize): void {
  const states = <usize>segment.states;
  const stay = v128.load(segment.matrix);
  for (let block = 0; block < segment.blocks; block++) {
    const gained = mul(v128.load(segment.matrix, 16), scaledProduct(segment, segment.scratch, target, first, second, block));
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

/** Writes the transition probabilities in the layout that the segment's loop reads. */
function writeTransitions(segment: Segment, length: f64): void {
  const states = segment.states;
  if (segment.symmetric) {
    const decay = Math.expm1(segment.eigenvalue(0) * length);
    v128.store(segment.matrix, splat(1 + decay));
    v128.store(segment.matrix, splat(-decay / states), 16);
    return;
  }
  const decays = segment.scratch;
  const row = decays + states * 8;
  for (let term = 0; term < segment.terms; term++) store<f64>(decays + term * 8, Math.expm1(segment.eigenvalue(term) * length));
  for (let from = 0; from < states; from++) {
    for (let to = 0; to < states; to += 2) v128.store(row + to * 8, f64x2.splat(0));
    for (let term = 0; term < segment.terms; term++) {
      const vector = segment.eigenvector(term);
      const factor = f64x2.splat(load<f64>(decays + term * 8) * load<f64>(vector + from * 8));
      for (let at: usize = 0; at < <usize>states * 8; at += 16) {
        v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.mul(factor, v128.load(vector + at))));
      }
    }
    for (let to = 0; to < states; to++) {
      const probability = max(0, load<f64>(row + to * 8) * segment.frequency(to) + <f64>(from == to));
      if (states == 4) v128.store(segment.matrix + (4 * from + to) * VECTOR, splat(probability));
      else store<real>(segment.matrix + ((from & ~3) * states + 4 * to + (from & 3)) * REAL, <real>probability);
    }
  }
}

export function carry(segment: Segment, targetSlot: i32, firstSlot: i32, secondSlot: i32, length: f64): void {
  const single = secondSlot == segment.tips - 1;
  for (let category = 0; category < segment.categories; category++) {
    writeTransitions(segment, length * segment.rate(category));
    const target = segment.plane(targetSlot, category);
    const first = segment.plane(firstSlot, category);
    const second = segment.plane(secondSlot, category);
    if (segment.states != 4) {
      if (segment.symmetric) carrySymmetric(segment, target, first, second);
      else carryGeneral(segment, target, first, second);
    } else if (segment.symmetric) {
      if (single) inline.always(carryFour(segment, target, first, second, true, true));
      else inline.always(carryFour(segment, target, first, second, true, false));
    } else if (single) inline.always(carryFour(segment, target, first, second, false, true));
    else inline.always(carryFour(segment, target, first, second, false, false));
  }
}
