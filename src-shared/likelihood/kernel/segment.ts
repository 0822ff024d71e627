// A segment is a set of site patterns that share a process, and the memory that belongs to it.
//
// A buffer holds partial likelihoods: for each segment, a plane per rate category. A plane holds, for each block of
// LANES patterns, a vector per state; then, for each block, a vector of base-2 exponents. Every pattern of every
// category has its own exponent, so no category underflows beside another, however large the tree.
// The first buffers are the tips, with one plane for all categories; the last of those is a tip with no data.
import { real, whole } from './precision';
import { Shape } from './shape';
import { LANES, REAL, splat, VECTOR } from './vector';

/** An alignment has at most 256 symbols, among them its states and missing data. */
const MOST_CODES: i32 = 256;

/** The bytes of a table that has a number for each category that can be drawn. */
export const TABLE: usize = 32;

let bufferBytes: usize = 0;
let firstBuffer: usize = 0;

/** Zeroed, and aligned to a cache line. */
function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 64) + 63) & ~63;
}

@unmanaged
export class Segment {
  states: i32;
  /** Of a buffer, which has one where they are drawn, and of the process. */
  categories: i32;
  processCategories: i32;
  tips: i32;
  /** Always even; the patterns that fill the last blocks have no data. */
  blocks: i32;
  /** The leading blocks, in which some pattern stands for several sites. */
  heavyBlocks: i32;
  /** Offsets of the exponents in a plane, of the next plane, and of this segment in a buffer. */
  exponents: usize;
  planeBytes: usize;
  offset: usize;
  tipPlanes: usize;
  /** By pattern: its number of sites as a real and as a whole number, and the states that all tips allow. */
  weights: usize;
  counts: usize;
  commonStates: usize;
  /** A byte for each tip and pattern, which indexes the distinct sets of states. Single states come first. */
  codes: usize;
  codeMasks: usize;
  codeCount: i32;

  shape: Shape;
  /** The distinct non-zero eigenvalues that are kept: 1 if symmetric, else states − 1. */
  terms: i32;
  invariant: f64;
  /** Doubles written by the caller: the categories' rates and shares, frequencies, eigenvalues, then eigenvectors. */
  process: usize;
  /** Vectors: the frequencies, then each eigenvector times the frequencies. */
  projections: usize;
  /** Vectors: each category's share of all sites. */
  shares: usize;
  /** By pattern, its probability among invariant sites times their proportion. */
  invariants: usize;

  /** Where the categories are drawn: each pattern's place in a table, and vectors of each state's entry in each eigenvector. */
  places: usize;
  eigenvectors: usize;

  /** Working space. */
  tables: usize;
  matrix: usize;
  scratch: usize;
  scales: usize;
  siteValues: usize;
  siteExponents: usize;
  categoryValues: usize;

  plane(buffer: i32, category: i32): usize {
    if (buffer < this.tips) return this.tipPlanes + <usize>buffer * this.planeBytes;
    return firstBuffer + <usize>(buffer - this.tips) * bufferBytes + this.offset + <usize>category * this.planeBytes;
  }

  rate(category: i32): f64 {
    return load<f64>(this.process + <usize>category * 8);
  }

  share(category: i32): f64 {
    return this.rate(this.processCategories + category);
  }

  frequency(state: i32): f64 {
    return this.share(this.processCategories + state);
  }

  eigenvalue(term: i32): f64 {
    return this.frequency(this.states + term);
  }

  eigenvector(term: i32): usize {
    return this.process + <usize>(2 * this.processCategories + this.states * (2 + term)) * 8;
  }
}

export function addSegment(states: i32, processCategories: i32, patterns: i32, tips: i32, isDrawn: bool): Segment {
  const categories = isDrawn ? 1 : processCategories;
  const segment = changetype<Segment>(allocate(offsetof<Segment>()));
  const blocks = ((patterns + 2 * LANES - 1) / (2 * LANES)) * 2;
  const row = <usize>blocks * VECTOR;
  segment.states = states;
  segment.categories = categories;
  segment.processCategories = processCategories;
  segment.tips = tips + 1;
  segment.blocks = blocks;
  segment.exponents = row * states;
  segment.planeBytes = (segment.exponents + row + 63) & ~63;
  segment.offset = bufferBytes;
  bufferBytes += segment.planeBytes * categories;

  segment.tipPlanes = allocate(segment.planeBytes * segment.tips);
  segment.weights = allocate(row);
  segment.counts = allocate(row);
  segment.commonStates = allocate(blocks * LANES * 4);
  segment.codes = allocate(blocks * LANES * segment.tips);
  segment.codeMasks = allocate(MOST_CODES * 4);
  segment.process = allocate((2 * processCategories + states * (states + 2)) * 8);
  segment.projections = allocate(states * states * VECTOR);
  segment.shares = allocate(categories * VECTOR);
  segment.invariants = allocate(row);
  segment.matrix = allocate((states + 3) * max(MOST_CODES / 4, 3 * categories) * VECTOR);
  segment.scratch = allocate(2 * (states + 3) * VECTOR);
  segment.scales = allocate(row * categories);
  segment.siteValues = allocate(row);
  segment.siteExponents = allocate(row);
  segment.categoryValues = allocate(row * (categories + 1));
  if (isDrawn) {
    segment.places = allocate(row);
    segment.eigenvectors = allocate(states * states * VECTOR);
    segment.tables = allocate(3 * states * TABLE);
  }

  for (let state = 0; state < states; state++) codeOf(segment, 1 << state);
  memory.fill(segment.commonStates, 0xff, blocks * LANES * 4);
  for (let pattern = 0; pattern < blocks * LANES; pattern++) {
    setWeight(segment, pattern, 1);
    if (isDrawn) setCategory(segment, pattern, 0);
    for (let tip = 0; tip < segment.tips; tip++) setCell(segment, tip, pattern, ~(<u32>0) >> (32 - states));
  }
  return segment;
}

export function setWeight(segment: Segment, pattern: i32, sites: i32): void {
  store<real>(segment.weights + pattern * REAL, <real>sites);
  store<whole>(segment.counts + pattern * REAL, <whole>sites);
  if (sites != 1) segment.heavyBlocks = max(segment.heavyBlocks, pattern / LANES + 1);
}

/** Writes the four bytes of a drawn category's place in a table. */
export function setCategory(segment: Segment, pattern: i32, category: i32): void {
  store<u32>(segment.places + pattern * 4, 0x04040404 * category + 0x03020100);
}

function codeOf(segment: Segment, mask: u32): i32 {
  let code = 0;
  while (code < segment.codeCount && load<u32>(segment.codeMasks + code * 4) != mask) code++;
  if (code == segment.codeCount) store<u32>(segment.codeMasks + segment.codeCount++ * 4, mask);
  return code;
}

export function setCell(segment: Segment, tip: i32, pattern: i32, mask: u32): void {
  store<u8>(segment.codes + tip * segment.blocks * LANES + pattern, <u8>codeOf(segment, mask));
  const block = segment.plane(tip, 0) + <usize>((pattern / LANES) * segment.states) * VECTOR;
  for (let state = 0; state < segment.states; state++) {
    store<real>(block + state * VECTOR + (pattern % LANES) * REAL, <real>((mask >> state) & 1));
  }
  const common = segment.commonStates + <usize>pattern * 4;
  store<u32>(common, load<u32>(common) & mask);
}

export function processAddress(segment: Segment): usize {
  return segment.process;
}

/** Call after writing to `processAddress`. */
export function adoptProcess(segment: Segment, shape: Shape, invariant: f64): void {
  const states = segment.states;
  segment.shape = shape;
  segment.terms = shape == Shape.Symmetric ? 1 : states - 1;
  const isDrawn = segment.places != 0;
  segment.invariant = isDrawn ? 0 : invariant;
  for (let category = 0; category < segment.categories; category++) {
    v128.store(segment.shares + category * VECTOR, splat(segment.share(category)));
  }
  for (let term = -1; term < states - 1; term++) {
    for (let state = 0; state < states; state++) {
      const entry = term < 0 ? 1 : load<f64>(segment.eigenvector(term) + state * 8);
      v128.store(segment.projections + ((term + 1) * states + state) * VECTOR, splat(entry * segment.frequency(state)));
      if (isDrawn && term >= 0) v128.store(segment.eigenvectors + (state * (states - 1) + term) * VECTOR, splat(entry));
    }
  }
  if (segment.invariant == 0) {
    // One category alone needs no aligning, so its factors stay as they are set here.
    for (let block = 0; block < segment.blocks; block++) v128.store(segment.scales + block * VECTOR, splat(1));
    return;
  }
  for (let pattern = 0; pattern < segment.blocks * LANES; pattern++) {
    let total: f64 = 0;
    let common = load<u32>(segment.commonStates + pattern * 4);
    for (; common != 0; common &= common - 1) total += segment.frequency(ctz(common));
    store<real>(segment.invariants + pattern * REAL, <real>(invariant * total));
  }
}

/** Makes room for this many buffers after the tips. No segment may be added afterwards. */
export function reserveBuffers(count: i32): bool {
  if (firstBuffer == 0) firstBuffer = allocate(0);
  const pages = (<u64>firstBuffer + <u64>count * <u64>bufferBytes + 0xffff) >> 16;
  return pages <= <u64>memory.size() || (pages <= 0xffff && memory.grow(<i32>pages - memory.size()) >= 0);
}
