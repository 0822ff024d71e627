/** How `auto` shares a sweep's work among its moves, from what each achieved in the last stage of warm-up. */
import { square } from '../../numerics/elementary';
import { sum } from '../../numerics/special';
import type { Analysis } from '../../settings/analysis';
import { isDatedRun } from '../../settings/dating';
import type { Tally } from '../chain/chain';
import type { Flips } from '../chain/flips';
import { changesTopology } from '../chain/move';
import { moveOf, type MoveId } from '../chain/move-table';
import type { Schedule, Tallies } from '../chain/sweep';
import { Focus } from '../learned/focus';
import { favourDatedRedraws, keepLocalMoves, lightnessOfDatedSweep } from './dated-allocation';
import { leastLengthOdds, leastPartitionOdds, nextEmphasis, type Emphasis } from './emphasis';
import type { Mixing } from './mixing';
import { MoveCosts } from './move-costs';
import { totalWork } from './rounds';
import { lighten, openingSchedule } from './schedules';
import { shareTopologyWork, type TopologyShares } from './topology-shares';

/** Jumps that all failed keep this much of their share. */
const FUTILE_SHARE = 0.2;
/** The lengths in slow regions get at least this much of the work on topology, which they would otherwise hold back. */
const LEAST_LENGTH_EFFORT = 0.08;
/** The work on topology, against that on lengths and parameters: where clades are certain, and where they are not. */
const [LEAST_EFFORT, MOST_EFFORT] = [0.4, 1.8];
/** Sweeps shrink until the tree takes this many to renew itself, so that samples are not spaced wastefully far apart. */
const SWEEPS_PER_RENEWAL = 2;
const LIGHTEST_SWEEP = 0.2;
/** Most splits of a large tree mix far sooner than its slowest, and more samples make them more precise. */
const [LARGE_SWEEP_WORK, LIGHTEST_LARGE_SWEEP] = [5e6, 0.3];
/** The draws of rate categories cost a light sweep as much as a full one, so its moves get this many times their work. */
const MOVES_PER_DRAW = 3;
/** No local move of topology is made more than this many times as often as before anything was known of it. */
const MOST_RISE = 16;
/** Whole clock trees are proposed up to this often in a sweep, where at least this share of them is accepted. */
const [MOST_REDRAWS, GOOD_ACCEPTANCE] = [20, 0.3];

/** The share of a block's steps that tuning lets be refused, and the share of the steps of single values that always stays. */
const [USUAL_REFUSALS, FEWEST_SINGLE_STEPS] = [0.8, 0.2];

/**
 * Learned regrafts flip few clades, but they end the rare long stays that would decide a run's length. So their work over the
 * rest of a sweep's is at least this, unless so many tours take less.
 */
const [LEAST_REGRAFT_ODDS, AMPLE_REGRAFT_TOURS] = [0.07, 1.5];

const PARTITIONS: MoveId = 'partition-parameters';

/** How often the particle step is first tried, and the share of its tries that must replace the tree for it to stay. */
export const PARTICLE_STEP: Schedule = { 'particle-gibbs': 0.02 };
const LEAST_REPLACEMENT = 0.1;
/** With three new particles it is unlikely to, where a smaller share of jumps to whole topologies is accepted. */
const LEAST_JUMP_ACCEPTANCE = LEAST_REPLACEMENT / 3;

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
  /** False once jumps to whole topologies are given up. */
  keepsJumps: boolean;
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

/** Steps of single values guard against a poor fit of the parameters, so they give way where draws from it succeed. */
function spareSingleSteps(schedule: Schedule, { 'joint-parameters': joint }: Partial<Tallies>): void {
  if (schedule[PARTITIONS] || !joint?.tried) return;
  const refused = Math.min(1, (1 - joint.accepted / joint.tried) / USUAL_REFUSALS);
  schedule['single-parameter'] = (schedule['single-parameter'] ?? 0) * Math.max(FEWEST_SINGLE_STEPS, square(refused));
}

const acceptsOver = (tally: Tally | undefined, share: number) =>
  tally !== undefined && tally.accepted > share * tally.tried;

export const acceptsWholeTrees = (tallies: Tallies): boolean => acceptsOver(tallies['learned-jump'], 0);

export const mayEarnParticleStep = (tallies: Tallies): boolean =>
  acceptsOver(tallies['learned-jump'], LEAST_JUMP_ACCEPTANCE);

/** Unlike other moves, it costs a fit and larger messages even if seldom made, so it must earn its place. */
const earnsParticleStep = (tallies: Tallies) => acceptsOver(tallies['particle-gibbs'], LEAST_REPLACEMENT);

/** The work on some moves, over all the other work. */
function oddsOf(moves: MoveId[], tallies: Tallies): number {
  const spent = sum(moves.map((id) => tallies[id].work));
  return spent / (totalWork(tallies) - spent);
}

/** The moves that the next stage may make, as often as a full sweep makes those that keep the topology. */
function candidateSchedule(analysis: Analysis, { tallies, keepsJumps }: Experience): Schedule {
  const schedule: Schedule = { ...openingSchedule(analysis, true), ...(earnsParticleStep(tallies) && PARTICLE_STEP) };
  if (!keepsJumps) delete schedule['learned-jump'];
  if (!isDatedRun(analysis.settings)) spareSingleSteps(schedule, tallies);
  return schedule;
}

/**
 * A move that found nothing to try cost next to nothing, so any share of the work would repeat it without end. Hops do so
 * while the tree is certain, and the first doubtful clade would then make a sweep hundreds of times as dear.
 */
function limitLocalMoves(analysis: Analysis, schedule: Schedule, moves: MoveId[]): void {
  const opening = openingSchedule(analysis, true);
  for (const id of moves.filter((each) => moveOf(each).changes === 'local topology')) {
    schedule[id] = Math.min(schedule[id] ?? 0, MOST_RISE * (opening[id] ?? 1));
  }
}

/** The work of a full sweep: without any emphasis, as planned, and on topology alone. */
interface SweepWork {
  usual: number;
  planned: number;
  topology: number;
}

/** The share of a full sweep after which a sample is best recorded. It may exceed 1. */
function lightnessFor(work: SweepWork, drawWork: number, { uncertainty, renewalWork }: TopologyShares): number {
  const mostWork = Math.min(work.usual, Math.max(LIGHTEST_LARGE_SWEEP * work.usual, LARGE_SWEEP_WORK));
  const renewing = Math.max(LIGHTEST_SWEEP, 1 - uncertainty, renewalWork / (SWEEPS_PER_RENEWAL * work.topology));
  return Math.max((MOVES_PER_DRAW * drawWork) / work.planned, Math.min(renewing, mostWork / work.planned));
}

/** Gives the next schedule, and the work that a sweep of it will take. */
export function allocate(
  analysis: Analysis,
  experience: Experience,
): { schedule: Schedule; work: number; emphasis: Emphasis } {
  const { tallies, mixing } = experience;
  const full = candidateSchedule(analysis, experience);
  const costs = new MoveCosts(full, experience.schedule, tallies, experience.sweeps);
  const moves = costs.used.filter((id) => changesTopology(moveOf(id)));
  const others = costs.used.filter((id) => !moves.includes(id));
  const otherWork = costs.workOf(full, others);

  const focus = new Focus(mixing.focus, analysis.taxa.length);
  const topology = shareTopologyWork(moves, experience, (key) => focus.slownessOf(key));
  const usualEffort = LEAST_EFFORT + topology.uncertainty * (MOST_EFFORT - LEAST_EFFORT);
  const emphasis = nextEmphasis(analysis, experience.emphasis, mixing, oddsOf(moves, tallies));
  const topologyWork = otherWork * usualEffort * emphasis.topology;
  for (const id of others) if (moveOf(id).changes === 'parameters') full[id] = (full[id] ?? 0) * emphasis.parameters;
  moves.forEach((id, move) => (full[id] = costs.timesFor(id, topology.shares[move] * topologyWork)));
  costs.giveAtLeast(full, 'focused-branch-length', LEAST_LENGTH_EFFORT * topologyWork);
  if (!acceptsWholeTrees(tallies) && full['learned-jump']) full['learned-jump'] *= FUTILE_SHARE;
  const work = { usual: otherWork * (1 + usualEffort), planned: costs.workOf(full), topology: topologyWork };
  if (moves.includes('learned-tree')) favourRedraws(full, tallies['learned-tree']);
  if (moves.includes('learned-dated-tree')) favourDatedRedraws(full, moves, tallies['learned-dated-tree']);

  const datedLightness = lightnessOfDatedSweep(full, tallies);
  const light = lighten(full, Math.min(1, datedLightness, lightnessFor(work, costs.drawWork, topology)));
  if (datedLightness < 1) keepLocalMoves(light);
  limitLocalMoves(analysis, light, moves);
  costs.giveOddsOfAtLeast(light, 'fitted-branch-length', leastLengthOdds(mixing));
  costs.giveOddsOfAtLeast(light, 'learned-regraft', LEAST_REGRAFT_ODDS, AMPLE_REGRAFT_TOURS);
  if (others.includes(PARTITIONS)) {
    costs.giveOddsOfAtLeast(light, PARTITIONS, leastPartitionOdds(analysis, mixing, oddsOf([PARTITIONS], tallies)));
  }
  return {
    // The shuffle costs next to nothing, so every sweep keeps it.
    schedule: { ...light, ...(full['identical-shuffle'] && { 'identical-shuffle': 1 }) },
    emphasis,
    work: costs.workOf(light) + costs.drawWork,
  };
}
