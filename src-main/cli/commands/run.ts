import type { Command } from 'commander';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis } from '../../../src-shared/contracts/analysis';
import { plural, taxaCount } from '../../../src-shared/data/wording';
import { prepareAnalysis } from '../../../src-shared/samplers/analysis';
import { thisMachine } from '../../runs/machine';
import { explainingFaults } from '../../store/faults';
import { Project } from '../../store/project';
import { attend } from '../attend';
import { addDataOptions, readData, type Data, type DataOptions } from '../inputs';
import { workersOption } from '../option-values';
import { examples, tell, warn, type OutputOptions } from '../output';
import { makeFolder, PROJECT_FILE, requireUnusedFolder } from '../run-folder';
import { addSettingsOptions, requestOf, type SettingsOptions } from '../settings-options';

type Options = SettingsOptions & DataOptions & OutputOptions & { out?: string; workers?: number };

export function define(command: Command): void {
  command
    .summary('Infer the posterior distribution of trees')
    .description('Infers the posterior distribution of trees. Every setting has a default that suits the data.')
    .argument('<files...>', 'An alignment or a table of traits; several gene files are joined by taxon name')
    .option(
      '--out <folder>',
      'Where to keep the project, trees, logs and report; without it, only the summary is printed',
    )
    .addOption(workersOption())
    .addHelpText(
      'after',
      examples(
        'coppice run primates.fasta --out primates',
        'coppice run primates.fasta --model K2P --tree-prior coalescent --marginal-likelihood',
        'coppice run cox1.fasta cytb.fasta --partitions charsets --model GTR+G4 --out genes',
        'coppice run primates.fasta --method smc --proposal rdoup --particles 10000 --model "K2P{2}"',
      ),
    )
    .action(run);
  addSettingsOptions(addDataOptions(command));
}

async function run(files: string[], options: Options): Promise<void> {
  const { out, workers, json } = options;
  if (out !== undefined) requireUnusedFolder(out);
  const data = readData(files, options);
  const analysis = prepareAnalysis(data.dataset, requestOf(options, data.dataset), thisMachine(workers));
  const shown = [...data.warnings, ...analysis.warnings];
  warn(shown);
  tell(outline(data, analysis));

  // Even a run without a folder has a project, so that it too can be resumed if it is interrupted.
  const place = out ?? explainingFaults(tmpdir(), () => mkdtempSync(join(tmpdir(), 'coppice-')));
  makeFolder(place);
  let runId = 0;
  const project = Project.create(join(place, PROJECT_FILE), data.name, ({ datasets, runs }) => {
    const { excludeTaxa, excludeSites, partitions, model, method } = analysis.settings;
    const dataset = datasets.add(data.dataset, { ...data, selection: { excludeTaxa, excludeSites, partitions } });
    runId = runs.add(`${model}, ${method}`, dataset.id, analysis).id;
  });
  try {
    await attend({ project, runId, analysis, place, folder: out, workers, json, shown }, (queue) => {
      // The time limit is for the whole command.
      project.runs.update(runId, { seconds: performance.now() / 1000 });
      queue.resume(project, runId, analysis);
    });
  } finally {
    project.close();
  }
  if (out === undefined) rmSync(place, { recursive: true, force: true });
}

function outline({ name }: Data, { taxa, partitions, settings }: Analysis): string {
  const sites = partitions.reduce((total, partition) => total + partition.sites, 0);
  const models = [...new Set(partitions.map(({ model }) => model))].join(', ');
  return (
    `${name}: ${taxaCount(taxa.length)}, ${plural(sites, 'site')}` +
    `${partitions.length > 1 ? ` in ${partitions.length} partitions` : ''}; model ${models}; ` +
    `tree prior ${settings.treePrior}; method ${settings.method}; seed ${settings.seed}`
  );
}
