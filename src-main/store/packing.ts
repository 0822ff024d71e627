/**
 * Plain data as bytes, exactly: NaN, −0, maps, shared references and typed arrays all survive. V8's own serialiser
 * would do as much, but an older Node cannot read what a newer Electron writes.
 *
 * The bytes are a SHA-1 digest of the rest, the length of a text, that text (in devalue's format), and the contents
 * of the typed arrays that it refers to. Numbers are little-endian, as on every platform that Coppice runs on.
 */
import { parse, stringify } from 'devalue';
import { createHash } from 'node:crypto';

const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigUint64Array,
  BigInt64Array,
];
const DIGEST_BYTES = 20;
const HEADER_BYTES = DIGEST_BYTES + 4;
/** SQLite limits a value's size, and copies each one whole. */
export const PART_BYTES = 1 << 23;

export function bytesOf(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/** A buffer that holds these bytes alone, and so is aligned for any typed array. It is a copy only if it must be. */
export function ownBuffer(bytes: Uint8Array): ArrayBuffer {
  const { buffer } = bytes;
  return buffer instanceof ArrayBuffer && bytes.byteLength === buffer.byteLength
    ? buffer
    : new Uint8Array(bytes).buffer;
}

export function* partsOf(bytes: Uint8Array): Generator<[position: number, part: Uint8Array]> {
  for (let start = 0; start < bytes.length; start += PART_BYTES)
    yield [start, bytes.subarray(start, start + PART_BYTES)];
}

export function pack(value: unknown): Buffer {
  const arrays: Buffer[] = [];
  let end = 0;
  const text = stringify(value, {
    Numbers: (item: unknown) => {
      if (!ArrayBuffer.isView(item)) return undefined;
      const type = ARRAY_TYPES.find((candidate) => item instanceof candidate);
      if (!type) return undefined;
      arrays.push(bytesOf(item));
      return `${type.name} ${end} ${(end += item.byteLength)}`;
    },
  });
  const bytes = Buffer.concat([Buffer.alloc(HEADER_BYTES), Buffer.from(text), ...arrays]);
  bytes.writeUInt32LE(Buffer.byteLength(text), DIGEST_BYTES);
  digestOf(bytes).copy(bytes);
  return bytes;
}

/** Throws if the bytes are not what `pack` wrote. */
export function unpack(packed: Uint8Array): unknown {
  const bytes = bytesOf(packed);
  if (!digestOf(bytes).equals(bytes.subarray(0, DIGEST_BYTES))) throw new Error('its checksum does not match');
  const textEnd = HEADER_BYTES + bytes.readUInt32LE(DIGEST_BYTES);
  const arrays = bytes.subarray(textEnd);
  let unread = arrays.length;
  return parse(bytes.toString('utf8', HEADER_BYTES, textEnd), {
    Numbers: (reference: unknown) => {
      const [name, start, end] = String(reference).split(' ');
      const type = ARRAY_TYPES.find((candidate) => candidate.name === name);
      const contents = arrays.subarray(Number(start), Number(end));
      // Overlapping references could make a small file fill the memory.
      unread -= contents.length;
      if (!type || unread < 0) throw new Error('an array is not where it should be');
      return new type(ownBuffer(contents));
    },
  });
}

function digestOf(bytes: Buffer): Buffer {
  return createHash('sha1').update(bytes.subarray(DIGEST_BYTES)).digest();
}
