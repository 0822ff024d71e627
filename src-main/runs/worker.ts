/** A worker's side of the pool: it does one job at a time, and keeps the analyses of the open sessions. */
import type { Analysis } from '../../src-shared/settings/analysis';
import { JOB_AREAS } from './jobs';
import type { JobContext } from './jobs/context';
import type { FromWorker, ToWorker } from './messages';

type Areas = Record<string, () => Promise<Record<string, (input: never, context: JobContext) => unknown>>>;

const PROGRESS_MILLISECONDS = 100;

/** Gives the function to call with each message from the pool. */
export function serveJobs(
  send: (message: FromWorker, job?: string) => void,
  areas: Areas = JOB_AREAS,
): (message: ToWorker) => void {
  const analyses = new Map<number, Analysis>();
  const loaded = new Map<string, ReturnType<Areas[string]>>();

  function load(area: string) {
    let jobs = loaded.get(area);
    if (!jobs) loaded.set(area, (jobs = areas[area]()));
    return jobs;
  }

  async function perform(name: string, input: unknown, analysis: Analysis | undefined): Promise<void> {
    let lastReport = -Infinity;
    const progress = (fraction: number | null, label?: string, count?: number) => {
      if (performance.now() - lastReport < PROGRESS_MILLISECONDS) return;
      lastReport = performance.now();
      send({ type: 'progress', progress: { fraction, label, count } });
    };
    try {
      const [area, job] = name.split('.');
      send({ type: 'done', output: await (await load(area))[job](input as never, { progress, analysis }) }, name);
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      send({ type: 'failed', name: error.name, message: error.message, stack: error.stack });
    }
  }

  return (message) => {
    switch (message.type) {
      case 'job':
        return void perform(message.name, message.input, analyses.get(message.session ?? -1));
      case 'open-session':
        return void analyses.set(message.session, message.analysis);
      case 'close-session':
        return void analyses.delete(message.session);
      case 'load':
        // A failure is reported by the first job that needs the area.
        return void load(message.area).catch(() => undefined);
    }
  };
}
