/** The table of moves. Sweeps, the sharing of work, reports and the tests of invariance all read it. */
import type { Move } from './move';
import { branchMultiplier, fittedBranchLength, focusedBranchLength } from './moves/branch-lengths';
import { DATED_MOVES } from './moves/dated';
import { learnedDatedTree, learnedRates } from './moves/dated/learned';
import { learnedNodeHeight, nodeHeight, rankSwap } from './moves/heights';
import { identicalShuffle } from './moves/identical';
import { fittedNni, nni } from './moves/interchange';
import { jointParameters } from './moves/joint';
import { learnedHop, learnedJump, learnedTree } from './moves/jump';
import { learnedRegraft } from './moves/learned-regraft';
import { localParticleGibbs } from './moves/local-gibbs';
import { localSpr } from './moves/local-regraft';
import { singleParameter } from './moves/parameters';
import { particleGibbs } from './moves/particle-gibbs';
import { partitionParameters } from './moves/partitions';
import { guidedSpr, longBranchSpr, spr } from './moves/regraft';
import { treeScale, waitStretch } from './moves/scale';

/** In the order in which a sweep of `auto` makes them. */
export const MOVES = [
  branchMultiplier,
  fittedBranchLength,
  learnedNodeHeight,
  nodeHeight,
  learnedTree,
  waitStretch,
  nni,
  fittedNni,
  rankSwap,
  spr,
  guidedSpr,
  longBranchSpr,
  localSpr,
  focusedBranchLength,
  localParticleGibbs,
  learnedJump,
  learnedRegraft,
  learnedHop,
  identicalShuffle,
  ...DATED_MOVES,
  learnedRates,
  learnedDatedTree,
  treeScale,
  singleParameter,
  jointParameters,
  partitionParameters,
  particleGibbs,
];

export type MoveId = (typeof MOVES)[number]['id'];

const BY_ID = new Map<string, Move<MoveId>>(MOVES.map((move) => [move.id, move]));

export function moveOf(id: MoveId): Move<MoveId> {
  const move = BY_ID.get(id);
  if (!move) throw new Error(`There is no move “${id}”.`);
  return move;
}

/** A method's own steps, such as a swap of temperatures, are tallied under their labels. */
export const labelOf = (key: string): string => BY_ID.get(key)?.label ?? key;
