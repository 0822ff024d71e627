/** Gathers a run's steps into a few progress events a second. */
import type { RunProgress, TaskCount } from '../../src-shared/contracts/run-events';
import type { Stop } from '../../src-shared/diagnostics/stopping';
import type { SampleBlock, SamplerStatus } from '../../src-shared/results/samples';
import type { Verdict } from '../../src-shared/results/summary';
import type { Perform } from '../../src-shared/samplers/methods/task';
import { joinByChain, withoutTrees } from '../store/blocks';
import type { Forecast } from './forecast';
import { NO_STEP } from './no-step';
import type { WatchedPerform } from './tasks';

const SPACING_SECONDS = 0.2;
/** The tasks of a shorter step are not worth telling. */
const LONG_STEP_SECONDS = 1;

const noTasks = (): TaskCount => ({ done: 0, issued: 0, passes: 0 });

export class ProgressReporter {
  private samples: SampleBlock[] = [];
  private lastReport = -Infinity;
  private verdict: Verdict | null = null;
  private stepBegan: number;
  private tasks = noTasks();

  /** `status` is that at which the run was left. */
  constructor(
    private readonly forecast: Forecast,
    private readonly seconds: () => number,
    private readonly report: (progress: RunProgress) => void,
    private status: SamplerStatus = NO_STEP,
  ) {
    this.stepBegan = seconds();
  }

  /** `status` is that of the step that was judged. */
  judged(verdict: Verdict, stop: Stop, status: SamplerStatus | null): void {
    this.verdict = verdict;
    if (status) this.forecast.judged(stop, status);
  }

  /** Counts the tasks that are handed out, and their work, so that a long step shows progress too. */
  watch(perform: WatchedPerform): Perform {
    return async (task) => {
      const { tasks } = this;
      let counted = 0;
      tasks.issued++;
      const result = await perform(task, (passes) => {
        tasks.passes += Math.max(0, passes - counted);
        counted = passes;
        this.reportTasks();
      });
      if (++tasks.done < tasks.issued) this.reportTasks();
      return result;
    };
  }

  stepped(samples: SampleBlock[], status: SamplerStatus): void {
    for (const block of samples) this.samples.push(withoutTrees(block));
    // The end of a long step is told even just after word of its tasks, which would otherwise stay on show.
    if (this.isStepLong()) this.lastReport = -Infinity;
    this.status = status;
    this.stepBegan = this.seconds();
    this.tasks = noTasks();
    this.forecast.stepped(status, this.stepBegan);
    this.reportIfDue();
  }

  private isStepLong(): boolean {
    return this.seconds() - this.stepBegan >= LONG_STEP_SECONDS;
  }

  private reportTasks(): void {
    if (this.isStepLong()) this.reportIfDue({ tasks: { ...this.tasks } });
  }

  private reportIfDue(more?: Pick<RunProgress, 'tasks'>): void {
    const { status, verdict } = this;
    const seconds = this.seconds();
    if (seconds - this.lastReport < SPACING_SECONDS) return;
    const traces = joinByChain(this.samples).map(({ chain, iterations, values }) => ({ chain, iterations, values }));
    [this.samples, this.lastReport] = [[], seconds];
    this.report({ status, traces, verdict, seconds, ...this.forecast.timeLeft(status, seconds), ...more });
  }
}
