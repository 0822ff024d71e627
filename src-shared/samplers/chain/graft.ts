/** A subtree grafted at a site of the last survey: the lengths that parsimony suggests, and the likelihood without an edit. */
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

const reserveStem = ({ likelihood }: Workspace) => likelihood.reserve(1);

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

/** The two branches that the pruned node leaves become one, with the sum of their lengths. */
export function graftedLogLikelihood(chain: Chain, tree: LinkedTree, port: number, site: number, graft: Graft): number {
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
