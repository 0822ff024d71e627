/** What a dataset that is read back from a file must be like. */
import { z } from 'zod';
import { DISCRETE_DATA_TYPES, type Dataset } from '../../src-shared/data/dataset';
import { count, strings } from './schemas';

const matrixShape = {
  taxa: strings.min(1).refine((taxa) => new Set(taxa).size === taxa.length, 'a taxon is listed twice'),
  sites: count.min(1),
  charsets: z.array(z.object({ name: z.string(), sites: z.string() })),
};
const discreteHeader = z.object({
  ...matrixShape,
  dataType: z.enum(DISCRETE_DATA_TYPES),
  states: z.string().min(1).max(31),
  symbols: z.array(z.object({ text: z.string(), states: count.min(1) })).max(256),
});
const continuousHeader = z.object({ ...matrixShape, dataType: z.literal('continuous'), traits: strings });

/** A dataset without its matrix. */
export const headerSchema = z.discriminatedUnion('dataType', [discreteHeader, continuousHeader]);

export const datasetSchema: z.ZodType<Dataset> = z
  .discriminatedUnion('dataType', [
    discreteHeader.extend({ cells: z.instanceof(Uint8Array) }),
    continuousHeader.extend({ values: z.instanceof(Float64Array) }),
  ])
  .refine(isConsistent, 'its matrix does not fit its taxa, sites and symbols');

export function isConsistent(dataset: Dataset): boolean {
  const size = dataset.taxa.length * dataset.sites;
  if (dataset.dataType === 'continuous') {
    const { traits, sites, values } = dataset;
    return (
      values.length === size && traits.length === sites && !values.includes(Infinity) && !values.includes(-Infinity)
    );
  }
  const { cells, symbols, states } = dataset;
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] >= symbols.length) return false;
  return cells.length === size && symbols.every((symbol) => symbol.states < 2 ** states.length);
}
