// The log-likelihood of up to three buffers that meet at a node.
import { Segment } from './segment';
import { alignCategories, sumLogs } from './sites';
import { add, mul, productAt, rowDot4, splat, VECTOR } from './vector';

function product(a: usize, b: usize, c: usize, state: usize, pair: bool): v128 {
  return pair ? productAt(a, b, state) : mul(productAt(a, b, state), v128.load(c + state * VECTOR));
}

/** `four` unrolls the states, and `pair` leaves out the third buffer. */
function addCategory(
  segment: Segment,
  out: usize,
  a: usize,
  b: usize,
  c: usize,
  scale: usize,
  four: bool,
  pair: bool,
): void {
  const frequencies = segment.projections;
  const states: usize = four ? 4 : segment.states;
  const end = out + segment.blocks * VECTOR;
  for (let at: usize = 0; out < end; out += VECTOR, scale += VECTOR, at += states * VECTOR) {
    let total = splat(0);
    if (four) {
      const x0 = inline.always(product(a + at, b + at, c + at, 0, pair));
      const x1 = inline.always(product(a + at, b + at, c + at, 1, pair));
      const x2 = inline.always(product(a + at, b + at, c + at, 2, pair));
      const x3 = inline.always(product(a + at, b + at, c + at, 3, pair));
      total = inline.always(rowDot4(frequencies, x0, x1, x2, x3));
    } else {
      for (let state: usize = 0; state < states; state++) {
        const x = inline.always(product(a + at, b + at, c + at, state, pair));
        total = add(total, mul(x, v128.load(frequencies + state * VECTOR)));
      }
    }
    v128.store(out, add(v128.load(out), mul(total, v128.load(scale))));
  }
}

export function nodeLogLikelihood(segment: Segment, first: i32, second: i32, third: i32): f64 {
  const nothing = segment.tips - 1;
  const values = segment.siteValues;
  const logScale = alignCategories(segment, first, second, third, nothing, values, VECTOR);
  for (let category = 0; category < segment.categories; category++) {
    const a = segment.plane(first, category);
    const b = segment.plane(second, category);
    const c = segment.plane(third, category);
    const scales = segment.scales + category * segment.blocks * VECTOR;
    if (segment.states != 4) inline.always(addCategory(segment, values, a, b, c, scales, false, false));
    else if (third == nothing) inline.always(addCategory(segment, values, a, b, c, scales, true, true));
    else inline.always(addCategory(segment, values, a, b, c, scales, true, false));
  }
  return logScale + sumLogs(segment);
}

/** Gives the address of what each category adds to each pattern's probability at a node, and then the invariant sites. */
export function weighCategories(segment: Segment, first: i32, second: i32, third: i32): usize {
  const row = <usize>segment.blocks * VECTOR;
  const out = segment.categoryValues;
  memory.fill(out, 0, segment.categories * row);
  alignCategories(segment, first, second, third, segment.tips - 1, out + segment.categories * row, VECTOR);
  for (let category = 0; category < segment.categories; category++) {
    const a = segment.plane(first, category);
    const b = segment.plane(second, category);
    const c = segment.plane(third, category);
    addCategory(segment, out + category * row, a, b, c, segment.scales + category * row, false, false);
  }
  return out;
}
