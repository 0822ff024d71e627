/** The rest of an unrooted tree's SPR, once its subtree and its new branch are chosen. */
import { log } from '../../../numerics/elementary';
import { betaLogDensity } from '../../../numerics/special';
import type { Chain } from '../chain';
import { peelToGraft, reserveStem, type Way } from '../graft';
import type { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { thirdPort } from '../ports';
import { redrawAcross } from './interchange';

/** Of a beta for the share of a branch that lies on one side of a graft. */
export type Shapes = [number, number];

interface Regraft extends Way {
  /** For the near side of the way's last branch. */
  shapes: Shapes;
  /** The same for the way back, on the side of one of the pruned node's ports. */
  oldNear: number;
  oldShapes: Shapes;
  logHastings: number;
  /** A further term of that, which is read from the changed tree. */
  logReturn?: () => number;
}

/** Tries to move a subtree, with a new length for its stem. Most are refused, and then cost no edit. */
export function regraftAlong(chain: Chain, tree: LinkedUnrootedTree, regraft: Regraft): boolean {
  const { likelihood, workspace } = chain;
  const { back, length } = tree;
  // The pruned node lies between `left` and `right`, and is to lie between `near` and `far`.
  const { pruned: port, exits, oldNear: first, logReturn } = regraft;
  const second = thirdPort(port, first);
  const [left, right, leftLength, rightLength] = [back[first], back[second], length[first], length[second]];
  const oldSpan = leftLength + rightLength;
  const near = exits[exits.length - 1];
  const far = back[near];
  const span = length[near];
  const share = chain.random.beta(...regraft.shapes);
  const graft = { near: span * share, far: span * (1 - share) };
  if (!(graft.near > 0 && graft.far > 0)) return chain.refuse();

  const profile = workspace.keep(reserveStem);
  peelToGraft(chain, tree, regraft, graft);
  likelihood.loadBranch(
    profile,
    likelihood.before,
    likelihood.after,
    tree.firstBehind(back[port]),
    tree.secondBehind(back[port]),
  );
  const logShares =
    betaLogDensity(leftLength / oldSpan, ...regraft.oldShapes) - betaLogDensity(share, ...regraft.shapes);
  return redrawAcross(chain, tree, port, profile, {
    logHastings: regraft.logHastings + logShares + log(span / oldSpan),
    loadBefore: () => tree.loadBranch(likelihood.before, port),
    toggle() {
      if (back[first] === near) tree.rewire(near, far, span, first, left, leftLength, second, right, rightLength);
      else tree.rewire(left, right, oldSpan, first, near, graft.near, second, far, graft.far);
    },
    logReturn,
  });
}
