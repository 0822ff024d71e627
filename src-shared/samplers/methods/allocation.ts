/** How `auto` shares a sweep's work among its moves, from what each achieved in the last stage of warm-up. */
import { sum } from '../../numerics/special';
import type { Analysis } from '../../settings/analysis';
import type { Tally } from '../chain/chain';
import type { Flips } from '../chain/flips';
import { changesTopology } from '../chain/move';
import { moveOf, type MoveId } from '../chain/move-table';
import { type Schedule, type Tallies } from '../chain/sweep';
import { favourDatedRedraws, keepLocalMoves, lightnessOfDatedSweep } from './dated-allocation';
import { nextEmphasis, type Emphasis } from './emphasis';
import type { Mixing } from './mixing';
import { lighten, openingSchedule } from './schedules';

/** Every move keeps at least this share of the work on topology, since rare successes may be the ones that matter. */
const LEAST_SHARE = 0.03;
/** Jumps that all failed keep this much of that. */
const FUTILE_SHARE = 0.2;
/**
 * Where the slowest split needs this many stages, its flips were too few to tell which move brings them about. The
 * search for the best shares then ends early, so that the work stays spread among all the moves that do well.
 */
const RUGGED = 80;
const [PASSES, HEDGING_PASSES] = [50, 3];
/** The work on topology, against that on lengths and parameters: where clades are certain, and where they are not. */
const [LEAST_EFFORT, MOST_EFFORT] = [0.4, 1.8];
/** Sweeps shrink until the tree takes this many to renew itself, so that samples are not spaced wastefully far apart. */
const SWEEPS_PER_RENEWAL = 2;
const LIGHTEST_SWEEP = 0.2;
/** Most splits of a large tree mix far sooner than its slowest, and more samples make them more precise. */
const [LARGE_SWEEP_WORK, LIGHTEST_LARGE_SWEEP] = [5e6, 0.3];
/** Whole clock trees are proposed up to this often in a sweep, where at least this share of them is accepted. */
const [MOST_REDRAWS, GOOD_ACCEPTANCE] = [20, 0.3];

/** How often the particle step is first tried, and the share of its tries that must replace the tree for it to stay. */
export const PARTICLE_STEP: Schedule = { 'particle-gibbs': 0.5 };
const LEAST_REPLACEMENT = 0.1;

/** What one stage of warm-up saw. */
export interface Experience {
  schedule: Schedule;
  /** In all chains. */
  sweeps: number;
  tallies: Tallies;
  flips: Flips;
  mixing: Mixing;
  /** As `allocate` gave it for that stage. */
  emphasis: Emphasis;
}

/** An uncertain clade: the variance of its presence, and each move's flips of it per unit of work. */
interface UncertainClade {
  variance: number;
  rates: number[];
}

const rateOf = ({ rates }: UncertainClade, shares: number[]) => sum(rates.map((rate, move) => rate * shares[move]));

/**
 * A clade that flips at rate r has its probability estimated with a squared error proportional to variance² / r.
 * Gives the shares of work that make the sum of those least, so the slowest clades count most.
 */
function bestShares(uncertain: UncertainClade[], moves: number, passes: number): number[] {
  let free = new Array<number>(moves).fill(1 / moves);
  const withFloor = () => free.map((share) => LEAST_SHARE + (1 - LEAST_SHARE * moves) * share);
  for (let pass = 0; pass < passes && uncertain.length > 0; pass++) {
    const shares = withFloor();
    const urgencies = uncertain.map(
      (clade) => (clade.variance * clade.variance) / (rateOf(clade, shares) * rateOf(clade, shares)),
    );
    const grown = free.map(
      (share, move) => share * Math.sqrt(sum(uncertain.map(({ rates }, clade) => rates[move] * urgencies[clade]))),
    );
    free = grown.map((share) => share / sum(grown));
  }
  return withFloor();
}

/**
 * Heights that press on one another are slow to move singly, so a whole clock tree that is accepted achieves more than
 * its flips show. Where many are, they take the place of most jumps.
 */
function favourRedraws(schedule: Schedule, { tried, accepted }: Tally): void {
  const { 'learned-tree': planned = 0, 'learned-jump': jumps = 0 } = schedule;
  const success = Math.min(1, accepted / tried / GOOD_ACCEPTANCE);
  const added = Math.max(0, MOST_REDRAWS * success * success - planned);
  schedule['learned-tree'] = planned + added;
  schedule['learned-jump'] = Math.max(jumps / 8, jumps - added);
}

/** Where no jump to a whole topology succeeds, nor will the particle step. */
export const acceptsWholeTrees = (tallies: Tallies): boolean => (tallies['learned-jump']?.accepted ?? 0) > 0;

/** Unlike other moves, it costs a fit and larger messages even if seldom made, so it must earn its place. */
function earnsParticleStep({ 'particle-gibbs': tally }: Partial<Tallies>): boolean {
  return tally !== undefined && tally.accepted > LEAST_REPLACEMENT * tally.tried;
}

/** Gives the next schedule, and the work that a sweep of it will take. */
export function allocate(
  analysis: Analysis,
  { schedule, sweeps, tallies, flips, mixing, emphasis: before }: Experience,
): { schedule: Schedule; work: number; emphasis: Emphasis } {
  const full: Schedule = { ...openingSchedule(analysis, true), ...(earnsParticleStep(tallies) && PARTICLE_STEP) };
  const used = (Object.keys(full) as MoveId[]).filter((id) => tallies[id].work > 0);
  const costOf = (id: MoveId) => tallies[id].work / (sweeps * (schedule[id] ?? 1));
  const workOf = (times: Schedule) => sum(used.map((id) => costOf(id) * (times[id] ?? 0)));
  const moves = used.filter((id) => changesTopology(moveOf(id)));
  const otherWork = sum(used.map((id) => (moves.includes(id) ? 0 : costOf(id) * (full[id] ?? 0))));

  // A clade that no move was seen to flip is credited with half a flip, shared by work.
  const unseenRate = 0.5 / sum(moves.map((id) => tallies[id].work));
  const uncertain = [...flips.presence].flatMap((count, clade): UncertainClade[] => {
    const variance = (count / sweeps) * (1 - count / sweeps);
    if (variance < 0.01) return [];
    const rates = moves.map((id) => (flips.byMove[id]?.[clade] ?? 0) / tallies[id].work + unseenRate);
    return [{ variance, rates }];
  });
  const shares = bestShares(uncertain, moves.length, mixing.splitNeed > RUGGED ? HEDGING_PASSES : PASSES);

  const uncertainty = Math.min(1, 4 * sum(uncertain.map((clade) => clade.variance)));
  const usualEffort = LEAST_EFFORT + uncertainty * (MOST_EFFORT - LEAST_EFFORT);
  const emphasis = nextEmphasis(analysis, before, mixing);
  const topologyWork = otherWork * usualEffort * emphasis.topology;
  for (const id of used) if (moveOf(id).changes === 'parameters') full[id] = (full[id] ?? 0) * emphasis.parameters;
  moves.forEach((id, move) => (full[id] = (shares[move] * topologyWork) / costOf(id)));
  if (!acceptsWholeTrees(tallies) && full['learned-jump']) full['learned-jump'] *= FUTILE_SHARE;
  const plannedWork = workOf(full);
  if (moves.includes('learned-tree')) favourRedraws(full, tallies['learned-tree']);
  if (moves.includes('learned-dated-tree')) favourDatedRedraws(full, moves, tallies['learned-dated-tree']);

  // Independent draws would flip a clade 2 · variance times each.
  const renewals = uncertain.map((clade) => (2 * clade.variance * clade.variance) / rateOf(clade, shares));
  const renewalWork = sum(renewals) / sum(uncertain.map((clade) => clade.variance)) || 0;
  const usualWork = otherWork * (1 + usualEffort);
  const mostWork = Math.min(usualWork, Math.max(LIGHTEST_LARGE_SWEEP * usualWork, LARGE_SWEEP_WORK));
  const datedLightness = lightnessOfDatedSweep(full, tallies);
  const lightness = Math.min(
    1,
    mostWork / plannedWork,
    datedLightness,
    Math.max(LIGHTEST_SWEEP, 1 - uncertainty, renewalWork / (SWEEPS_PER_RENEWAL * topologyWork)),
  );
  const light = lighten(full, lightness);
  if (datedLightness < 1) keepLocalMoves(light);
  return {
    // The shuffle costs next to nothing, so every sweep keeps it.
    schedule: { ...light, ...(full['identical-shuffle'] && { 'identical-shuffle': 1 }) },
    emphasis,
    work: workOf(light),
  };
}
