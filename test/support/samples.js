/** Hand-made trees and samples for the tests of summaries, and naive twins of what the summaries compute. */

/** A random clock tree. */
export function randomTree(tipCount, random) {
  const parent = new Int32Array(2 * tipCount - 1).fill(-1);
  const length = new Float64Array(parent.length);
  const heights = new Float64Array(parent.length);
  const forest = Array.from({ length: tipCount }, (_, tip) => tip);
  for (let node = tipCount; node < parent.length; node++) {
    heights[node] = heights[node - 1] + random.exponential() / forest.length;
    for (let side = 0; side < 2; side++) {
      const [child] = forest.splice(random.integer(forest.length), 1);
      parent[child] = node;
      length[child] = heights[node] - heights[child];
    }
    forest.push(node);
  }
  return { tipCount, parent, length };
}

/** The tree that nested arrays of tip numbers describe. `lengthOf` is given the sorted tips below a branch. */
export function nestedTree(nested, lengthOf = () => 1) {
  const tipCount = nested.flat(Infinity).length;
  const parent = [];
  const length = [];
  let next = tipCount;
  const visit = (item) => {
    const children = Array.isArray(item) ? item.map(visit) : [];
    const node = Array.isArray(item) ? next++ : item;
    for (const child of children) parent[child] = node;
    length[node] = lengthOf([item].flat(Infinity).sort((a, b) => a - b));
    return node;
  };
  const root = visit(nested);
  [parent[root], length[root]] = [-1, 0];
  return { tipCount, parent: Int32Array.from(parent), length: Float64Array.from(length) };
}

export function tipsBelow(tree) {
  const below = Array.from(tree.parent, (_, node) => (node < tree.tipCount ? [node] : []));
  tree.parent.forEach((parent, node) => parent >= 0 && below[parent].push(...below[node]));
  return below.map((tips) => tips.sort((a, b) => a - b));
}

/** Names a split by its side without tip 0. */
export function splitKey(tips, tipCount) {
  const all = Array.from({ length: tipCount }, (_, tip) => tip);
  return all.filter((tip) => tips.includes(tip) !== tips.includes(0)).join();
}

/** The length of every unrooted branch, by `splitKey`. */
export function naiveSplitLengths(tree) {
  const lengths = new Map();
  tipsBelow(tree).forEach((tips, node) => {
    const key = splitKey(tips, tree.tipCount);
    if (key !== '') lengths.set(key, (lengths.get(key) ?? 0) + tree.length[node]);
  });
  return lengths;
}

/** `draw(i)` gives sample i's `{ tree, values }`. */
export function chainBlocks(chain, count, draw, { interval = 1, blockSize = 300 } = {}) {
  const blocks = [];
  for (let first = 0; first < count; first += blockSize) {
    const samples = Array.from({ length: Math.min(blockSize, count - first) }, (_, i) => draw(first + i));
    const pack = (Type, pick) => {
      const width = pick(samples[0]).length;
      const packed = new Type(samples.length * width);
      samples.forEach((sample, i) => packed.set(pick(sample), i * width));
      return packed;
    };
    blocks.push({
      chain,
      iterations: Float64Array.from(samples, (_, i) => (first + i) * interval),
      values: pack(Float64Array, (sample) => sample.values),
      parents: pack(Int32Array, (sample) => sample.tree.parent),
      lengths: pack(Float64Array, (sample) => sample.tree.length),
    });
  }
  return blocks;
}

export function summaryInput(blocks, { analysis, status, ...rest } = {}) {
  const tipCount = (blocks[0].parents.length / blocks[0].iterations.length + 1) / 2;
  return {
    analysis: {
      taxa: Array.from({ length: tipCount }, (_, tip) => `t${tip}`),
      rooted: false,
      columns: ['logPosterior', 'kappa'],
      ...analysis,
    },
    status: {
      kind: 'chains',
      phase: '',
      fraction: null,
      iteration: blocks.at(-1).iterations.at(-1),
      warmUp: 0,
      interval: 1,
      peelings: 0,
      moves: [],
      replicates: [],
      logMarginalLikelihood: null,
      doubts: [],
      ...status,
    },
    blocks: () => blocks,
    ...rest,
  };
}

/** A stationary AR(1) series of unit variance, whose ESS is count (1 − φ) / (1 + φ). */
export function autoregressive(count, phi, random) {
  let value = random.normal();
  return Float64Array.from({ length: count }, () => (value = phi * value + Math.sqrt(1 - phi ** 2) * random.normal()));
}
