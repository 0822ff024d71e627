/** Takes the warm-up, or one task, from its checkpoint to its end. */
import type { RunProgress } from '../../src-shared/contracts/run-events';
import { InputError } from '../../src-shared/errors';
import type { SampleBlock } from '../../src-shared/results/samples';
import { modelOf } from '../../src-shared/samplers/base/workspace';
import { fitToMachine } from '../../src-shared/samplers/planning/memory';
import { isWarmingUp, partCount, startOfPart } from '../../src-shared/samplers/run/division';
import { stepSampler, type SamplerState, type Step } from '../../src-shared/samplers/run/stepper';
import { Forecast } from '../runs/forecast';
import { nextCommitAfter } from '../runs/journal';
import { thisMachine } from '../runs/machine';
import type { Pool } from '../runs/pool';
import { ProgressReporter } from '../runs/progress';
import { taskPerformer } from '../runs/tasks';
import type { Bundle } from './bundle';
import { PartFiles, type PartName } from './part-files';

/** `stalled` is an interruption before any step had ended, so that the same time again would get no further. */
export type PartEnding = 'done' | 'interrupted' | 'stalled';

interface Surroundings {
  pool: Pool;
  /** Abandons the step in flight, and stores those before it. */
  signal: AbortSignal;
  report(progress: RunProgress): void;
}

function startingState(bundle: Bundle, name: PartName): SamplerState | null {
  const { analysis } = bundle;
  if (name === 'warm-up') return null;
  const tasks = partCount(analysis);
  if (name > tasks) throw new InputError(`There is no task ${name}: this analysis has ${tasks}.`);
  if (!isWarmingUp(analysis, null)) return startOfPart(analysis, null, name - 1);
  const warmUp = new PartFiles(bundle, 'warm-up');
  const warm = warmUp.isDone ? warmUp.progress() : undefined;
  if (!warm) throw new InputError('The warm-up has not finished, and the tasks start from it. Run: bash submit.sh');
  return startOfPart(analysis, warm.state, name - 1);
}

export async function runPart(
  bundle: Bundle,
  name: PartName,
  { pool, signal, report }: Surroundings,
): Promise<PartEnding> {
  const { analysis } = bundle;
  const files = new PartFiles(bundle, name);
  const earlier = files.progress();
  if (files.isDone || (name === 'warm-up' && !isWarmingUp(analysis, null))) return 'done';
  const first = earlier?.state ?? startingState(bundle, name);
  const origin = performance.now() / 1000 - (earlier?.seconds ?? 0);
  const seconds = () => performance.now() / 1000 - origin;
  const reporter = new ProgressReporter(new Forecast({ seconds: Infinity, autoStop: false }), seconds, report);

  let last: Step | undefined;
  let [sampleBytes, nextCommit, done] = [earlier?.sampleBytes ?? 0, 0, false];
  const samples: SampleBlock[] = [];
  const commit = (step: Step) => {
    const start = seconds();
    sampleBytes = files.commit(step, samples.splice(0), { seconds: start, sampleBytes, done });
    nextCommit = nextCommitAfter(start, seconds());
  };

  const session = pool.openSession({
    ...analysis,
    ...fitToMachine(analysis, modelOf(analysis), thisMachine(pool.size)),
  });
  try {
    while (!done) {
      last = await stepSampler(analysis, last?.state ?? first, taskPerformer(session, signal));
      done = name === 'warm-up' ? !isWarmingUp(analysis, last.state) : last.finished;
      samples.push(...last.samples);
      reporter.stepped(last.samples, last.status);
      if (done || seconds() >= nextCommit) commit(last);
    }
    return 'done';
  } catch (error) {
    if (error !== signal.reason) throw error;
    if (last) commit(last);
    return last ? 'interrupted' : 'stalled';
  } finally {
    session.close();
  }
}
