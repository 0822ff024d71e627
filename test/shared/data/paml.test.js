import { expect, test } from 'vitest';
import { read, refusal, rowsIn, warningsIn } from '../../support/files';

const ROWS = { Arvenna: 'ACGTACGTACGT', 'Brisola minor': 'ACGTTCGTACGA' };
const MATRIX = 'Arvenna\nACGTACGTACGT\nBrisola minor\nACGTTCGTACGA\n';

test.each([
  ['lengths in sites', 'G\nG 2 5 7', { gene1: '1-5', gene2: '6-12' }],
  ['lengths in codons', 'G\nG 2 1 3', { gene1: '1-3', gene2: '4-12' }],
  ['a mark for each site', 'G\nG 3\n121212\n333333', { gene1: '1-5\\2', gene2: '2-6\\2', gene3: '7-12' }],
  ['a mark for each codon', 'G\nG2\n1221', { gene1: '1-3 10-12', gene2: '4-9' }],
  ['marks of two digits', 'G\nG 10\n1 1 10 10', { gene1: '1-6', gene10: '7-12' }],
  ['codon positions', 'GC', { codon1: '1-12\\3', codon2: '2-12\\3', codon3: '3-12\\3' }],
])('PAML’s genes by %s become charsets', (_, option, charsets) => {
  const text = `2 12 ${option}\n\n${MATRIX}`;
  expect(rowsIn(text)).toEqual(ROWS);
  expect(Object.fromEntries(read(text).dataset.charsets.map(({ name, sites }) => [name, sites]))).toEqual(charsets);
});

test.each([
  ['too short', 'G 2 5 6', /line 2: .*cover 11 sites or codons.*declares 12/],
  ['marked with no gene', 'G 2\n1231', /line 2: .*site 7 in gene 3/],
])('genes that are %s are refused', (_, option, message) => {
  expect(refusal(`2 12 G\n${option}\n${MATRIX}`)).toMatch(message);
});

test('under the option I, names come first and blocks may be numbered', () => {
  expect(rowsIn('2 12 I\nArvenna\nBrisola minor\n1\nACG TAC\n... .T.\n7\nGTA CGT\n... ..A')).toEqual(ROWS);
});

test('under the option I, digits may be states', () => {
  expect(rowsIn('2 4 I\na 01\nb 10\n\n11\n00')).toEqual({ a: '0111', b: '1000' });
});

test.each(['Two snails, collected 1998\n\n1.Arv Arvenna # X123', '[\nSent: Monday\n]', '------------\n2 12 sites'])(
  'notes after a whole matrix are skipped with a warning: %j',
  (notes) => {
    const text = `2 12\n${MATRIX}\n${notes}`;
    expect(rowsIn(text)).toEqual(ROWS);
    expect(warningsIn(text)).toContain('from line 7, was skipped');
  },
);

test('a row beyond the header’s count is not taken for notes', () => {
  expect(refusal(`2 12\n${MATRIX}\nCalmira alba\nACGTACGTACGT`)).toMatch(/declares 2 taxa.* hold 3/);
});

test('a row of the wrong length is named, though names have spaces', () => {
  expect(refusal(`3 12\n${MATRIX}Calmira alba\nACGTACGTACG`)).toMatch(/Calmira alba.* 11/);
});
