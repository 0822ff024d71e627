// The operations of `parsimony.ts` for four states, where a column of a set stays in registers. Rows are `row` bytes apart.
import { VECTOR } from './vector';

function unionOf(first: v128, second: v128, third: v128, fourth: v128): v128 {
  return v128.or(v128.or(first, second), v128.or(third, fourth));
}

/** Of one state. `shared` has the sites at which the two sets share any. */
function joined(left: v128, right: v128, shared: v128): v128 {
  return v128.or(v128.and(left, right), v128.andnot(v128.or(left, right), shared));
}

export function joinFours(out: usize, a: usize, b: usize, row: usize): void {
  for (let at: usize = 0; at < row; at += VECTOR) {
    const a0 = v128.load(a + at);
    const a1 = v128.load(a + at + row);
    const a2 = v128.load(a + at + 2 * row);
    const a3 = v128.load(a + at + 3 * row);
    const b0 = v128.load(b + at);
    const b1 = v128.load(b + at + row);
    const b2 = v128.load(b + at + 2 * row);
    const b3 = v128.load(b + at + 3 * row);
    const shared = unionOf(v128.and(a0, b0), v128.and(a1, b1), v128.and(a2, b2), v128.and(a3, b3));
    v128.store(out + at, joined(a0, b0, shared));
    v128.store(out + at + row, joined(a1, b1, shared));
    v128.store(out + at + 2 * row, joined(a2, b2, shared));
    v128.store(out + at + 3 * row, joined(a3, b3, shared));
  }
}

export function graftingCostOfFours(a: usize, b: usize, moved: usize, row: usize): i32 {
  let cost: i64 = 0;
  for (let at: usize = 0; at < row; at += VECTOR) {
    const a0 = v128.load(a + at);
    const a1 = v128.load(a + at + row);
    const a2 = v128.load(a + at + 2 * row);
    const a3 = v128.load(a + at + 3 * row);
    const b0 = v128.load(b + at);
    const b1 = v128.load(b + at + row);
    const b2 = v128.load(b + at + 2 * row);
    const b3 = v128.load(b + at + 3 * row);
    const shared = unionOf(v128.and(a0, b0), v128.and(a1, b1), v128.and(a2, b2), v128.and(a3, b3));
    const met = unionOf(
      v128.and(joined(a0, b0, shared), v128.load(moved + at)),
      v128.and(joined(a1, b1, shared), v128.load(moved + at + row)),
      v128.and(joined(a2, b2, shared), v128.load(moved + at + 2 * row)),
      v128.and(joined(a3, b3, shared), v128.load(moved + at + 3 * row)),
    );
    cost += 128 - popcnt(i64x2.extract_lane(met, 0)) - popcnt(i64x2.extract_lane(met, 1));
  }
  return <i32>cost;
}
