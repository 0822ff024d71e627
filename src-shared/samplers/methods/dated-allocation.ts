/** The place of whole dated trees in a sweep of `auto`. */
import type { Tally } from '../chain/chain';
import type { MoveId } from '../chain/move-table';
import type { Schedule, Tallies } from '../chain/sweep';

/** At this acceptance they are proposed so often beside a full sweep of the other moves, and otherwise in proportion. */
const [GOOD_ACCEPTANCE, GOOD_REDRAWS] = [0.15, 20];
const MOST_REDRAWS = 80;
const REPLACED_SHARE = 0.7;
/** After this many whole dated trees a sample is all but independent of the last, so a longer sweep would be wasted. */
const SUCCESSES_PER_SWEEP = 1.5;
/** However short that makes it, it keeps so much of the moves that free a chain from a tree that is seldom proposed. */
const BESIDE_DATED_REDRAWS: Schedule = {
  nni: 0.1,
  'local-spr': 0.06,
  'node-age': 0.25,
  'age-scale': 0.4,
  'constant-distance': 0.2,
  'learned-rates': 1.5,
  'joint-parameters': 0.8,
};

/**
 * A whole dated tree also renews the ages and the clock, which are slower still to move singly. Where many are accepted,
 * they take the place of most other moves of topology.
 */
export function favourDatedRedraws(schedule: Schedule, topologyMoves: MoveId[], { tried, accepted }: Tally): void {
  const success = accepted / tried / GOOD_ACCEPTANCE;
  const redraws = Math.max(schedule['learned-dated-tree'] ?? 0, Math.min(MOST_REDRAWS, GOOD_REDRAWS * success));
  for (const id of topologyMoves) schedule[id] = (schedule[id] ?? 0) * (1 - REPLACED_SHARE * Math.min(1, success));
  schedule['learned-dated-tree'] = redraws;
}

/** The share of a sweep that is enough. It is above 1 where too few whole dated trees are accepted to shorten it. */
export function lightnessOfDatedSweep({ 'learned-dated-tree': times }: Schedule, tallies: Tallies): number {
  if (!times) return Infinity;
  const { accepted, tried } = tallies['learned-dated-tree'];
  return SUCCESSES_PER_SWEEP / ((times * accepted) / tried);
}

export function keepLocalMoves(schedule: Schedule): void {
  for (const [id, least] of Object.entries(BESIDE_DATED_REDRAWS) as [MoveId, number][]) {
    if (schedule[id]) schedule[id] = Math.max(schedule[id], least);
  }
}

export const redrawsDatedTrees = ({ 'learned-dated-tree': tally }: Partial<Tallies>): boolean =>
  (tally?.accepted ?? 0) > 0;
