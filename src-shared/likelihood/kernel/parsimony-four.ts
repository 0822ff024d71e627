// The operations of `parsimony.ts` for four states, without a loop over them. Rows are `row` bytes apart.
import { VECTOR } from './vector';

function unionOf(first: v128, second: v128, third: v128, fourth: v128): v128 {
  return v128.or(v128.or(first, second), v128.or(third, fourth));
}

function inBoth(a: usize, b: usize, at: usize): v128 {
  return v128.and(v128.load(a + at), v128.load(b + at));
}

/** The sites of a column at which two sets share any state. */
function sharedSites(a: usize, b: usize, at: usize, row: usize): v128 {
  return unionOf(inBoth(a, b, at), inBoth(a, b, at + row), inBoth(a, b, at + 2 * row), inBoth(a, b, at + 3 * row));
}

/** Of one state. */
function joined(a: usize, b: usize, at: usize, shared: v128): v128 {
  return v128.or(inBoth(a, b, at), v128.andnot(v128.or(v128.load(a + at), v128.load(b + at)), shared));
}

export function joinFours(out: usize, a: usize, b: usize, row: usize): void {
  for (let at: usize = 0; at < row; at += VECTOR) {
    const shared = sharedSites(a, b, at, row);
    v128.store(out + at, joined(a, b, at, shared));
    v128.store(out + at + row, joined(a, b, at + row, shared));
    v128.store(out + at + 2 * row, joined(a, b, at + 2 * row, shared));
    v128.store(out + at + 3 * row, joined(a, b, at + 3 * row, shared));
  }
}

export function graftingCostOfFours(a: usize, b: usize, moved: usize, row: usize): i32 {
  let cost: i64 = 0;
  for (let at: usize = 0; at < row; at += VECTOR) {
    const shared = sharedSites(a, b, at, row);
    const met = unionOf(
      v128.and(joined(a, b, at, shared), v128.load(moved + at)),
      v128.and(joined(a, b, at + row, shared), v128.load(moved + at + row)),
      v128.and(joined(a, b, at + 2 * row, shared), v128.load(moved + at + 2 * row)),
      v128.and(joined(a, b, at + 3 * row, shared), v128.load(moved + at + 3 * row)),
    );
    cost += 128 - popcnt(i64x2.extract_lane(met, 0)) - popcnt(i64x2.extract_lane(met, 1));
  }
  return <i32>cost;
}
