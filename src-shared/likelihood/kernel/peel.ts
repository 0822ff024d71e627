// The pruning step: multiply two buffers that meet at a node, and propagate the product along a branch.
import { peelFour, peelSymmetricFour, peelSymmetricTip, peelTamuraNei, peelTamuraNeiTip } from './peel-four';
import { real } from './precision';
import { heldBias, rescale } from './rescale';
import { Segment } from './segment';
import { Shape } from './shape';
import { peelTip } from './tips';
import { Layout, writeSymmetric, writeTamuraNei, writeTransitions } from './transitions';
import { add, LANES, mul, productAt, REAL, splat, splatAt, VECTOR } from './vector';

/** Writes one block's scaled product to every other vector from `out`, and gives its sum. */
export function scaledProduct(
  segment: Segment,
  out: usize,
  target: usize,
  first: usize,
  second: usize,
  block: i32,
): v128 {
  const states = <usize>segment.states;
  const at = block * states * VECTOR;
  let total = splat(0);
  for (let state: usize = 0; state < states; state++) {
    const product = productAt(first + at, second + at, state);
    v128.store(out + 2 * state * VECTOR, product);
    total = add(total, product);
  }
  const factor = rescale(total, heldBias(), target, first, second, segment.exponents + block * VECTOR);
  for (let cell = out; cell < out + 2 * states * VECTOR; cell += 2 * VECTOR)
    v128.store(cell, mul(v128.load(cell), factor));
  return mul(total, factor);
}

function peelSymmetricTwo(segment: Segment, target: usize, first: usize, second: usize): void {
  const stay = v128.load(segment.matrix);
  const change = v128.load(segment.matrix, 16);
  const bias = heldBias();
  const end = segment.exponents;
  for (let at: usize = 0, exponent = end; at < end; at += 2 * VECTOR, exponent += VECTOR) {
    const x0 = productAt(first + at, second + at, 0);
    const x1 = productAt(first + at, second + at, 1);
    const total = add(x0, x1);
    const factor = inline.always(rescale(total, bias, target, first, second, exponent));
    const kept = mul(stay, factor);
    const gained = mul(change, mul(total, factor));
    v128.store(target + at, add(mul(kept, x0), gained));
    v128.store(target + at, add(mul(kept, x1), gained), 16);
  }
}

function peelSymmetric(segment: Segment, target: usize, first: usize, second: usize): void {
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
function peelGeneral(segment: Segment, target: usize, first: usize, second: usize): void {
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

export function peel(segment: Segment, targetBuffer: i32, firstBuffer: i32, secondBuffer: i32, length: f64): void {
  const isTip = firstBuffer < segment.tips && secondBuffer == segment.tips - 1;
  const four = segment.states == 4;
  for (let category = 0; category < segment.categories; category++) {
    const span = length * segment.rate(category);
    const target = segment.plane(targetBuffer, category);
    const first = segment.plane(firstBuffer, category);
    const second = segment.plane(secondBuffer, category);
    if (segment.shape == Shape.Symmetric) {
      writeSymmetric(segment, span);
      if (segment.states == 2) peelSymmetricTwo(segment, target, first, second);
      else if (!four) peelSymmetric(segment, target, first, second);
      else if (isTip) peelSymmetricTip(segment, target, first);
      else peelSymmetricFour(segment, target, first, second);
    } else if (segment.shape == Shape.TamuraNei) {
      writeTamuraNei(segment, span);
      if (isTip) peelTamuraNeiTip(segment, target, first);
      else peelTamuraNei(segment, target, first, second);
    } else if (isTip && LANES == 4 && segment.states % 4 == 0) {
      peelTip(segment, target, firstBuffer, span);
    } else {
      writeTransitions(segment, span, four ? Layout.Splatted : Layout.Tiled);
      if (four) peelFour(segment, target, first, second);
      else peelGeneral(segment, target, first, second);
    }
  }
}
