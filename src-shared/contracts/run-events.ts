/** What the queue tells the window and the command line while runs go on. */
import type { SamplerStatus, Trace } from '../results/samples';
import type { Verdict } from '../results/summary';
import { formatTimeLeft } from '../text/numbers';
import { plural } from '../text/wording';
import type { RunRecord } from './project';

export interface TimeLeft {
  /** Null where it cannot be told. */
  secondsLeft: number | null;
  /** Given where that figure is a limit before which the run may well end, or too small to go by. */
  caveat?: 'at most' | 'nearly done';
}

/** Of the step that is under way. More may be handed out before it ends. */
export interface TaskCount {
  done: number;
  issued: number;
  /** About how many likelihoods of a whole tree they have computed. */
  passes: number;
}

export interface RunProgress extends TimeLeft {
  status: SamplerStatus;
  /**
   * The samples since the last event. They reach the project file up to a few seconds later. Keep only iterations
   * that are multiples of `status.interval`, and load the stored traces again once the run is no longer active.
   */
  traces: Trace[];
  /** The latest verdict, which may be older than the samples. */
  verdict: Verdict | null;
  seconds: number;
  /** Only in the middle of a long step. */
  tasks?: TaskCount;
}

export type RunEvent =
  /** A run was added, or its state or summary changed. */
  | { type: 'state'; runId: number; run: RunRecord }
  /** At most a few times a second. */
  | ({ type: 'progress'; runId: number } & RunProgress);

/** Where a run stands in time. It has no status before its first step ends. */
export interface Pace extends TimeLeft {
  status: SamplerStatus | null;
  seconds: number;
  tasks?: TaskCount;
}

/** The same, some seconds later and without news. A forecast that has run out says nothing. */
export function paceAfter<Known extends Pace>(pace: Known, elapsed: number): Known {
  const secondsLeft = pace.secondsLeft !== null && pace.secondsLeft >= elapsed ? pace.secondsLeft - elapsed : null;
  return { ...pace, seconds: pace.seconds + elapsed, secondsLeft };
}

export function describeTimeLeft({ secondsLeft, caveat }: TimeLeft): string {
  if (secondsLeft === null || !caveat) return formatTimeLeft(secondsLeft);
  return caveat === 'at most' ? `at most ${formatTimeLeft(secondsLeft)}` : caveat;
}

export function describeTasks({ done, issued, passes }: TaskCount): string {
  return `${done} of ${plural(issued, 'task')}${passes > 0 ? ` (${plural(passes, 'likelihood')})` : ''}`;
}
