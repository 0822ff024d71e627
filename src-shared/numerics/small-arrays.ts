/**
 * Typed arrays that are quick to make. One with memory of its own takes half a microsecond, which on a small tree is
 * more than filling it does. These are cut from a shared block, as Node's small buffers are. So each keeps its whole
 * block alive, and its `buffer` must never be transferred or read directly.
 */
const BLOCK_BYTES = 16_384;
const MOST_SHARED_BYTES = BLOCK_BYTES / 8;

let block = new ArrayBuffer(BLOCK_BYTES);
let used = 0;

/** Gives the offset in `block`, which it may first replace. */
function take(bytes: number): number {
  if (used + bytes > BLOCK_BYTES) [block, used] = [new ArrayBuffer(BLOCK_BYTES), 0];
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

/** Filled with 0. */
export function floats(length: number): Float64Array {
  if (8 * length > MOST_SHARED_BYTES) return new Float64Array(length);
  const offset = take(8 * length);
  return new Float64Array(block, offset, length);
}

/** Filled with 0. */
export function integers(length: number): Int32Array {
  if (4 * length > MOST_SHARED_BYTES) return new Int32Array(length);
  const offset = take(4 * length);
  return new Int32Array(block, offset, length);
}

export function copyOf(values: Float64Array, from = 0, to = values.length): Float64Array {
  const copy = floats(to - from);
  for (let index = from; index < to; index++) copy[index - from] = values[index];
  return copy;
}
