import { InvalidArgumentError, type Command } from 'commander';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  clusterRequestSchema,
  USUAL_CLUSTER_REQUEST,
  type ClusterRequest,
} from '../../../src-shared/contracts/cluster';
import { shellWord } from '../../../src-shared/exports/command-line';
import { partCount } from '../../../src-shared/samplers/run/division';
import { plural } from '../../../src-shared/text/wording';
import { openBundle } from '../../cluster/bundle';
import { mergeParts, standings } from '../../cluster/merge';
import type { PartName } from '../../cluster/part-files';
import { runPart } from '../../cluster/run-part';
import { saveBundle } from '../../cluster/save';
import { SqliteUnavailableError } from '../../store/sqlite';
import { addDataOptions, readData, type DataOptions } from '../inputs';
import { onInterrupt } from '../interrupts';
import { fieldOption, workersOption } from '../option-values';
import { outline } from '../outline';
import { examples, Failure, print, tell, warn, type OutputOptions } from '../output';
import { ProgressDisplay } from '../progress-display';
import { addSettingsOptions, requestOf, type SettingsOptions } from '../settings-options';
import { tuneV8ForSampling } from '../v8-tuning';
import { reportWorkerDeaths, workerPool } from '../workers';
import { resume } from './resume';

type JobOptions = OutputOptions & { workers?: number };

/** "Temporary failure" in sysexits.h, on which a bundle's script requeues its job. */
const TRY_AGAIN = 75;
const FOLDER = ['<folder>', 'A folder that "cluster save" wrote'] as const;

export function define(command: Command): void {
  command
    .summary('Run an analysis on a Slurm cluster')
    .description('Runs an analysis on a Slurm cluster, with a task for each chain or replicate.')
    .addHelpText(
      'after',
      examples(
        'coppice cluster save genes.nex --chains 8 --iterations 50000 --out genes',
        'bash genes/submit.sh --account=lab',
        'coppice cluster status genes',
      ),
    );
  const saving = command
    .command('save')
    .description('Save an analysis, with the program and scripts that run it, as a folder to copy to the cluster')
    .argument('<files...>', 'The data, as for "run"')
    .requiredOption('--out <folder>', 'The new folder')
    .action(save);
  for (const name of clusterRequestSchema.keyof().options) {
    saving.addOption(fieldOption(name, clusterRequestSchema.shape[name]).default(USUAL_CLUSTER_REQUEST[name]));
  }
  addSettingsOptions(addDataOptions(saving));

  command
    .command('status')
    .description('Show how far each task has come')
    .argument(...FOLDER)
    .action(status);
  const job = (name: string, description: string) =>
    command
      .command(name)
      .description(description)
      .argument(...FOLDER)
      .addOption(workersOption());
  job('warm-up', 'Do the part that all tasks start from').action((folder: string, options: JobOptions) =>
    work(folder, 'warm-up', options),
  );
  job('task', 'Do one task, or go on with it').argument('<number>', 'Counted from 1', parseTask).action(work);
  job('merge', 'Join the finished tasks into a project, trees, logs and report, in result/').action(merge);
}

function parseTask(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1.');
  return Number(text);
}

function save(
  files: string[],
  options: SettingsOptions & DataOptions & OutputOptions & ClusterRequest & { out: string },
) {
  const { out: folder, hours, cpus } = options;
  const { dataset, ...about } = readData(files, options);
  const request = requestOf(options, dataset);
  // Every chunk of the command line lies in one folder.
  const program = dirname(fileURLToPath(import.meta.url));
  const analysis = saveBundle({ folder, dataset, about, request, program, hours, cpus });
  const ignored =
    request.seconds || request.autoStop
      ? ['On a cluster a run has a fixed length, so --seconds and --auto-stop are not used.']
      : [];
  warn([...about.warnings, ...analysis.warnings, ...ignored]);
  tell(outline(about.name, analysis));
  const { iterations } = analysis.settings;
  const tasks = partCount(analysis);
  print({ folder, tasks, iterations }, options, () => [
    `Saved ${plural(tasks, 'task')}${iterations ? ` of ${plural(iterations, 'iteration')}` : ''}. ` +
      `Copy the folder to the cluster, and there run: bash ${shellWord(`${folder}/submit.sh`)}`,
  ]);
}

function status(folder: string, options: OutputOptions): void {
  const parts = standings(openBundle(folder));
  print({ done: parts.every(({ state }) => state === 'done'), parts }, options, () =>
    parts.map(({ detail }) => detail),
  );
}

async function work(folder: string, part: PartName, options: JobOptions): Promise<void> {
  const control = new AbortController();
  // Slurm signals every process of a job, and the job's script passes the signal on as well.
  const stopListening = onInterrupt(() => control.abort(), { patient: true });
  const display = new ProgressDisplay();
  reportWorkerDeaths(tell);
  tuneV8ForSampling();
  const ending = await runPart(openBundle(folder), part, {
    pool: workerPool(options.workers),
    signal: control.signal,
    report: (progress) => display.show(progress),
  }).finally(() => {
    display.clear();
    stopListening();
  });
  if (ending === 'interrupted') throw new Failure('Interrupted. It will go on from its checkpoint.', TRY_AGAIN);
  if (ending === 'stalled') throw new Failure('Interrupted before any step had ended. Give the job more time.');
  print({ part, state: 'done' }, options, () => ['Done.']);
}

async function merge(folder: string, options: JobOptions): Promise<void> {
  try {
    await resume(dirname(mergeParts(openBundle(folder))), options);
  } catch (error) {
    if (!(error instanceof SqliteUnavailableError)) throw error;
    throw new Failure(
      `Every task is done, but they cannot be merged here. ${error.reason} ` +
        'Copy the folder to your computer and merge it there, or install this version of Coppice here with npm, ' +
        `which compiles an addon, and run: coppice cluster merge ${shellWord(folder)}`,
    );
  }
}
