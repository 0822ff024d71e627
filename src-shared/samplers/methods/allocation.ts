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
const LEAST_SHARE = 0.05;
/** The work on topology, against that on lengths and parameters: where splits are certain, and where they are not. */
const [LEAST_EFFORT, MOST_EFFORT] = [0.4, 3];
/** Where the tree renews itself in less than a full sweep, sweeps shrink, down to this, so that more are recorded. */
const LIGHTEST_SWEEP = 0.1;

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

/**
 * A move's achievement is the splits that it replaced per unit of work. `sweeps` is how many the tallies cover, in all
 * chains, and `turnover` is how many splits two independent trees differ by.
 */
export function allocate(
  analysis: Analysis,
  schedule: Schedule,
  tallies: Tallies,
  sweeps: number,
  turnover: number,
): Schedule {
  const full = openingSchedule(analysis, true);
  const moves = (Object.keys(full) as MoveName[]).flatMap((name) => {
    const { work, splits } = tallies[name];
    return work > 0
      ? [{ name, cost: work / (sweeps * (schedule[name] ?? 1)), achievement: (splits + 0.1) / work }]
      : [];
  });
  const ofTopology = moves.filter(({ name }) => TOPOLOGY_MOVES.includes(name));
  const otherWork = sum(moves.map((move) => (ofTopology.includes(move) ? 0 : move.cost * (full[move.name] ?? 0))));
  const merits = ofTopology.map(({ achievement }) => achievement * achievement);
  const shares = merits.map((merit) => LEAST_SHARE + ((1 - LEAST_SHARE * merits.length) * merit) / sum(merits));
  const renewalWork = turnover / sum(ofTopology.map(({ achievement }, index) => achievement * shares[index]));
  const doubt = Math.min(1, turnover / 0.25);
  const effort = LEAST_EFFORT + doubt * (MOST_EFFORT - LEAST_EFFORT);
  const lightness = Math.min(1, Math.max(LIGHTEST_SWEEP, 1 - doubt, (1.5 * renewalWork) / (effort * otherWork)));
  ofTopology.forEach(({ name, cost }, index) => (full[name] = (shares[index] * effort * otherWork) / cost));
  return Object.fromEntries(Object.entries(full).map(([name, times]) => [name, times * lightness]));
}
