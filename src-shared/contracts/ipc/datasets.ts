/** Datasets: bringing them into the project, looking at them, and choosing what of them an analysis uses. */
import { z } from 'zod';
import { DATA_TYPES, type DatasetHeader, type DatasetType } from '../../data/dataset';
import type { DatasetDescription } from '../../data/describe';
import { DATASET_FORMATS, type DatasetFormat } from '../../data/write';
import { partitionSchema, type Partition } from '../../settings/settings';
import { EXAMPLE_KINDS } from '../../simulation/example-kinds';
import { simulationRequestSchema } from '../../simulation/request';
import type { DatasetRecord } from '../project';
import { channel, fileGrant, id } from './channel';

/** What a file turned out to hold. `samples` are trees or a parameter log, which become a run. */
export type FilePreview =
  | { kind: 'dataset'; format: string; dataType: DatasetType; taxa: string[]; sites: number; warnings: string[] }
  | { kind: 'samples' }
  | { kind: 'refused'; reason: string };

const files = z.array(fileGrant).min(1);
const dataType = z.enum(DATA_TYPES);
const index = z.number().int().min(0);
const span = z.number().int().min(1).max(2048);

export const datasetChannels = {
  'dataset.preview': channel({ files, dataType: dataType.optional() }).answers<FilePreview[]>(),
  /** Several files are joined into one dataset. Null, and nothing is stored, if a file holds samples. */
  'dataset.import': channel({ files, dataType: dataType.optional() }).answers<DatasetRecord | null>(),
  /** Stops the previews, imports and simulations under way. */
  'dataset.cancel': channel({}),
  'dataset.example': channel({ kind: z.enum(EXAMPLE_KINDS) }).answers<DatasetRecord>(),
  'dataset.simulate': channel({ request: simulationRequestSchema }).answers<DatasetRecord>(),
  /** By a dialog. False if the user cancels. */
  'dataset.saveSimulatedTree': channel({ request: simulationRequestSchema }).answers<boolean>(),

  'dataset.header': channel({ datasetId: id }).answers<DatasetHeader>(),
  /** The bytes of those cells, row after row. */
  'dataset.window': channel({
    datasetId: id,
    firstTaxon: index,
    taxa: span,
    firstSite: index,
    sites: span,
  }).answers<Uint8Array>(),
  'dataset.describe': channel({ datasetId: id }).answers<DatasetDescription>(),
  'dataset.changeType': channel({ datasetId: id, dataType }),
  /** By a dialog. False if the user cancels. */
  'dataset.export': channel({
    datasetId: id,
    format: z.enum(Object.keys(DATASET_FORMATS) as DatasetFormat[]),
  }).answers<boolean>(),

  'dataset.excludeTaxa': channel({ datasetId: id, taxa: z.array(z.string()) }),
  /** Excludes `sites`, less those of `except`. */
  'dataset.excludeSites': channel({ datasetId: id, sites: z.string(), except: z.string().default('') }),
  /** Suggestions for the editor, which store nothing. Codon positions divide the `current` partitions. Null if the user cancels. */
  'dataset.suggestPartitions': channel({
    datasetId: id,
    by: z.enum(['charsets', 'codons', 'file']),
    current: z.array(partitionSchema),
  }).answers<{ partitions: Partition[]; warnings: string[] } | null>(),
  /** Sites that are left out form a further partition. */
  'dataset.setPartitions': channel({ datasetId: id, partitions: z.array(partitionSchema) }),
};

export interface DatasetEvents {
  'dataset.progress': { fraction: number | null; label?: string };
}
