// Fitch parsimony on 128 sites at a time. A set is a row of bits for each state; sets lie one after another.
import { graftingCostOfFours, joinFours } from './parsimony-four';
import { VECTOR } from './vector';

let sets: usize = 0;
let rowBytes: usize = 0;
let setBytes: usize = 0;

/** Gives the address of the first set. */
export function allocateSets(count: i32, states: i32, words: i32): usize {
  rowBytes = <usize>words * 4;
  setBytes = rowBytes * states;
  return (sets = heap.alloc(setBytes * count));
}

/** The states that two sets share, or else all of both. */
export function joinSets(target: i32, first: i32, second: i32): void {
  const out = sets + setBytes * target;
  const a = sets + setBytes * first;
  const b = sets + setBytes * second;
  if (setBytes === 4 * rowBytes) return joinFours(out, a, b, rowBytes);
  for (let column: usize = 0; column < rowBytes; column += VECTOR) {
    let shared = i32x4.splat(0);
    for (let at = column; at < setBytes; at += rowBytes)
      shared = v128.or(shared, v128.and(v128.load(a + at), v128.load(b + at)));
    for (let at = column; at < setBytes; at += rowBytes) {
      const left = v128.load(a + at);
      const right = v128.load(b + at);
      v128.store(out + at, v128.bitselect(v128.and(left, right), v128.or(left, right), shared));
    }
  }
}

/** How many sites need one more change when the set `moved` is attached to the branch between two others. */
export function graftingCost(first: i32, second: i32, moved: i32): i32 {
  const a = sets + setBytes * first;
  const b = sets + setBytes * second;
  const c = sets + setBytes * moved;
  if (setBytes === 4 * rowBytes) return graftingCostOfFours(a, b, c, rowBytes);
  let cost: i64 = 0;
  for (let column: usize = 0; column < rowBytes; column += VECTOR) {
    let shared = i32x4.splat(0);
    let inBoth = shared;
    let inEither = shared;
    for (let at = column; at < setBytes; at += rowBytes) {
      const both = v128.and(v128.load(a + at), v128.load(b + at));
      shared = v128.or(shared, both);
      inBoth = v128.or(inBoth, v128.and(both, v128.load(c + at)));
      inEither = v128.or(inEither, v128.and(v128.or(v128.load(a + at), v128.load(b + at)), v128.load(c + at)));
    }
    const changes = v128.not(v128.bitselect(inBoth, inEither, shared));
    cost += popcnt(i64x2.extract_lane(changes, 0)) + popcnt(i64x2.extract_lane(changes, 1));
  }
  return <i32>cost;
}
