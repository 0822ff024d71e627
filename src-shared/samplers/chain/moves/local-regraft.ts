/**
 * SPR of each subtree in turn, on a walk round the tree. All partial likelihoods then face the pruned node, so
 * a try costs one pruning step for each branch that it passes, and the tree is edited only if it succeeds.
 */
import { log } from '../../../numerics/elementary';
import { betaLogDensity } from '../../../numerics/special';
import type { Chain } from '../chain';
import { graftedLogLikelihood, placeShapes, stemStretch, type Graft } from '../graft';
import { drawNearbySite } from '../graft-site';
import { lengthGuide } from '../length-guide';
import { nextPort, previousPort } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, onTimeTrees, repeating } from '../move';
import { parsimonyOf } from '../parsimony';
import { walkInnerPorts } from '../tour';
import { regraftEachInTime } from './local-regraft-in-time';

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
  const { length, totalLength } = tree;
  const oldSpan = length[nextPort(port)] + length[previousPort(port)];
  const choice = drawNearbySite(chain, tree, port, (branch) => Math.sqrt(length[branch] / oldSpan));
  if (!choice) return;
  const { site } = choice;
  const sites = parsimonyOf(chain.workspace);
  const near = sites.ports[site];
  const shapes = placeShapes(tree, sites, site);
  const place = chain.random.beta(...shapes);
  if (!(place > 0 && place < 1)) return void chain.refuse();
  const stretch = stemStretch(sites, site);
  const graft = { near: length[near] * place, far: length[near] * (1 - place), stem: length[port] * stretch };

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
  make: { unrooted: repeating(regraftEach), ...onTimeTrees(repeating(regraftEachInTime)) },
  timesPerSweep: () => 1,
});
