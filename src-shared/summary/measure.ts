/** Giving a summary topology its support, branch lengths and intervals, in a second pass over the samples. */
import type { AnnotatedTree } from '../trees/annotated-tree';
import { rootOf, type Tree } from '../trees/tree';
import { datedRunOf, type DatedRun } from './dating';
import { groupsOfClades } from './frequencies';
import type { Posterior } from './posterior';
import { forEachWeighted, Statistic } from './weighted-samples';

const INTERVAL_SAMPLES = 2000;
/** Tips that are lower than this share of a clock tree's height are at the present, but for rounding in a file. */
const PRESENT = 1e-5;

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

function gather(posterior: Posterior, dated: DatedRun | null, nodeOfClade: Int32Array, nodeCount: number) {
  const { taxa, rooted } = posterior.input.analysis;
  const tips = taxa.length;
  const nodes = 2 * tips - 1;
  const [length, height, rate] = [new Statistic(nodeCount), new Statistic(nodeCount), new Statistic(nodeCount)];
  const heights = new Float64Array(nodes);
  const branch = new Float64Array(nodeCount);
  /** For each node of the summary tree, the first node of this sample that stands for it, or −1. */
  const match = new Int32Array(nodeCount);

  forEachWeighted(posterior, INTERVAL_SAMPLES, (sample) => {
    const { parents, lengths, rates } = sample.block;
    const offset = sample.index * nodes;
    branch.fill(0);
    match.fill(-1);
    for (let node = 0; node < nodes; node++) {
      const target = node < tips ? node : node === nodes - 1 ? nodeCount - 1 : nodeOfClade[sample.clades[node - tips]];
      if (target < 0) continue;
      // The two halves of an unrooted tree's root branch add up here.
      branch[target] += lengths[offset + node];
      if (match[target] < 0) match[target] = node;
    }
    if (dated) dated.fillAges(heights, sample);
    else if (rooted) fillHeights(heights, parents, lengths, offset);
    for (let target = 0; target < nodeCount; target++) {
      if (match[target] < 0) continue;
      length.add(target, branch[target], sample);
      if (rooted) height.add(target, heights[match[target]], sample);
      if (rates && target < nodeCount - 1) rate.add(target, rates[offset + match[target]], sample);
    }
  });
  return { length, height, rate };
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
  const dated = datedRunOf(posterior.input.analysis);
  const { length, height, rate } = gather(posterior, dated, nodeOfClade, root + 1);
  const isInner = (node: number) => node >= topology.tipCount && node < root;
  const heights = height.means();
  const tree = {
    tipCount: topology.tipCount,
    parent: topology.parent,
    length: rooted ? lengthsFromHeights(topology, heights) : length.means().fill(0, root),
    rooted,
    support: Float64Array.from(clades, (clade, node) => (isInner(node) ? probabilityOf(groupOf[clade]) : NaN)),
    lengthHpd: length.intervals().fill(null, root),
    heightHpd: height.intervals(),
  };
  if (!dated) return tree;
  const { isRelaxed, uncertainTips } = dated.dating;
  const isSampled = (node: number) => node >= topology.tipCount || uncertainTips.includes(node);
  return {
    ...tree,
    heightHpd: tree.heightHpd.map((interval, node) => (isSampled(node) ? interval : null)),
    dating: {
      ...dated.timeScale,
      height: heights,
      rate: isRelaxed ? rate.means() : null,
      rateHpd: isRelaxed ? rate.intervals() : null,
    },
  };
}
