/** How `auto` shares a sweep's work among its moves, from what each achieved in the last stage of warm-up. */
import type { Analysis } from '../../contracts/analysis';
import { sum } from '../../numerics/special';
import type { MoveName, Schedule, Tallies } from '../chain/sweep';
import { modelOf } from '../workspace';

const TOPOLOGY_MOVES: MoveName[] = [
  'NNI',
  'NNI with fitted length',
  'Parsimony-guided SPR',
  'Local particle Gibbs',
  'Learned jump',
];

/** Every move keeps at least this share of the work on topology, since rare successes may be the ones that matter. */
const LEAST_SHARE = 0.06;
/** The work on topology, against that on lengths and parameters: where splits are certain, and where they are not. */
const [LEAST_EFFORT, MOST_EFFORT] = [0.5, 3];

/** The schedule before anything is known. With `learned`, it includes the moves that need an approximation. */
export function openingSchedule(analysis: Analysis, learned: boolean): Schedule {
  const tips = analysis.taxa.length;
  const parameters = modelOf(analysis).parameters.size;
  const ofTreeKind: Schedule = analysis.rooted
    ? { 'Node height': 1, 'Wait stretch': 0.5, NNI: 1 }
    : { 'Fitted branch length': 1, 'NNI with fitted length': 1 };
  const ofParameters: Schedule = learned
    ? { 'Single parameter': 0.25, 'Joint parameters': parameters > 0 ? Math.min(8, 1.5 + parameters / 2) : 0.25 }
    : { 'Single parameter': 1 };
  return {
    ...ofTreeKind,
    'Parsimony-guided SPR': Math.min(2 * tips, 100 + tips / 2),
    'Local particle Gibbs': tips / 10,
    ...(learned && { 'Learned jump': 4 }),
    'Tree scale': analysis.rooted || !learned ? 1 : 0.1,
    ...ofParameters,
  };
}

/** `sweeps` is how many the tallies cover, in all chains. A move's achievement is the splits it replaced per unit of work. */
export function allocate(schedule: Schedule, tallies: Tallies, sweeps: number): Schedule {
  const moves = TOPOLOGY_MOVES.flatMap((name) => {
    const { work = 0, splits = 0 } = tallies[name] ?? {};
    return work > 0 ? [{ name, work, achievement: (splits + 0.1) / work, times: schedule[name] ?? 0 }] : [];
  });
  const otherWork = sum(Object.values(tallies).map((tally) => tally.work)) - sum(moves.map((move) => move.work));
  const merits = moves.map(({ achievement }) => achievement * achievement);
  const changesPerSweep = (Math.sqrt(Math.max(...merits)) * otherWork) / sweeps;
  const effort = changesPerSweep < 0.01 ? LEAST_EFFORT : MOST_EFFORT;
  const next = { ...schedule };
  moves.forEach(({ name, work, times }, index) => {
    const share = LEAST_SHARE + ((1 - LEAST_SHARE * moves.length) * merits[index]) / sum(merits);
    next[name] = (times * share * effort * otherWork) / work;
  });
  return next;
}
