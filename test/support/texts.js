/** Whole texts, where the product streams. */
import { datasetChunks } from '../../src-shared/data/write';
import { streamTrees } from '../../src-shared/trees/read';

export const writeDataset = (dataset, format) => [...datasetChunks(dataset, format)].join('');

/** Every tree, with its notes. */
export const readTrees = (text) => [...streamTrees([text], { notes: true })];
