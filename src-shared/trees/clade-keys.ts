/** Short keys of a tree's clades, for uses that a rare clash of two does not harm. */
import { integers } from '../numerics/small-arrays';
import { taxonKeyLow } from './hash-table';
import type { Tree } from './tree';

/** By node: the lower half of the key of the tips below it. */
export function cladeKeys({ parent, tipCount }: Tree): Int32Array {
  const keys = integers(parent.length);
  for (let node = 0; node < parent.length - 1; node++) {
    if (node < tipCount) keys[node] = taxonKeyLow(node);
    keys[parent[node]] ^= keys[node];
  }
  return keys;
}
