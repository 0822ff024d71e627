/**
 * SPR of each subtree in turn, on a walk round the tree. All partial likelihoods then face the pruned node, so
 * a try costs one pruning step for each branch that it passes, and the tree is edited only if it succeeds.
 */
import { log } from '../../../numerics/elementary';
import { betaLogDensity } from '../../../numerics/special';
import type { Chain } from '../chain';
import { graftedLogLikelihood, placeShapes, stemStretch, type Graft } from '../graft';
import { drawNearbySite } from '../graft-site';
import { logGainOf, makeGuidedEdit } from '../guided-edit';
import { nextPort, previousPort } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, onTimeTrees, repeating } from '../move';
import { parsimonyOf } from '../parsimony';
import { walkInnerPorts } from '../tour';
import { regraftEachInTime } from './local-regraft-in-time';

/** The branches that a graft makes, as `rewire` takes them. */
function graftedBranches({ random }: Chain, tree: LinkedUnrootedTree, port: number, near: number, graft: Graft) {
  const { back, length } = tree;
  const first = nextPort(port);
  const second = previousPort(port);
  // The walk turns by the order of a node's ports, so both orders must be equally likely.
  const [toNear, toFar] = random.uniform() < 0.5 ? [first, second] : [second, first];
  return [
    ...[back[first], back[second], length[first] + length[second]],
    ...[toNear, near, graft.near],
    ...[toFar, back[near], graft.far],
    ...[port, back[port], graft.stem],
  ];
}

function tryRegraft(chain: Chain, tree: LinkedUnrootedTree, port: number): void {
  const { length } = tree;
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
  const logGain = logGainOf(chain, tree, logLikelihood, graft.stem - length[port]);
  if (!chain.random.accepts(logGain + logHastings)) return void chain.refuse();
  makeGuidedEdit(chain, tree, graftedBranches(chain, tree, port, near, graft), logLikelihood, logGain);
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
  flipWorth: 4,
  make: { unrooted: repeating(regraftEach), ...onTimeTrees(repeating(regraftEachInTime)) },
  timesPerSweep: () => 1,
});
