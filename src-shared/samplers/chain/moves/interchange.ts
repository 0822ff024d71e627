/** The nearest-neighbour interchange (NNI) across an inner branch. */
import type { Edit } from '../../../models/priors/term';
import { log } from '../../../numerics/elementary';
import { screenByCertainty } from '../certainty-screen';
import type { Chain } from '../chain';
import { fitBranch } from '../length-guide';
import { LinkedTimeTree, otherChildPort } from '../linked-time-tree';
import { nodeOf, portOf, thirdPort } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, onTimeTrees, repeating } from '../move';
import { screenByParsimony } from '../parsimony-screen';
import { screen } from '../screen';
import { randomSide, walkInnerBranches } from '../tour';
import { tryHeight } from './heights';

const TOPOLOGY_ALONE: Edit = { changesTopology: true };

/** A change of topology around one branch. Its steps are taken only if the proposal has a chance. */
interface Rearrangement {
  /** The way back must have its negative, since the first stage of acceptance uses it. */
  logHastings: number;
  /** Loads the branch's old profile into `before`. */
  loadBefore(): void;
  /** Makes the change. A second call undoes it. */
  toggle(): void;
  /** A further term of the log Hastings ratio, which is read from the changed tree. */
  logReturn?(): number;
}

/** Completes a change of topology by drawing one branch's length for its new place, given its profile there. */
export function redrawAcross(
  chain: Chain,
  tree: LinkedUnrootedTree,
  port: number,
  profile: number,
  change: Rearrangement,
): boolean {
  const { likelihood, random } = chain;
  const from = tree.length[port];
  const rest = tree.totalLength - from;
  const forward = fitBranch(chain, profile, from, rest);
  const to = forward.draw(random);
  const logLikelihood = likelihood.branchLogLikelihood(profile, to);
  const logScreen = screen(chain, chain.power * (logLikelihood - chain.logLikelihood) + change.logHastings);
  if (logScreen === null) return false;

  change.loadBefore();
  const backward = fitBranch(chain, likelihood.before, to, rest);
  const logLengths = backward.logDensity(from) - forward.logDensity(to);
  change.toggle();
  tree.setLength(port, to);
  const logHastings = change.logHastings + logLengths + logScreen + (change.logReturn?.() ?? 0);
  const edit = { changesTopology: true, treeLength: { from: rest + from, to: rest + to } };
  if (chain.acceptsEdit(edit, logLikelihood, logHastings)) return true;
  tree.setLength(port, from);
  change.toggle();
  return false;
}

function interchangeWithLengths(chain: Chain): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const { likelihood, random } = chain;
  const visits = chain.drawPlaces();
  walkInnerBranches(tree, random, (port) => {
    const other = tree.back[port];
    const near = randomSide(port, random);
    const far = randomSide(other, random);
    const nearKept = thirdPort(port, near);
    const farKept = thirdPort(other, far);
    const isVisited = visits(tree.keyBeyond(random.uniform() < 0.5 ? near : far));
    const logVisit = isVisited ? 0 : screenByCertainty(chain, tree, nearKept, near, far);
    if (logVisit === null) return;
    const logScreen = screenByParsimony(chain, tree, nearKept, near, farKept, far);
    if (logScreen === null) return;
    const [a, b] = [tree.arriving(nearKept), tree.arriving(near)];
    const [c, d] = [tree.arriving(farKept), tree.arriving(far)];
    likelihood.loadBranch(likelihood.after, a, d, c, b);
    redrawAcross(chain, tree, port, likelihood.after, {
      logHastings: logVisit + logScreen,
      loadBefore: () => likelihood.loadBranch(likelihood.before, a, b, c, d),
      toggle: () => tree.swap(near, far),
    });
  });
}

function interchangeUnrooted(chain: Chain): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const { random } = chain;
  walkInnerBranches(tree, random, (port) => {
    const near = randomSide(port, random);
    const far = randomSide(tree.back[port], random);
    tree.swap(near, far);
    const logLikelihood = tree.logLikelihoodAt(nodeOf(port));
    if (!chain.acceptsEdit(TOPOLOGY_ALONE, logLikelihood, 0)) tree.swap(near, far);
  });
}

/** A node's child changes places with the node's sibling. The node keeps its height, or takes any that is allowed. */
function interchangeClock(chain: Chain): void {
  const tree = chain.editAs(LinkedTimeTree);
  const { random } = chain;
  const visits = chain.drawPlaces();
  walkInnerBranches(tree, random, (port) => {
    const up = tree.lowerPort(port);
    const node = nodeOf(up);
    const parent = tree.parentOf(node);
    const toChild = portOf(node, 1 + random.integer(2));
    const toSibling = otherChildPort(tree.back[up]);
    const isVisited = visits(tree.keyBeyond(random.uniform() < 0.5 ? toChild : toSibling));
    const logVisit = isVisited ? 0 : screenByCertainty(chain, tree, otherChildPort(toChild), toChild, toSibling);
    if (logVisit === null) return;
    const swap = () => {
      tree.swap(toChild, toSibling);
      tree.deriveLengthsAround(parent);
      tree.deriveLengthsAround(node);
    };
    const ceiling = tree.height[parent];
    const floor = Math.max(tree.heightBeyond(toSibling), tree.heightBeyond(otherChildPort(toChild)));
    const keepsHeight = random.uniform() < 0.4;
    const to = keepsHeight ? tree.height[node] : floor + (ceiling - floor) * random.uniform();
    if (!(to > floor && to < ceiling)) return void chain.refuse();
    const logScreen = chain.model.dating
      ? screenByParsimony(chain, tree, otherChildPort(toChild), toChild, portOf(parent), toSibling)
      : 0;
    if (logScreen === null) return;
    const logRanges = keepsHeight ? 0 : log((ceiling - floor) / (ceiling - tree.floor(node)));
    const logHastings = logVisit + logScreen + logRanges;
    swap();
    if (!tryHeight(chain, tree, { node, to, logHastings, changesTopology: true })) swap();
  });
}

/** On unrooted trees, `auto` has `fittedNni` in its place. */
export const nni = defineMove({
  id: 'nni',
  label: 'NNI',
  changes: 'local topology',
  focused: true,
  make: { unrooted: repeating(interchangeUnrooted), ...onTimeTrees(repeating(interchangeClock)) },
  timesPerSweep: ({ kind }) => (kind === 'time' ? 1 : 0),
});

export const fittedNni = defineMove({
  id: 'fitted-nni',
  label: 'NNI with fitted length',
  changes: 'local topology',
  focused: true,
  make: { unrooted: repeating(interchangeWithLengths) },
  timesPerSweep: () => 1,
});
