import { expect, test } from 'vitest';
import { PART_BYTES } from '../../../src-main/store/packing';
import { alphabetOf } from '../../../src-shared/data/alphabets';
import { read } from '../../support/files';
import { newProject } from '../../support/projects';

test('a window holds the right cells where a row spans two stored parts', () => {
  const sites = 3_000_001;
  const cells = new Uint8Array(3 * sites);
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = cell % 13;
  const { datasets } = newProject();
  const { id } = datasets.add(
    { ...alphabetOf('dna'), taxa: ['a', 'b', 'c'], sites, charsets: [], cells },
    { name: 'long' },
  );
  const firstSite = PART_BYTES - 2 * sites - 5;
  const expected = [1, 2].flatMap((taxon) => [...cells.subarray(taxon * sites + firstSite).subarray(0, 10)]);
  expect([...datasets.window(id, { firstTaxon: 1, taxa: 2, firstSite, sites: 10 })]).toEqual(expected);
});

test('a window of traits holds their doubles, and one past the matrix is refused', () => {
  const { datasets } = newProject();
  const { id } = datasets.add(read('taxon,x,y\na,1.5,2\nb,3,\nc,5,6').dataset, { name: 'traits' });
  const bytes = datasets.window(id, { firstTaxon: 1, taxa: 2, firstSite: 1, sites: 1 });
  expect([...new Float64Array(bytes.buffer)]).toEqual([NaN, 6]);
  expect(datasets.header(id).traits).toEqual(['x', 'y']);
  expect(() => datasets.window(id, { firstTaxon: 3, taxa: 1, firstSite: 0, sites: 1 })).toThrow('cut short');
});
