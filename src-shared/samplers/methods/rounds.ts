/** What the Markov chain methods share: cutting a run into rounds, thinning it, and reporting on it. */
import { sum } from '../../numerics/special';
import type { MoveReport, SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { isLearned } from '../../settings/settings';
import { Recorder, type Sample } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { labelOf } from '../chain/move-table';
import { addTallies, type Tallies } from '../chain/sweep';
import type { MethodStep } from './method';

export interface Progress {
  iteration: number;
  interval: number;
  /** Where adaptation ends, and where samples may begin to count, which is no later. */
  warmUp: number;
  countsFrom: number;
  /** Where the run is as good as warm, though later stages may still refine its proposals. */
  settledAt: number;
  assessedAt: number;
  /** Of one chain. It is measured in warm-up only, so that afterwards no chain's rounds depend on another's. */
  workPerIteration: number;
  /** Since the end of warm-up, or of the last stage of it. */
  tallies: Tallies;
}

/** Iterations `from` to `to` − 1 of one chain. */
export interface Round {
  from: number;
  to: number;
  interval: number;
}

/** A tenth to a third of a second: long enough to hide the messages, short enough to pause and to watch. */
const [ROUND_WORK, LONGEST_ROUND_WORK] = [1e8, 3e8];
/** Between those, a round is this share of the run so far. */
const ROUND_SHARE = 1 / 32;
const MOST_STORED_BYTES = 150e6;

export function startProgress(warmUp: number): Progress {
  return {
    iteration: 0,
    interval: 1,
    warmUp,
    countsFrom: warmUp,
    settledAt: warmUp,
    assessedAt: 0,
    workPerIteration: ROUND_WORK,
    tallies: {},
  };
}

/** The most samples that are kept of one chain. */
function sampleLimit({ taxa, columns, settings }: Pick<Analysis, 'taxa' | 'columns' | 'settings'>): number {
  const bytes = 24 * taxa.length + 8 * columns.length;
  return Math.max(1000, Math.min(settings.keptSamples, Math.floor(MOST_STORED_BYTES / (bytes * settings.chains))));
}

/** The next round, which does not pass `stop`, the end of warm-up, or the limit of iterations. */
export function planRound(analysis: Analysis, progress: Progress, stop = Infinity): Round {
  const { iteration: from, warmUp, workPerIteration } = progress;
  const work = Math.min(LONGEST_ROUND_WORK, Math.max(ROUND_WORK, ROUND_SHARE * from * workPerIteration));
  const count = Math.max(1, Math.min(Math.floor(work / workPerIteration), Math.max(50, from >> 2)));
  const to = Math.min(from + count, stop, from < warmUp ? warmUp : Infinity, analysis.settings.iterations ?? Infinity);
  let { interval } = progress;
  while (to > interval * sampleLimit(analysis)) interval *= 2;
  return { from, to: Math.max(from, to), interval };
}

/** Runs a round in a worker. A sample is recorded before its iteration, so a chain's first is its start. */
export function runRound(
  workspace: Workspace,
  chain: number,
  round: Round,
  sample: () => Sample,
  iterate: (iteration: number) => void,
): SampleBlock[] {
  const recorder = roundRecorder(workspace, chain, round);
  for (let iteration = round.from; iteration < round.to; iteration++) {
    if (iteration % round.interval === 0) recorder.add(iteration, sample());
    iterate(iteration);
  }
  return recorder.blocks();
}

export function roundRecorder(
  { model, tipCount }: Pick<Workspace, 'model' | 'tipCount'>,
  chain: number,
  { from, to, interval }: Round,
): Recorder {
  return new Recorder(model, tipCount, chain, Math.ceil(to / interval) - Math.ceil(from / interval));
}

/** How strongly step sizes adapt at an iteration: less and less, and not at all after warm-up. */
export function adaptationAt(iteration: number, warmUp: number): number {
  return iteration < warmUp ? 1 / Math.sqrt(4 + iteration) : 0;
}

export const totalWork = (tallies: Tallies): number => sum(Object.values(tallies).map((tally) => tally.work));

export function advanceProgress(progress: Progress, round: Round, byChain: Tallies[]): Progress {
  const fresh = addTallies(byChain);
  const iterations = (round.to - round.from) * byChain.length;
  return {
    ...progress,
    iteration: round.to,
    interval: round.interval,
    workPerIteration:
      iterations > 0 && round.from < progress.warmUp ? totalWork(fresh) / iterations : progress.workPerIteration,
    tallies: round.from === progress.warmUp && iterations > 0 ? fresh : addTallies([progress.tallies, fresh]),
  };
}

/** Of chains that have each come as far. */
export function joinProgress(states: { progress: Progress }[]): Progress {
  return { ...states[0].progress, tallies: addTallies(states.map(({ progress }) => progress.tallies)) };
}

export function reportMoves(tallies: Tallies): MoveReport[] {
  return Object.entries(tallies)
    .filter(([, tally]) => tally.tried > 0)
    .map(([key, { work, accepted, tried }]) => ({
      name: labelOf(key),
      share: work / totalWork(tallies),
      acceptance: accepted / tried,
    }));
}

/** Convergence is judged each time the run has grown by this factor, so judging stays a small part of the work. */
const ASSESSMENT_GROWTH = 1.15;
const FEWEST_SAMPLES = 100;

export function chainStep<State extends { progress: Progress }>(
  { settings }: Analysis,
  state: State,
  samples: SampleBlock[],
): MethodStep<State> {
  const { iteration, warmUp, countsFrom, interval, assessedAt, tallies } = state.progress;
  const settledAt = Math.min(warmUp, state.progress.settledAt);
  const isReady = iteration > settledAt && iteration >= countsFrom + FEWEST_SAMPLES;
  const assess = isReady && iteration >= assessedAt * ASSESSMENT_GROWTH;
  const limit = settings.iterations;
  return {
    state: assess ? { ...state, progress: { ...state.progress, assessedAt: iteration } } : state,
    samples,
    status: {
      kind: 'chains',
      phase: iteration < settledAt ? 'Warming up' : 'Sampling',
      fraction: limit === null ? null : Math.min(1, iteration / limit),
      iteration,
      // A run that is stopped in warm-up still has something to show.
      warmUp: iteration <= warmUp ? Math.min(iteration >> 1, countsFrom) : countsFrom,
      interval,
      moves: reportMoves(tallies),
      replicates: [],
      logMarginalLikelihood: null,
      doubts: iteration <= countsFrom ? ['The run ended during warm-up, before any sample could count.'] : [],
    },
    finished: limit !== null && iteration >= limit,
    assess,
  };
}

/** The warm-up of a method that only tunes step sizes. A pilot has done nearly all of that. */
export function tuningIterations({ settings }: Analysis): number {
  return Math.min(isLearned(settings.proposal) ? 20 : 200, Math.floor((settings.iterations ?? Infinity) / 10));
}
