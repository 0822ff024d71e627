/** Bringing data into a project: from files, or from the simulator. */
import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import type { FilePreview } from '../../../src-shared/contracts/ipc/datasets';
import type { DatasetRecord } from '../../../src-shared/contracts/project';
import type { DataType } from '../../../src-shared/data/dataset';
import { joinDatasets, stemOf, type Gene } from '../../../src-shared/data/join';
import { qualityWarnings } from '../../../src-shared/data/quality';
import { readFile, type DatasetFile } from '../../../src-shared/data/read-file';
import { InputError } from '../../../src-shared/errors';
import { partitionsFromCharsets } from '../../../src-shared/settings/partitions';
import { fileSetUp } from '../../../src-shared/settings/set-up/file-set-up';
import { exampleDataset } from '../../../src-shared/simulation/example';
import type { ExampleKind } from '../../../src-shared/simulation/example-kinds';
import {
  simulateDataset,
  simulationRequestSchema,
  type SimulationRequest,
} from '../../../src-shared/simulation/simulate';
import { holdsSamples } from '../../../src-shared/summary/import';
import { writeNewick } from '../../../src-shared/trees/newick';
import { writeFileAtomically } from '../../store/atomic-file';
import { writeProject } from '../../store/project';
import { readBytes, reading } from '../read-bytes';
import type { JobContext } from './context';

interface Files {
  files: string[];
  dataType?: DataType;
}

/** Of an import's progress; the rest is storing it. */
const SHARE_OF_READING = 0.85;

export function preview(input: Files, context: JobContext): FilePreview[] {
  return input.files.map((_, index): FilePreview => {
    try {
      const file = readData(input, index, context);
      if (!file) return { kind: 'samples' };
      const { dataType, taxa, sites } = file.dataset;
      return { kind: 'dataset', format: file.format, dataType, taxa, sites, warnings: file.warnings };
    } catch (error) {
      if (error instanceof InputError) return { kind: 'refused', reason: error.message };
      throw error;
    }
  });
}

export function addFiles(input: Files & { path: string }, context: JobContext): DatasetRecord | null {
  const sources = input.files.map((file) => basename(file));
  const genes: (Gene & { warnings: string[] })[] = [];
  for (const [index, source] of sources.entries()) {
    const file = readData(input, index, context);
    if (!file) return null;
    genes.push({ ...file, name: stemOf(source) });
  }
  context.progress(SHARE_OF_READING, 'Storing the data');
  const { dataset, ...details } = genes.length === 1 ? genes[0] : joinGenes(genes);
  const byGene = genes.length > 1 ? partitionsFromCharsets(dataset) : [];
  const { excludeTaxa = [], excludeSites = '', partitions = byGene } = fileSetUp(dataset).request;
  const selection = { excludeTaxa, excludeSites, partitions };
  return writeProject(input.path, (project) => project.datasets.add(dataset, { ...details, sources, selection }));
}

export function addExample({ path, kind }: { path: string; kind: ExampleKind }): DatasetRecord {
  const { dataset, name, notes } = exampleDataset(kind);
  const selection = { excludeTaxa: [], excludeSites: '', partitions: dataset.charsets };
  return writeProject(path, (project) => project.datasets.add(dataset, { name, notes, selection }));
}

export function addSimulation({ path, request }: { path: string; request: SimulationRequest }): DatasetRecord {
  const { dataset, tree } = simulateDataset(request);
  const { model, treePrior, frequencies, seed } = simulationRequestSchema.parse(request);
  const how = `Simulated under ${model}${frequencies ? ' as gene frequencies' : ''}, on a tree from ${treePrior}, with seed ${seed}.`;
  const details = {
    name: `Simulation ${seed} under ${model.replace(/\{[^}]*\}/g, '')}`,
    notes: `${how}\n\nThe true tree:\n${writeNewick(tree, dataset.taxa)}`,
    warnings: qualityWarnings(dataset),
  };
  return writeProject(path, (project) => project.datasets.add(dataset, details));
}

export function saveSimulatedTree({ request, destination }: { request: SimulationRequest; destination: string }): void {
  // A seed's tree does not depend on the characters.
  const { dataset, tree } = simulateDataset({
    taxa: request.taxa,
    treePrior: request.treePrior,
    seed: request.seed,
    sites: 1,
  });
  writeFileAtomically(destination, `${writeNewick(tree, dataset.taxa)}\n`);
}

/** Null for a file of trees or a parameter log. */
function readData({ files, dataType }: Files, index: number, context: JobContext): DatasetFile | null {
  const name = basename(files[index]);
  const onProgress = (fraction: number) =>
    context.progress((SHARE_OF_READING * (index + fraction)) / files.length, `Reading ${name}`);
  onProgress(0);
  // Samples may be far larger than any alignment, so they are told by their start.
  const head = headOf(files[index]);
  if (holdsSamples(head) && !/\bnchar\s*=|^\s*matrix\b/im.test(head)) return null;
  const file = readFile(readBytes(files[index]), name, { dataType, onProgress });
  return file.kind === 'dataset' ? file : null;
}

function headOf(path: string): string {
  return reading(path, () => {
    const descriptor = openSync(path, 'r');
    try {
      const head = Buffer.alloc(1 << 22);
      return head.toString('utf8', 0, readSync(descriptor, head));
    } finally {
      closeSync(descriptor);
    }
  });
}

function joinGenes(genes: (Gene & { warnings: string[] })[]) {
  const { dataset, warnings } = joinDatasets(genes);
  const names = genes.map((gene) => gene.name);
  const ofGenes = genes.flatMap((gene) => gene.warnings.map((warning) => `${gene.name}: ${warning}`));
  return {
    dataset,
    name: names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(' + '),
    warnings: [...warnings, ...ofGenes],
  };
}
