/** A subtree grafted elsewhere: the lengths that parsimony suggests, and the likelihood without an edit. */
import type { Workspace } from '../base/workspace';
import type { Chain } from './chain';
import type { LinkedTree } from './linked-tree';
import { parsimonyOf, type Parsimony } from './parsimony';
import { nextPort, nodeOf, previousPort, thirdPort } from './ports';

/** The lengths of the three branches at a grafted node. */
export interface Graft {
  near: number;
  far: number;
  stem: number;
}

/** A buffer for the subtree's stem. */
export const reserveStem = ({ likelihood }: Workspace) => likelihood.reserve(1);

/** The subtree's stem keeps its length in proportion to its changes and this many more. */
const HIDDEN_CHANGES = 1.5;

/** The place of a graft on its branch is a beta. Each shape is the first of these, and the second for each change on its side. */
const [LEAST_SHAPE, SHAPE_PER_CHANGE] = [0.7, 0.5];

/** For the share of the branch that lies on the near side. */
export function placeShapes(tree: LinkedTree, sites: Parsimony, site: number): [number, number] {
  return [
    LEAST_SHAPE + SHAPE_PER_CHANGE * sites.nearChanges(tree, site),
    LEAST_SHAPE + SHAPE_PER_CHANGE * sites.farChanges(tree, site),
  ];
}

/** By how much the stem should grow at a site. */
export const stemStretch = ({ costs }: Parsimony, site: number): number =>
  (costs[site] + HIDDEN_CHANGES) / (costs[0] + HIDDEN_CHANGES);

/** From the inner port of a pruned subtree to a branch: the port by which the way leaves each node after the first. */
export interface Way {
  pruned: number;
  exits: number[];
}

/**
 * Fills `before` and `after` with the near and far sides of the way's last branch in the pruned tree, as seen from a point on
 * it. The two branches that the pruned node leaves become one, with the sum of their lengths.
 */
export function peelToGraft(
  { likelihood }: Chain,
  tree: LinkedTree,
  { pruned, exits }: Way,
  graft: Omit<Graft, 'stem'>,
): void {
  const { back, length } = tree;
  const { before, after } = likelihood;
  const bufferAt = (step: number) => ((exits.length - step) % 2 ? after : before);
  const isAhead = tree.neighbour(nextPort(pruned)) === nodeOf(exits[0]);
  let ahead = isAhead ? nextPort(pruned) : previousPort(pruned);
  const behind = back[thirdPort(pruned, ahead)];
  likelihood.peel(bufferAt(0), tree.firstBehind(behind), tree.secondBehind(behind), length[ahead] + length[behind]);
  exits.forEach((exit, step) => {
    const distance = step < exits.length - 1 ? length[exit] : graft.near;
    likelihood.peel(bufferAt(step + 1), bufferAt(step), tree.arriving(thirdPort(back[ahead], exit)), distance);
    ahead = exit;
  });
  likelihood.peel(after, tree.firstBehind(back[ahead]), tree.secondBehind(back[ahead]), graft.far);
}

/** To a site of the last survey. */
export function wayToSite({ ports, previous }: Parsimony, site: number): Way {
  const exits = [];
  for (let at = site; at !== 0; at = previous[at]) exits.push(ports[at]);
  return { pruned: ports[0], exits: exits.reverse() };
}

export function graftedLogLikelihood(chain: Chain, tree: LinkedTree, port: number, site: number, graft: Graft): number {
  const { likelihood, workspace } = chain;
  const { before, after } = likelihood;
  peelToGraft(chain, tree, wayToSite(parsimonyOf(workspace), site), graft);
  if (graft.stem === tree.length[port]) return likelihood.nodeLogLikelihood(before, after, tree.arriving(port));
  const stem = workspace.keep(reserveStem);
  const subtree = tree.back[port];
  likelihood.peel(stem, tree.firstBehind(subtree), tree.secondBehind(subtree), graft.stem);
  return likelihood.nodeLogLikelihood(before, after, stem);
}
