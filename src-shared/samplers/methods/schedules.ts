/** How often each move is made before anything is known of its success. */
import { boundsWaits } from '../../models/priors/waits';
import type { Analysis } from '../../settings/analysis';
import type { TreeKindName } from '../../trees/tree-kinds';
import { modelOf } from '../base/workspace';
import { makerOf, type Circumstances } from '../chain/move';
import { MOVES } from '../chain/move-table';
import { DATED_MOVES } from '../chain/moves/dated';
import type { Schedule } from '../chain/sweep';
import { blocksOf, type Block } from '../learned/parameter-blocks';

const valueCount = ({ list }: Block) => list.flatMap(({ columns }) => columns).length;

function circumstancesOf(analysis: Analysis, learned: boolean): Circumstances {
  const model = modelOf(analysis);
  const { treeKind, treePrior, dating } = model;
  const { shared, own } = blocksOf(model, analysis.partitions.length);
  return {
    kind: treeKind.name,
    dating,
    tipCount: analysis.taxa.length,
    sharedValues: valueCount(shared),
    ownValues: Math.max(0, ...own.map((block) => valueCount(block) + (block.length ? 1 : 0))),
    boundsWaits: boundsWaits(treePrior),
    learned,
  };
}

/** Of `auto`, as the table of moves gives it. With `learned`, it includes the moves that need an approximation. */
export function openingSchedule(analysis: Analysis, learned: boolean): Schedule {
  const circumstances = circumstancesOf(analysis, learned);
  const schedule: Schedule = {};
  for (const move of MOVES) {
    const applies = makerOf(move, circumstances) && (learned || !move.needs);
    const times = move.timesPerSweep?.(circumstances) ?? 0;
    if (applies && times > 0) schedule[move.id] = times;
  }
  return schedule;
}

/** What a prior that bounds the waits adds to a short list of moves. */
function boundedWaitMoves({ boundsWaits, tipCount }: Circumstances): Schedule {
  return boundsWaits ? { 'wait-stretch': tipCount / 2, 'rank-swap': tipCount / 2 } : {};
}

/** Those of dated trees alone that apply, as often as `auto` makes them. */
function datedMoves(circumstances: Circumstances): Schedule {
  const moves = DATED_MOVES.filter((move) => makerOf(move, circumstances));
  return Object.fromEntries(moves.map((move) => [move.id, move.timesPerSweep?.(circumstances) ?? 0]));
}

/** Light sweeps of the tree alone. */
export function scoutingSchedule(analysis: Analysis): Schedule {
  const circumstances = circumstancesOf(analysis, false);
  const regrafts = Math.min(0.75 * circumstances.tipCount, 50);
  if (circumstances.dating)
    return { nni: 0.5, 'guided-spr': regrafts / 2, 'local-spr': 1, ...datedMoves(circumstances) };
  const byKind: Record<TreeKindName, Schedule> = {
    unrooted: { 'fitted-branch-length': 0.5, 'fitted-nni': 0.5, 'local-spr': 1 },
    time: { 'node-height': 1, nni: 1, 'guided-spr': regrafts },
  };
  return { ...byKind[circumstances.kind], ...boundedWaitMoves(circumstances) };
}

/** Of `mcmc`, which keeps to the moves of the papers' baseline. */
export function baselineSchedule(analysis: Analysis): Schedule {
  const circumstances = circumstancesOf(analysis, false);
  if (circumstances.dating) {
    return { nni: 0.5, spr: circumstances.tipCount / 2, ...datedMoves(circumstances), 'single-parameter': 1 };
  }
  const byKind: Record<TreeKindName, Schedule> = {
    unrooted: { 'branch-multiplier': 1 },
    time: { 'node-height': 1, 'wait-stretch': 1 },
  };
  return {
    ...byKind[circumstances.kind],
    ...boundedWaitMoves(circumstances),
    nni: 0.5,
    spr: circumstances.tipCount / 2,
    'tree-scale': 1,
    'single-parameter': 1,
  };
}

export const lighten = (schedule: Schedule, share: number): Schedule =>
  Object.fromEntries(Object.entries(schedule).map(([id, times]) => [id, times * share]));
