/**
 * SPR of each subtree in turn, on a walk round an unrooted tree. All partial likelihoods then face the pruned node, so
 * a try costs one pruning step for each branch that it passes, and the tree is edited only if it succeeds.
 */
import { log } from '../../../numerics/elementary';
import { betaLogDensity } from '../../../numerics/special';
import type { Workspace } from '../../base/workspace';
import type { Chain } from '../chain';
import { drawNearbySite } from '../graft-site';
import { lengthGuide } from '../length-guide';
import type { LinkedTree } from '../linked-tree';
import { nextPort, nodeOf, previousPort, thirdPort } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, repeating } from '../move';
import { parsimonyOf, type Parsimony } from '../parsimony';
import { walkInnerPorts } from '../tour';

/** The place of a graft on its branch is a beta. Each shape is the first of these, and the second for each change on its side. */
const [LEAST_SHAPE, SHAPE_PER_CHANGE] = [0.7, 0.5];
/** The subtree's stem keeps its length in proportion to its changes and this many more. */
const HIDDEN_CHANGES = 1.5;

/** The lengths of the three branches at a grafted node. */
interface Graft {
  near: number;
  far: number;
  stem: number;
}

const reserveStem = ({ likelihood }: Workspace) => likelihood.reserve(1);

function placeShapes(tree: LinkedTree, sites: Parsimony, site: number): [number, number] {
  return [
    LEAST_SHAPE + SHAPE_PER_CHANGE * sites.nearChanges(tree, site),
    LEAST_SHAPE + SHAPE_PER_CHANGE * sites.farChanges(tree, site),
  ];
}

/** Fills `target` with the near side of a site in the pruned tree, as seen from a distance along its branch. */
function peelTowards(chain: Chain, tree: LinkedTree, site: number, distance: number, target: number, other: number) {
  const { likelihood } = chain;
  const { ports, previous } = parsimonyOf(chain.workspace);
  const exit = ports[site];
  let entry: number;
  if (previous[site] === 0) {
    const pruned = ports[0];
    const ahead = tree.neighbour(nextPort(pruned)) === nodeOf(exit) ? nextPort(pruned) : previousPort(pruned);
    const behind = tree.back[thirdPort(pruned, ahead)];
    entry = tree.back[ahead];
    likelihood.peel(
      other,
      tree.firstBehind(behind),
      tree.secondBehind(behind),
      tree.length[ahead] + tree.length[behind],
    );
  } else {
    entry = tree.back[ports[previous[site]]];
    peelTowards(chain, tree, previous[site], tree.length[entry], other, target);
  }
  likelihood.peel(target, other, tree.arriving(thirdPort(entry, exit)), distance);
}

function graftedLogLikelihood(chain: Chain, tree: LinkedTree, port: number, site: number, graft: Graft): number {
  const { likelihood, workspace } = chain;
  const { before, after } = likelihood;
  const far = tree.back[parsimonyOf(workspace).ports[site]];
  peelTowards(chain, tree, site, graft.near, before, after);
  likelihood.peel(after, tree.firstBehind(far), tree.secondBehind(far), graft.far);
  if (graft.stem === tree.length[port]) return likelihood.nodeLogLikelihood(before, after, tree.arriving(port));
  const stem = workspace.keep(reserveStem);
  const subtree = tree.back[port];
  likelihood.peel(stem, tree.firstBehind(subtree), tree.secondBehind(subtree), graft.stem);
  return likelihood.nodeLogLikelihood(before, after, stem);
}

/** Makes the edit, and undoes it if a term of the prior that the proposal did not know refuses it. */
function commit(
  chain: Chain,
  tree: LinkedUnrootedTree,
  port: number,
  near: number,
  graft: Graft,
  logLikelihood: number,
  logGain: number,
) {
  const { back, length } = tree;
  const first = nextPort(port);
  const second = previousPort(port);
  const [left, right, far, subtree] = [back[first], back[second], back[near], back[port]];
  const [leftLength, rightLength, span, stem] = [length[first], length[second], length[near], length[port]];
  // The walk turns by the order of a node's ports, so both orders must be equally likely.
  const [toNear, toFar] = chain.random.uniform() < 0.5 ? [first, second] : [second, first];
  const from = tree.totalLength;
  tree.rewire(
    left,
    right,
    leftLength + rightLength,
    toNear,
    near,
    graft.near,
    toFar,
    far,
    graft.far,
    port,
    subtree,
    graft.stem,
  );
  const edit = { changesTopology: true, treeLength: { from, to: tree.totalLength } };
  if (chain.acceptsEdit(edit, logLikelihood, -logGain)) return;
  tree.rewire(near, far, span, first, left, leftLength, second, right, rightLength, port, subtree, stem);
}

function tryRegraft(chain: Chain, tree: LinkedUnrootedTree, port: number): void {
  const choice = drawNearbySite(chain, tree, port);
  if (!choice) return;
  const { site } = choice;
  const { length, totalLength } = tree;
  const sites = parsimonyOf(chain.workspace);
  const near = sites.ports[site];
  const shapes = placeShapes(tree, sites, site);
  const place = chain.random.beta(...shapes);
  if (!(place > 0 && place < 1)) return void chain.refuse();
  const stretch = (sites.costs[site] + HIDDEN_CHANGES) / (sites.costs[0] + HIDDEN_CHANGES);
  const graft = { near: length[near] * place, far: length[near] * (1 - place), stem: length[port] * stretch };

  const oldSpan = length[nextPort(port)] + length[previousPort(port)];
  const logOldPlace = betaLogDensity(length[nextPort(port)] / oldSpan, ...placeShapes(tree, sites, 0));
  const logJacobian = log((stretch * length[near]) / oldSpan);
  const logHastings = choice.logHastings + logOldPlace - betaLogDensity(place, ...shapes) + logJacobian;

  const logLikelihood = graftedLogLikelihood(chain, tree, port, site, graft);
  const guide = lengthGuide(chain);
  const logGuideChange = guide.logDensity(totalLength + graft.stem - length[port]) - guide.logDensity(totalLength);
  const logGain = chain.sharpness * (logLikelihood - chain.logLikelihood) + logGuideChange;
  if (chain.random.accepts(logGain + logHastings)) commit(chain, tree, port, near, graft, logLikelihood, logGain);
  else chain.refuse();
}

function regraftEach(chain: Chain): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const visits = chain.drawPlaces();
  walkInnerPorts(tree, chain.random, (port) => {
    if (visits(tree.keyBeyond(port))) tryRegraft(chain, tree, port);
  });
}

export const localSpr = defineMove({
  id: 'local-spr',
  label: 'Local SPR',
  changes: 'local topology',
  focused: true,
  make: { unrooted: repeating(regraftEach) },
  timesPerSweep: () => 1,
});
