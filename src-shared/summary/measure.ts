/** Giving a summary topology its support, branch lengths and intervals, in a second pass over the samples. */
import { hpdInterval } from '../diagnostics/intervals';
import type { AnnotatedTree, Interval } from '../trees/annotated-tree';
import { rootOf, type Tree } from '../trees/tree';
import { groupsOfClades } from './frequencies';
import { forEachSample } from './input';
import { evenSubsample, sampleCount, type Posterior } from './posterior';

/** Means use every sample; intervals use at most this many, which bounds both the memory and the sorting. */
const INTERVAL_SAMPLES = 2000;
/** Tips that are lower than this share of a clock tree's height are at the present, but for rounding in a file. */
const PRESENT = 1e-5;

/** One quantity of each node of the summary tree, over the samples that have that node. */
class NodeStatistic {
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;
  private readonly kept: number[][];

  constructor(nodes: number) {
    this.sums = new Float64Array(nodes);
    this.weights = new Float64Array(nodes);
    this.kept = Array.from({ length: nodes }, () => []);
  }

  add(node: number, value: number, weight: number, copies: number): void {
    this.sums[node] += weight * value;
    this.weights[node] += weight;
    for (let copy = 0; copy < copies; copy++) this.kept[node].push(value);
  }

  means(): Float64Array {
    return this.sums.map((sum, node) => sum / this.weights[node]);
  }

  intervals(): (Interval | null)[] {
    return this.kept.map((values) =>
      values.length > 0 && !values.some(Number.isNaN) ? hpdInterval(Float64Array.from(values).sort()) : null,
    );
  }
}

/** Heights above the lowest tip, which allows for tips of different dates in imported trees. */
function fillHeights(heights: Float64Array, parents: Int32Array, lengths: Float64Array, offset: number): void {
  const root = heights.length - 1;
  let deepest = 0;
  heights[root] = 0;
  for (let node = root - 1; node >= 0; node--) {
    heights[node] = heights[parents[offset + node]] + lengths[offset + node];
    deepest = Math.max(deepest, heights[node]);
  }
  const tips = (heights.length + 1) / 2;
  for (let node = 0; node <= root; node++) {
    const height = deepest - heights[node];
    heights[node] = node < tips && height < PRESENT * deepest ? 0 : height;
  }
}

function gather(posterior: Posterior, nodeOfClade: Int32Array, nodeCount: number) {
  const { input, burnIn } = posterior;
  const tips = input.analysis.taxa.length;
  const nodes = 2 * tips - 1;
  const [length, height] = [new NodeStatistic(nodeCount), new NodeStatistic(nodeCount)];
  const subsample = evenSubsample(posterior, Math.min(INTERVAL_SAMPLES, sampleCount(posterior)));
  const cursors = new Map(
    posterior.chains.map((chain, i) => [chain.chain, { ...chain, position: 0, draws: subsample[i], draw: 0 }]),
  );
  const heights = new Float64Array(nodes);
  const branch = new Float64Array(nodeCount);
  /** For each node of the summary tree, the first node of this sample that stands for it, or −1. */
  const match = new Int32Array(nodeCount);

  forEachSample(input, burnIn, (block, sample) => {
    const cursor = cursors.get(block.chain);
    // A run that is still going may have stored more samples since the first pass.
    if (!cursor || cursor.position === cursor.samples) return;
    let copies = 0;
    for (; cursor.draw < cursor.draws.length && cursor.draws[cursor.draw] === cursor.position; cursor.draw++) copies++;
    const clades = cursor.record.cladesOf(cursor.first + cursor.position++);
    const { parents, lengths } = block;
    const offset = sample * nodes;
    branch.fill(0);
    match.fill(-1);
    for (let node = 0; node < nodes; node++) {
      const target = node < tips ? node : node === nodes - 1 ? nodeCount - 1 : nodeOfClade[clades[node - tips]];
      if (target < 0) continue;
      // The two halves of an unrooted tree's root branch add up here.
      branch[target] += lengths[offset + node];
      if (match[target] < 0) match[target] = node;
    }
    if (input.analysis.rooted) fillHeights(heights, parents, lengths, offset);
    for (let target = 0; target < nodeCount; target++) {
      if (match[target] < 0) continue;
      length.add(target, branch[target], cursor.weight, copies);
      if (input.analysis.rooted) height.add(target, heights[match[target]], cursor.weight, copies);
    }
  });
  return { length, height };
}

/**
 * Mean heights come from different samples for different clades, so a clade can average higher than its parent.
 * The parent is then raised to meet it, which keeps the tips level and no length negative.
 */
function lengthsFromHeights(tree: Tree, heights: Float64Array): Float64Array {
  for (let node = 0; node < rootOf(tree); node++) {
    heights[tree.parent[node]] = Math.max(heights[tree.parent[node]], heights[node]);
  }
  return heights.map((height, node) => (node === rootOf(tree) ? 0 : heights[tree.parent[node]] - height));
}

/** Annotates a topology whose every clade, or split if the trees are unrooted, occurs in the samples. */
export function measureTree(
  posterior: Posterior,
  topology: Tree,
  probabilityOf: (id: number) => number,
): AnnotatedTree {
  const { rooted } = posterior.input.analysis;
  const root = rootOf(topology);
  const clades = posterior.index.identify(topology.parent).slice(0, root + 1);
  const groupOf = groupsOfClades(posterior, rooted ? 'clades' : 'splits');
  const nodeOfGroup = new Int32Array(groupOf.length).fill(-1);
  clades.forEach((clade, node) => (nodeOfGroup[groupOf[clade]] = node));
  const nodeOfClade = groupOf.map((group) => nodeOfGroup[group]);
  const { length, height } = gather(posterior, nodeOfClade, root + 1);
  const isInner = (node: number) => node >= topology.tipCount && node < root;
  return {
    tipCount: topology.tipCount,
    parent: topology.parent,
    length: rooted ? lengthsFromHeights(topology, height.means()) : length.means().fill(0, root),
    rooted,
    support: Float64Array.from(clades, (clade, node) => (isInner(node) ? probabilityOf(groupOf[clade]) : NaN)),
    lengthHpd: length.intervals().fill(null, root),
    heightHpd: height.intervals(),
  };
}
