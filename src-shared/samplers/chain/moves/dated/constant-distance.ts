/**
 * Moves of a relaxed clock that change an age and keep every length in substitutions, so that they need no likelihood
 * (Zhang & Drummond 2020). The rates around the node make up for it.
 */
import type { Dating } from '../../../../models/dating/dating';
import { exp, log } from '../../../../numerics/elementary';
import { CLOCK_SPREAD } from '../../../../trees/dated-tree';
import type { Chain } from '../../chain';
import { LinkedDatedTree } from '../../linked-dated-tree';
import { defineMove } from '../../move';
import { cheapPasses, onDatedTrees } from './dated-move';
import { redrawClock } from './hyperparameters';
import { shiftRoot, slideRoot } from './root';

const ROOT_TURNS = 2;
const SHIFTS = 30;
/** The JavaScript around one age, in the units of `Likelihood.work`. */
const AGE_WORK = 500;

function tryAge(chain: Chain, tree: LinkedDatedTree, node: number, to: number, logHastings: number): boolean {
  const { height, rate } = tree;
  const isTip = node < tree.tipCount;
  const branches = isTip ? [] : [tree.childOf(node, 1), tree.childOf(node, 2)];
  if (node !== tree.root) branches.push(node);
  const age = { from: height[node], to };
  height[node] = to;
  const rates = branches.map((branch) => {
    const from = rate[branch];
    tree.deriveRate(branch);
    return { from, to: rate[branch] };
  });
  const edit = isTip
    ? { changesTopology: false, tipHeight: age, rates }
    : { changesTopology: false, height: age, rates };
  if (chain.acceptsEdit(edit, chain.logLikelihood, logHastings)) return true;
  height[node] = age.from;
  branches.forEach((branch, index) => (rate[branch] = rates[index].from));
  return false;
}

/** The step is in the log odds of the age's place in its room, which is about the change in the rates' logs. */
function stepAge(chain: Chain, tree: LinkedDatedTree, node: number, floor: number, ceiling: number): void {
  const from = tree.height[node];
  const step = chain.step('constant distance', 2) * Math.min(1, tree.hyper[CLOCK_SPREAD]);
  const isRoot = ceiling === Infinity;
  const below = (from - floor) * exp(step);
  const shrinkage = isRoot ? 1 : (ceiling - floor) / (below + ceiling - from);
  const to = floor + below * shrinkage;
  if (!(to > floor && to < ceiling)) return void chain.refuse();
  chain.tune('constant distance', tryAge(chain, tree, node, to, step + 2 * log(shrinkage)), 10);
}

function stepAges(chain: Chain): void {
  const tree = chain.editAs(LinkedDatedTree);
  for (let index = 0; index < tree.innerCount; index++) {
    const node = tree.innerNode(index);
    stepAge(chain, tree, node, tree.floor(node), tree.ceiling(node));
  }
  chain.likelihood.work += AGE_WORK * tree.innerCount;
  // The root's age is the one most wanted, and it is tied to how its two branches share their length.
  for (let turn = 0; turn < ROOT_TURNS; turn++) {
    slideRoot(chain);
    stepAge(chain, tree, tree.root, tree.floor(tree.root), Infinity);
  }
}

function drawTipAges(chain: Chain, { uncertainTips, tips }: Dating): void {
  for (const tip of uncertainTips) {
    const tree = chain.editAs(LinkedDatedTree);
    const room = Math.min(tips.oldest[tip], tree.ceiling(tip)) - tips.youngest[tip];
    tryAge(chain, tree, tip, tips.youngest[tip] + room * chain.random.uniform(), 0);
  }
}

/** The ages and the clock's spread hold each other in place, so they take many short turns. */
function moveAtConstantDistances(chain: Chain, dating: Dating): void {
  drawTipAges(chain, dating);
  for (let pass = cheapPasses(chain); pass > 0; pass--) {
    stepAges(chain);
    redrawClock(chain, dating);
  }
}

/** A new root lasts only once the ages and the clock have followed it. */
function reroot(chain: Chain, dating: Dating): void {
  for (let shift = 0; shift < SHIFTS; shift++) shiftRoot(chain);
  stepAges(chain);
  redrawClock(chain, dating);
}

export const rootShift = defineMove({
  id: 'root-shift',
  label: 'Root to the next branch',
  changes: 'local topology',
  needsRelaxedClock: true,
  make: onDatedTrees(reroot),
  timesPerSweep: () => 1,
});

export const constantDistance = defineMove({
  id: 'constant-distance',
  label: 'Ages and clock at constant distances',
  changes: 'sizes',
  needsRelaxedClock: true,
  make: onDatedTrees(moveAtConstantDistances),
  timesPerSweep: () => 1,
});
