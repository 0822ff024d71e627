/** The substitution model, and the partitions that each have a model of their own. */
import { z } from 'zod';
import type { Alignment, Dataset, DataType } from '../../data/dataset';
import { mainTypeOf, sectionsOf } from '../../data/mixed';
import { LINKABLE } from '../../models/links';
import type { Setting } from '../setting';

/** Morphologists score variable characters only, but a few may be constant among the taxa that they kept. */
function mostlyVariable({ sites, cells, symbols }: Alignment): boolean {
  const common = new Int32Array(sites).fill(-1);
  cells.forEach((symbol, cell) => (common[cell % sites] &= symbols[symbol].states));
  return common.filter(Boolean).length <= sites / 10;
}

/** For the dataset's sites of one type. */
export function defaultModelOf(dataset: Dataset, dataType: DataType): string {
  if (dataset.dataType === 'continuous' || dataType === 'continuous') return 'BM{1}';
  if (dataType !== 'standard') return { dna: 'HKY+G4', protein: 'LG+G4' }[dataType];
  const isVariable = sectionsOf(dataset).some(
    ({ alignment }) => alignment.dataType === dataType && mostlyVariable(alignment),
  );
  return isVariable ? 'Mk+ASC+G4' : 'Mk+G4';
}

export const defaultModel = (dataset: Dataset): string => defaultModelOf(dataset, mainTypeOf(dataset));

export const model: Setting<string> = {
  schema: z.string(),
  default: ({ dataset }) => defaultModel(dataset),
  label: 'Model',
  help: 'The model in IQ-TREE’s syntax, such as HKY+G4; braces fix a value, as in K2P{2}',
  formHelp: 'Such as HKY+G4, or ModelFinder’s choice as it is printed. Braces fix a value, as in K2P{2}',
  control: 'model',
};

export const partitionSchema = z.strictObject({
  name: z.string().min(1),
  sites: z.string().describe('In NEXUS syntax, counted from 1, such as 1-300\\3'),
  model: z.string().optional().describe('Its own model; without one it has a separate copy of the main model'),
});
export type Partition = z.infer<typeof partitionSchema>;

export const partitions: Setting<Partition[]> = {
  schema: z.array(partitionSchema),
  default: () => [],
  ofOneDataset: true,
  label: 'Partitions',
  help: 'Sets of sites, each with its own model and relative rate',
  control: 'partitions',
  formSection: 'data',
  flag: 'partition',
  flagValues: (all) => all.map(({ name, sites, model }) => `${name}=${sites}${model ? `:${model}` : ''}`),
};

export const link: Setting<string> = {
  schema: z.string(),
  default: () => '',
  inOlderRuns: '',
  ofOneDataset: true,
  label: 'Shared among partitions',
  help: `Parameters that partitions share, such as "shape, frequencies(2,3)": ${Object.keys(LINKABLE).join(', ')} or all`,
  formHelp: 'Such as “shape, frequencies(2,3)”: all share the gamma shape, and the second and third their frequencies',
  control: 'text',
  formSection: 'data',
  reportRow: (links) => ['Shared among partitions', links],
};
