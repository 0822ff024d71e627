/**
 * Drives a sampler from its checkpoint until something stops it.
 *
 * The workers never wait for the store or for a verdict: the next step starts first, and the last one is committed
 * and judged meanwhile. Steps taken while a verdict is awaited stay uncommitted, and are thrown away if it says that
 * the run was to stop. So a run stops at the same step however fast anything was, and wherever it was interrupted.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RunRecord, StopReason } from '../../src-shared/contracts/project';
import type { RunProgress } from '../../src-shared/contracts/run-events';
import type { Verdict } from '../../src-shared/results/summary';
import { stepSampler, type Step } from '../../src-shared/samplers/run/stepper';
import type { Project } from '../store/project';
import { awaitsEvidence } from './evidence';
import { Forecast } from './forecast';
import { checkpointSchema, Journal } from './journal';
import { startingStatus } from './no-step';
import type { Pool, Session } from './pool';
import { ProgressReporter } from './progress';
import { ATTEMPTS, taskPerformer } from './tasks';
import { NodeCount, type FinishingCost } from './timing';

const TIDY_SECONDS = 5;
/** A timer cannot wait longer than 2³¹ ms, and a limit so far off can be met between steps. */
const FURTHEST_TIMER_SECONDS = 1e6;

export interface RunnerOptions {
  project: Project;
  run: RunRecord;
  pool: Pool;
  session: Session;
  /** The run's wall time so far. */
  seconds: () => number;
  finishingCost: FinishingCost;
  /** Judge the run for its watchers even where the verdict cannot stop it. */
  liveVerdicts: boolean;
  report: (progress: RunProgress) => void;
}

/** `halted` leaves the run to be resumed. */
export type Ending = StopReason | 'halted';

export class Runner {
  private readonly journal: Journal;
  private readonly reporter: ProgressReporter;
  private readonly nodes: NodeCount;
  private readonly limit: number;
  private readonly control = new AbortController();
  private ending: Ending | { error: unknown } | undefined;
  /** Work in other workers that must end before the run does. */
  private readonly chores: { judging?: Promise<void>; tidying?: Promise<void> } = {};
  /** Whether the uncommitted steps lie beyond one whose verdict is still unknown, or said to stop. */
  private speculating = false;
  private verdict: Verdict | undefined;
  private lastTidy: number;

  constructor(private readonly options: RunnerOptions) {
    const { project, run, session, seconds, report } = options;
    this.journal = new Journal(project, run.id, seconds);
    const { settings } = session.analysis;
    // A run leaves half of its time to the estimate of the marginal likelihood that is to follow it.
    this.limit = (settings.seconds ?? Infinity) / (awaitsEvidence(project, run) ? 2 : 1);
    const forecast = new Forecast({ seconds: this.limit, autoStop: settings.autoStop });
    this.reporter = new ProgressReporter(forecast, seconds, report, run.status ?? startingStatus(settings.method));
    this.nodes = new NodeCount(project.samples.nodeCount(run.id), run.status?.interval ?? 1);
    this.lastTidy = seconds();
  }

  /** Abandons the step in flight. The first reason given stands. */
  end(ending: Ending | { error: unknown }): void {
    this.ending ??= ending;
    this.control.abort();
  }

  /** Resolves once the last step that counts is stored, with the reason for stopping if there is one. */
  async sample(): Promise<Ending> {
    await this.takeSteps().catch((error: unknown) => this.end({ error }));
    await Promise.all([this.chores.judging, this.chores.tidying]);
    const ending = this.ending ?? 'halted';
    // A user who stops a run, like a time limit, wants all that it has; otherwise it is to repeat exactly.
    if (this.speculating && ending !== 'user' && ending !== 'time') this.journal.discard();
    if (typeof ending === 'object') {
      await this.journal.commit().catch(() => undefined);
      throw ending.error;
    }
    await this.journal.commit({ verdict: this.verdict, stopReason: ending === 'halted' ? null : ending });
    return ending;
  }

  private async takeSteps(): Promise<void> {
    const { project, run, session, seconds } = this.options;
    const perform = this.reporter.watch(taskPerformer(session, this.control.signal));
    let last = project.checkpoints.load(run.id, checkpointSchema);
    let stepSeconds = 0;
    while (!this.ending) {
      const start = seconds();
      const spare = this.secondsToSpare();
      // A step that would only be abandoned is not begun.
      if (spare <= Math.min(stepSeconds, 0.1)) return this.end('time');
      const deadline = setTimeout(() => this.end('time'), 1000 * Math.min(spare, FURTHEST_TIMER_SECONDS));
      const outcome = stepSampler(session.analysis, last?.state ?? null, perform).then(
        (step) => ({ step }),
        (error: unknown) => ({ error }),
      );
      try {
        await this.meanwhile(last?.assess ?? false);
        const result = await outcome;
        const isFinal = 'error' in result || result.step.finished;
        // An earlier verdict has the first word.
        if (this.speculating && (isFinal || result.step.assess)) await this.chores.judging;
        if (this.ending) return;
        if ('error' in result) throw result.error;
        // Before anyone hears of the step: a run that is paused at its last one has nothing left to resume.
        if (isFinal) this.end('complete');
        this.record((last = result.step));
      } finally {
        clearTimeout(deadline);
      }
      stepSeconds = seconds() - start;
    }
  }

  private record(step: Step): void {
    this.journal.record(step);
    this.nodes.add(step.samples, step.status);
    this.reporter.stepped(step.samples, step.status);
  }

  private secondsToSpare(): number {
    const { seconds, finishingCost } = this.options;
    return this.limit - this.nodes.finishingSeconds(finishingCost) - seconds();
  }

  /** Stores and judges the last step while the workers take the next. */
  private async meanwhile(assess: boolean): Promise<void> {
    const { autoStop } = this.options.session.analysis.settings;
    const judge = assess && (autoStop || (this.options.liveVerdicts && !this.chores.judging));
    if (!judge && (this.speculating || !this.journal.isDue)) return;
    // Lets the stepper hand out its tasks first.
    await nextTurn();
    if (judge) {
      await this.journal.commit({ verdict: this.verdict });
      this.speculating = autoStop;
      this.chore('judging', this.judge(autoStop));
    } else if (!this.journal.tryCommit({ verdict: this.verdict })) return;
    this.tidyIfDue();
  }

  private async judge(mayStop: boolean): Promise<void> {
    const { project, run, pool } = this.options;
    const { status } = project.runs.get(run.id);
    const options = { attempts: ATTEMPTS, signal: this.control.signal };
    const { verdict, stop } = await pool.run('summaries.assess', { path: project.path, runId: run.id }, options);
    this.verdict = verdict;
    this.reporter.judged(verdict, stop, status);
    if (mayStop && stop.isDue) this.end('converged');
    else this.speculating = false;
  }

  private tidyIfDue(): void {
    const { project, run, pool, seconds } = this.options;
    if (this.chores.tidying || seconds() - this.lastTidy < TIDY_SECONDS) return;
    this.lastTidy = seconds();
    this.chore('tidying', pool.run('storage.tidy', { path: project.path, runId: run.id }, { attempts: ATTEMPTS }));
  }

  private chore(name: keyof Runner['chores'], work: Promise<void>): void {
    this.chores[name] = work.catch((error: unknown) => this.end({ error })).then(() => (this.chores[name] = undefined));
  }
}
