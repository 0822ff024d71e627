// Reads text as if it were a user's file, and shows datasets as plain objects to compare.
import { expect } from 'vitest';
import { readFile } from '../../src-shared/data/read-file';
import { rowText } from '../../src-shared/data/write';
import { InputError } from '../../src-shared/errors';

export const bytesOf = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

export const read = (content, options) => readFile(bytesOf(content), 'sample', options);

/** Each taxon's row, as it would be written. */
export const rowsOf = (dataset) =>
  Object.fromEntries(dataset.taxa.map((name, taxon) => [name, rowText(dataset, taxon)]));

export const rowsIn = (content, options) => rowsOf(read(content, options).dataset);

export const warningsIn = (content, options) => read(content, options).warnings.join('\n');

/** The message of the InputError that `action` must throw. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return expect.fail('It was not refused');
}

export const refusal = (content, options) => refusalOf(() => read(content, options));

export const fasta = (rows) =>
  Object.entries(rows)
    .map(([name, sequence]) => `>${name}\n${sequence}\n`)
    .join('');
