/** Foresees the nearest of a run's ends: its time limit, its last iteration or replicate, and its convergence. */
import type { TimeLeft } from '../../src-shared/contracts/run-events';
import type { Stop } from '../../src-shared/diagnostics/stopping';
import type { SamplerStatus } from '../../src-shared/results/samples';

/** A verdict's figure for the length needed is not to be trusted beyond this, nor from fewer iterations. */
const MOST_GROWTH_TOLD = 6;
const LEAST_ITERATIONS_TOLD = 250;
/** That figure is the largest of many noisy ones, so runs grow by about this power of it. */
const GROWTH_POWER = 0.9;
/** A run can stop only at a verdict, so it goes on a little beyond the length that it needs. */
const OVERSHOOT = 1.05;
/** A need this far above the least of the last few verdicts' comes of a rare event, which may or may not soon fade. */
const [SURPRISE, VERDICTS_RECALLED] = [1.25, 5];
/** One this far below their greatest is a lull between such events. */
const LULL = 3;
/** Within this share of the time so far, luck decides at which verdict a run stops. */
export const NEARLY_DONE = 0.15;
/** Warm-up, start-up and work before a resume go at other paces, so only this last share of the work is timed. */
const RECENT_SHARE = 0.3;

export interface Limits {
  seconds: number;
  autoStop: boolean;
}

/** The seconds to one of a run's ends: infinite if it has no such end, and null if that cannot be told. */
type Span = number | null;

class RecentPace {
  private marks: { done: number; seconds: number }[] = [];

  note(done: number, seconds: number): void {
    const last = this.marks.at(-1);
    if (last && done < last.done) this.marks = [];
    if (done !== last?.done) this.marks.push({ done, seconds });
    while (this.marks.length > 2 && this.marks[1].done <= (1 - RECENT_SHARE) * done) this.marks.shift();
  }

  secondsUntil(goal: number): Span {
    if (this.marks.length < 2) return null;
    const [first, last] = [this.marks[0], this.marks[this.marks.length - 1]];
    return ((goal - last.done) * (last.seconds - first.seconds)) / (last.done - first.done);
  }
}

export class Forecast {
  private readonly iterations = new RecentPace();
  private readonly fractions = new RecentPace();
  /** By each of the last verdicts: how many iterations must count. */
  private needs: number[] = [];
  /** The iteration at which the chains will converge, if that can be told. */
  private convergesAt: number | null = null;

  constructor(private readonly limits: Limits) {}

  stepped({ iteration, fraction, phase }: SamplerStatus, seconds: number): void {
    this.iterations.note(iteration, seconds);
    if (fraction !== null && phase !== 'Warming up') this.fractions.note(fraction, seconds);
  }

  /** `status` is that of the step that was judged. */
  judged({ lengthNeeded }: Stop, { iteration, warmUp }: SamplerStatus): void {
    const growth = lengthNeeded ?? Infinity;
    const counted = iteration - warmUp;
    const needed = counted * growth ** GROWTH_POWER;
    const isSteady = needed <= SURPRISE * Math.min(...this.needs) && LULL * needed >= Math.max(...this.needs);
    const isTold = isSteady && growth <= MOST_GROWTH_TOLD && counted >= LEAST_ITERATIONS_TOLD;
    this.convergesAt = isTold ? OVERSHOOT * (warmUp + needed) : null;
    this.needs = [...this.needs, needed].slice(-VERDICTS_RECALLED);
  }

  timeLeft(status: SamplerStatus, seconds: number): TimeLeft {
    const toConvergence = this.toConvergence(status);
    const spans = [this.limits.seconds - seconds, this.toLastStep(status), toConvergence];
    const left = Math.min(...spans.map((span) => span ?? Infinity));
    if (left === Infinity) return { secondsLeft: null };
    const secondsLeft = Math.max(0, left);
    if (left === toConvergence && left < NEARLY_DONE * seconds) return { secondsLeft, caveat: 'nearly done' };
    return spans.includes(null) ? { secondsLeft, caveat: 'at most' } : { secondsLeft };
  }

  private toLastStep({ kind, fraction }: SamplerStatus): Span {
    if (fraction !== null) return this.fractions.secondsUntil(1);
    return kind === 'chains' ? Infinity : null;
  }

  /** Replicates are judged only once those that were planned have ended. */
  private toConvergence({ kind }: SamplerStatus): Span {
    if (kind !== 'chains' || !this.limits.autoStop) return Infinity;
    return this.convergesAt === null ? null : this.iterations.secondsUntil(this.convergesAt);
  }
}
