/** Shows how a run is going: one redrawn line on a terminal, and a plain line now and then in a log. */
import {
  describeTasks,
  describeTimeLeft,
  paceAfter,
  type Pace,
  type RunProgress,
} from '../../src-shared/contracts/run-events';
import { formatCount, formatDuration } from '../../src-shared/text/numbers';

const BAR_WIDTH = 20;
const LOG_SECONDS = { first: 5, most: 300 };
const TICK_MILLISECONDS = 250;

type Shown = Pace & Partial<Pick<RunProgress, 'verdict'>>;

function describe(shown: Shown): string {
  const { status, tasks, verdict, seconds } = shown;
  return [
    status?.phase ?? 'Starting',
    status?.kind === 'chains' && status.iteration > 0 && `iteration ${formatCount(status.iteration)}`,
    status?.kind === 'replicates' && status.fraction !== null && `${(100 * status.fraction).toFixed(1)}%`,
    tasks && describeTasks(tasks),
    formatDuration(seconds),
    status && describeTimeLeft(shown),
    verdict?.headline,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Where the end is unknown, a mark goes round. */
function bar({ seconds, secondsLeft }: Shown): string {
  const marks =
    secondsLeft === null
      ? `${' '.repeat(Math.floor(seconds * 5) % BAR_WIDTH)}#`
      : '#'.repeat(Math.round((BAR_WIDTH * seconds) / (seconds + secondsLeft)));
  return `[${marks.padEnd(BAR_WIDTH)}]`;
}

export class ProgressDisplay {
  private drawn = false;
  private nextLine = LOG_SECONDS.first;
  private ticker: NodeJS.Timeout | undefined;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'> = process.stderr) {}

  /** A step may take long, so the clock goes on until the next call. */
  show(progress: Shown): void {
    const shownAt = performance.now();
    const tick = () => this.draw(paceAfter(progress, (performance.now() - shownAt) / 1000));
    clearInterval(this.ticker);
    this.ticker = setInterval(tick, TICK_MILLISECONDS).unref();
    this.draw(progress);
  }

  private draw(progress: Shown): void {
    if (this.stream.isTTY) {
      const line = `${bar(progress)} ${describe(progress)}`.slice(0, (this.stream.columns || 80) - 1);
      this.stream.write(`\r${line}\x1b[K`);
      this.drawn = true;
    } else if (progress.seconds >= this.nextLine) {
      // Lines grow rarer, so that a run of days leaves a log that can be read.
      this.nextLine = progress.seconds + Math.min(Math.max(LOG_SECONDS.first, progress.seconds / 4), LOG_SECONDS.most);
      this.stream.write(`${describe(progress)}\n`);
    }
  }

  /** Call it before anything else is written, and between runs. */
  clear(): void {
    clearInterval(this.ticker);
    if (this.drawn) this.stream.write('\r\x1b[K');
    [this.drawn, this.nextLine] = [false, LOG_SECONDS.first];
  }
}
