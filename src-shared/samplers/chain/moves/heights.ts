/** Moves of one node of a time tree: its height, and its rank. */
import { rankedNodes } from '../../../models/priors/waits';
import { log } from '../../../numerics/elementary';
import { inSubstitutions, toTimeTree } from '../../../trees/time-tree';
import { rootOf } from '../../../trees/tree';
import type { SizeModel } from '../../learned/size-models';
import type { TreeModel } from '../../learned/tree-model';
import type { Chain } from '../chain';
import { LinkedTimeTree } from '../linked-time-tree';
import { nodeOf } from '../ports';
import { defineMove, repeating } from '../move';
import { eachBranch } from '../tour';

interface HeightProposal {
  node: number;
  to: number;
  logHastings: number;
  /** Whether the caller has changed the topology, which it must then undo if refused. */
  changesTopology: boolean;
}

/** Decides on putting a node at a height. */
export function tryHeight(chain: Chain, tree: LinkedTimeTree, proposal: HeightProposal): boolean {
  const { node, to, logHastings, changesTopology } = proposal;
  const from = tree.height[node];
  tree.setHeight(node, to);
  const edit = { changesTopology, height: { from, to } };
  const accepted = chain.acceptsEdit(edit, tree.logLikelihoodAt(node), logHastings);
  if (!accepted) tree.setHeight(node, from);
  return accepted;
}

function eachInnerNode(tree: LinkedTimeTree, visit: (node: number) => void): void {
  eachBranch(tree, (port) => {
    if (tree.isInner(port)) visit(nodeOf(port));
  });
}

export function reflect(value: number, low: number, high: number): number {
  if (high === Infinity) return low + Math.abs(value - low);
  const folded = Math.abs(value - low) % (2 * (high - low));
  return high - Math.abs(high - low - folded);
}

/** Steps are taken in the square root of the height, in which a count of changes has about constant variance. */
function slideHeights(chain: Chain): void {
  const tree = chain.editAs(LinkedTimeTree);
  eachInnerNode(tree, (node) => {
    const floor = tree.floor(node);
    const ceiling = tree.ceiling(node);
    const low = Math.sqrt(floor);
    const high = Math.sqrt(ceiling);
    const before = Math.sqrt(tree.height[node]);
    const step = chain.step('height', 0.02);
    const after = reflect(before + step, low, high);
    const to = after * after;
    if (!(to > floor && to < ceiling)) return void chain.refuse();
    const accepted = tryHeight(chain, tree, { node, to, logHastings: log(after / before), changesTopology: false });
    // A node hemmed in by its neighbours accepts steps of any size, so it says nothing about the best one.
    if (Math.abs(step) < high - low) chain.tune('height', accepted, 1e9);
  });
}

/** Each node draws a fresh height from what warm-up learned of its clade. */
function redrawHeights(chain: Chain, model: TreeModel): void {
  const { tree: plain, ports } = chain.locateNodes();
  const located = model.topologies.locate(plain.parent);
  const tree = chain.editAs(LinkedTimeTree);
  const firstInner = tree.innerNode(0);
  const models: SizeModel[] = [];
  for (let node = plain.tipCount; node <= rootOf(plain); node++) {
    models[nodeOf(ports[node]) - firstInner] = model.modelAt(located, node);
  }
  eachInnerNode(tree, (node) => {
    const heights = models[node - firstInner];
    const ceiling = tree.ceiling(node);
    const to = heights.draw(ceiling, chain.random);
    if (!(to > tree.floor(node) && to < ceiling)) return void chain.refuse();
    const logHastings = heights.logDensity(tree.height[node], ceiling) - heights.logDensity(to, ceiling);
    tryHeight(chain, tree, { node, to, logHastings, changesTopology: false });
  });
}

/**
 * Two nodes that follow one another in time exchange their heights, so every wait stays as it is. Where waits press
 * against a bound, no node can pass another by itself.
 */
function swapRanks(chain: Chain): void {
  const { tree } = chain.sample;
  const timeTree = toTimeTree(tree);
  const { height } = timeTree;
  const rank = chain.random.integer(tree.tipCount - 2);
  const [younger, older] = rankedNodes(tree, height).slice(rank);
  if (tree.parent[younger] === older) return void chain.refuse();
  [height[younger], height[older]] = [height[older], height[younger]];
  chain.offerNearby(inSubstitutions(timeTree), 0);
}

export const nodeHeight = defineMove({
  id: 'node-height',
  label: 'Node height',
  changes: 'sizes',
  make: { time: repeating(slideHeights) },
  timesPerSweep: ({ learned }) => (learned ? 0.25 : 1),
});

export const learnedNodeHeight = defineMove({
  id: 'learned-node-height',
  label: 'Learned node height',
  changes: 'sizes',
  needs: 'approximation',
  make: { time: repeating((chain, { approximation }) => redrawHeights(chain, approximation.trees)) },
  timesPerSweep: () => 1,
});

export const rankSwap = defineMove({
  id: 'rank-swap',
  label: 'Rank swap',
  changes: 'sizes',
  make: { time: repeating(swapRanks) },
  timesPerSweep: ({ boundsWaits, tipCount }) => (boundsWaits ? tipCount / 2 : 0),
});
