/** A sweep: each move as often as a schedule says. */
import { emptyTally, GOLDEN_STEP, type Chain, type Tally } from './chain';
import type { FlipCounter } from './flips';
import { changesTopology, makerOf, type Fits, type Move } from './move';
import { moveOf, type MoveId } from './move-table';

/** How often each move is made in a sweep, in order. A fraction is the share of sweeps that make it once more. */
export type Schedule = Partial<Record<MoveId, number>>;
export type Tallies = Record<string, Tally>;

/** The label under which a sweep tallies its draws of the sites' categories. */
export const CATEGORY_DRAWS = 'Rate categories of the sites';

function prepare(move: Move, chain: Chain, fits: Partial<Fits>): (times: number) => void {
  const maker = makerOf(move, { kind: chain.model.treeKind.name, dating: chain.model.dating });
  const lacksFit = move.needs && !fits[move.needs];
  if (!maker || lacksFit) throw new Error(`The move “${move.label}” does not apply to this analysis.`);
  const make = maker(chain, fits as Fits);
  if (!move.posteriorOnly) return make;
  return (times) => {
    if (chain.power !== 1) throw new Error(`The move “${move.label}” does not apply at a power of ${chain.power}.`);
    make(times);
  };
}

/**
 * Gives a function that makes one sweep, and adds what each move did to the tallies. Given the sweep's iteration, it spaces
 * a rare move evenly, which renews what that changes twice as often as leaving it to chance.
 */
export function sweeper(
  chain: Chain,
  schedule: Schedule,
  fits: Partial<Fits>,
  tallies: Tallies,
  counter?: FlipCounter,
): (iteration?: number) => void {
  const moves = (Object.keys(schedule) as MoveId[]).map(moveOf);
  const plan = moves.map((move, place) => ({
    id: move.id,
    phase: (place * GOLDEN_STEP) % 1,
    make: prepare(move, chain, fits),
    times: (schedule[move.id] ?? 0) / (move.focused ? (chain.focus?.meanChance ?? 1) : 1),
    tally: (tallies[move.id] ??= emptyTally()),
    countsFlips: changesTopology(move) || move.changes === 'tip labels',
    isConditional: chain.drawsCategories && move.changes !== 'parameters' && !move.sumsCategories,
  }));
  const switchCategories = (draws: boolean) => {
    if (draws === chain.likelihood.hasDrawnCategories) return;
    const tally = (tallies[CATEGORY_DRAWS] ??= emptyTally());
    const before = chain.likelihood.work;
    if (draws) chain.drawCategories();
    else chain.sumCategories();
    tally.tried = tally.accepted += +draws;
    tally.work += chain.likelihood.work - before;
  };
  return (iteration) => {
    for (const { id, phase, make, times, tally, countsFlips, isConditional } of plan) {
      const count =
        iteration === undefined
          ? Math.floor(times + chain.random.uniform())
          : Math.floor(phase + (iteration + 1) * times) - Math.floor(phase + iteration * times);
      if (count === 0) continue;
      switchCategories(isConditional);
      chain.tally = tally;
      const before = chain.likelihood.work;
      const { accepted } = tally;
      make(count);
      if (countsFlips && tally.accepted > accepted) counter?.credit(id);
      tally.work += chain.likelihood.work - before;
    }
    switchCategories(false);
    counter?.endSweep();
  };
}

export function addTallies(all: Tallies[]): Tallies {
  const total: Tallies = {};
  for (const [key, tally] of all.flatMap((tallies) => Object.entries(tallies))) {
    const sum = (total[key] ??= emptyTally());
    // Whole numbers add up the same in any order.
    for (const count of ['tried', 'accepted', 'work'] as const) sum[count] += Math.round(tally[count]);
  }
  return total;
}
