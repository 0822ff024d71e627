/**
 * Moves of a relaxed clock's root along the unrooted tree. A reversible model cannot tell where the root lies, so they
 * need no likelihood.
 */
import { exp, log, square } from '../../../../numerics/elementary';
import { CLOCK_SPREAD } from '../../../../trees/dated-tree';
import type { Chain } from '../../chain';
import { LinkedDatedTree } from '../../linked-dated-tree';
import { portOf } from '../../ports';

/** The JavaScript around one shift, in the units of `Likelihood.work`. */
const SHIFT_WORK = 700;

/** Gives these nodes' branches new lengths, and so new rates. Says how those changed, and how to take it back. */
function resize(tree: LinkedDatedTree, nodes: number[], lengths: number[]) {
  const rates = nodes.map((node, index) => {
    const from = tree.rate[node];
    tree.setRate(node, lengths[index] / tree.duration(node));
    return { from, to: tree.rate[node] };
  });
  return { rates, undo: () => nodes.forEach((node, index) => tree.setRate(node, rates[index].from)) };
}

/** The root's two branches share their length anew. The step is in the log of their ratio, so it is symmetric. */
export function slideRoot(chain: Chain): void {
  const tree = chain.editAs(LinkedDatedTree);
  const children = [tree.childOf(tree.root, 1), tree.childOf(tree.root, 2)];
  const [first, second] = children.map((child) => tree.length[portOf(child)]);
  const step = chain.step('root slide', 2) * Math.min(1, tree.hyper[CLOCK_SPREAD]);
  const ratio = (first / second) * exp(step);
  const lengths = [ratio, 1].map((share) => ((first + second) * share) / (ratio + 1));
  const { rates, undo } = resize(tree, children, lengths);
  const accepted = chain.acceptsEdit({ changesTopology: false, rates }, chain.logLikelihood, 0);
  if (!accepted) undo();
  chain.tune('root slide', accepted, 10);
}

/**
 * The root passes one of its children, onto the branch of a grandchild. That child takes any age that is allowed, and
 * the log ratio of the root's two new rates is drawn from the clock. On log scales, nothing else needs a Jacobian.
 */
export function shiftRoot(chain: Chain): void {
  const tree = chain.editAs(LinkedDatedTree);
  const { random } = chain;
  const { root, height } = tree;
  chain.likelihood.work += SHIFT_WORK;
  const [side, lowerSide] = [1 + random.integer(2), 1 + random.integer(2)];
  const node = tree.childOf(root, side);
  if (node < tree.tipCount) return void chain.refuse();
  const lowered = tree.childOf(root, 3 - side);
  const raised = tree.childOf(node, lowerSide);
  const floor = Math.max(height[lowered], height[tree.childOf(node, 3 - lowerSide)]);
  const age = { from: height[node], to: floor + (height[root] - floor) * random.uniform() };
  const logRooms = log((height[root] - floor) / (height[root] - tree.floor(node)));
  if (!(age.to > floor && age.to < height[root])) return void chain.refuse();

  const kept = tree.childOf(node, 3 - lowerSide);
  const nodes = [node, lowered, raised, kept];
  const before = nodes.map((each) => tree.length[portOf(each)]);
  const deviation = Math.SQRT2 * tree.hyper[CLOCK_SPREAD];
  const [oldScore, newScore] = [log(tree.rate[node] / tree.rate[lowered]) / deviation, random.normal()];
  const ratio = (exp(deviation * newScore) * (height[root] - age.to)) / (height[root] - height[raised]);
  const after = [(before[2] * ratio) / (1 + ratio), before[0] + before[1], before[2] / (1 + ratio), before[3]];
  const logHastings = logRooms + (square(newScore) - square(oldScore)) / 2;
  const swap = () => tree.swap(portOf(root, 3 - side), portOf(node, lowerSide));
  swap();
  height[node] = age.to;
  const { rates, undo } = resize(tree, nodes, after);
  const edit = { changesTopology: true, height: age, rates };
  if (chain.acceptsEdit(edit, chain.logLikelihood, logHastings)) return;
  swap();
  height[node] = age.from;
  undo();
}
