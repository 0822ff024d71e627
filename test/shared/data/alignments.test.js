import { describe, expect, test } from 'vitest';
import { changeDataType } from '../../../src-shared/data/change-type';
import { simulateDataset } from '../../../src-shared/simulation/simulate';
import { fasta, read, refusal, refusalOf, rowsIn, rowsOf, warningsIn } from '../../support/files';
import { ALIGNMENTS } from '../../support/sample-files';
import { writeDataset } from '../../support/texts';

describe('data types', () => {
  test.each([
    ['dna', 'ACGUNNNNXXRYKM'],
    ['protein', 'MKVLAEQ*XBZ-GT'],
    ['standard', '0120?-{01}(12)A'],
  ])('%s is detected', (dataType, row) => {
    expect(read(fasta({ a: row, b: row })).dataset.dataType).toBe(dataType);
  });

  test('a peptide whose letters are all DNA codes is doubted', () => {
    expect(warningsIn(fasta({ a: 'MKVATGS', b: 'MRVATGC' }))).toContain('could be protein');
  });

  test('ambiguity codes allow the right states', () => {
    const { dataset } = read(fasta({ a: 'UYB{AT}(C G)-' }));
    expect([...dataset.cells].map((cell) => dataset.symbols[cell].states)).toEqual([8, 10, 14, 9, 6, 15]);
  });

  test('morphology has the states that occur, not those declared', () => {
    const text = '#NEXUS begin data; dimensions ntax=2 nchar=3; format symbols="0~9"; matrix\na 01{1~3}\nb 23?\n; end;';
    expect(read(text).dataset.states).toBe('0123');
    expect(rowsIn(text).a).toBe('01{123}');
  });

  test('digits below the highest are states, with a warning', () => {
    const text = fasta({ a: '112', b: '221' });
    expect(read(text).dataset.states).toBe('012');
    expect(warningsIn(text)).toContain('No taxon has “0”');
  });

  test('a type is corrected on reading, or afterwards', () => {
    const text = fasta({ a: 'ACGT', b: 'ACNT' });
    expect(read(text, { dataType: 'protein' }).dataset.dataType).toBe('protein');
    const { dataset } = changeDataType(read(text).dataset, 'protein');
    expect(dataset.symbols[dataset.cells[6]]).toEqual({ text: 'N', states: 4 });
    const counts = changeDataType(read(fasta({ a: '01?', b: '210' })).dataset, 'continuous').dataset;
    expect(rowsOf(counts)).toEqual({ a: '0.0 1.0 ?', b: '2.0 1.0 0.0' });
    expect(rowsOf(changeDataType(counts, 'standard').dataset)).toEqual({ a: '01?', b: '210' });
    expect(refusalOf(() => changeDataType(read(fasta({ a: 'MKLE' })).dataset, 'dna'))).toContain(
      '“a” has “L” at site 3',
    );
  });
});

test('dots are gaps where the rows spell out what they share', () => {
  expect(rowsIn(fasta({ a: 'ACGTACGT', b: '..GTACGA' })).b).toBe('--GTACGA');
  expect(rowsIn(fasta({ a: '.CGTACGT', b: 'A......A' })).b).toBe('A------A');
});

test.each([
  ['a stray character', '>a\nACGT\nACGT\n>b\nACGT\nAC#T', /line 6: “b” has “#” at site 7/],
  ['a letter that is no base', fasta({ a: 'ACGTACGTAC', b: 'ACGTAEGTAC' }), /“b” has “E” at site 6/],
  ['a digit in a sequence', fasta({ a: 'ACGTACGT', b: 'ACG0ACGT' }), /“b” has “0” at site 4/],
  ['an invisible character', fasta({ a: 'ACGT', b: 'AC\u200eT' }), /U\+200E/],
  ['a short row', fasta({ a: 'ACGT', b: 'ACG', c: 'ACGT' }), /line 3: “b” has 3 sites, but 2 others have 4/],
  ['a duplicate name', '>a b\nAC\n>c\nAC\n>a_b\nAG', /line 5: .*“a_b” is already used on line 1/],
  ['a missing name', '>a\nAC\n>\nAC', /line 3: This taxon has no name/],
  ['a sequence above the first name', 'ACGTACGTACGTACGTACGTAC\n>b\nACGT', /line 1: This sequence has no name/],
  ['names alone', '>a\n>b\n', /“a” has no sequence/],
  ['DNA among proteins', fasta({ a: 'MKVLEQIPFL'.repeat(4), b: 'ACGT'.repeat(10) }), /“b” looks like DNA/],
  ['too few PHYLIP rows', '3 4\nalpha ACGT\nbeta  ACGT', /declares 3 taxa.* hold 2/],
  ['too many PHYLIP rows', '2 4\nalpha ACGT\nbeta  ACGT\ngamma ACGT', /declares 2 taxa.* hold 3/],
  ['a wrong PHYLIP length', '2 5\nalpha ACGT\nbeta  ACGT', /declares 5 sites, but every row has 4/],
  ['a length that ten-column names would hide', '2 5\nArvenna_sp1 ACGT\nBrisola_spa ACGT', /every row has 4/],
  ['a short interleaved row', '2 8\nalpha ACGT\nbeta  ACGT\n\nACGT\nACG', /“beta” has 7 sites/],
  ['an ambiguous PHYLIP layout', '2 8\nAAAA CC\nGGGG TT\nCCCC AA\nTTTT GG', /both as sequential and as interleaved/],
  ['a duplicate in Clustal', 'CLUSTAL W\n\na AC\nb AC\nb AG\nc AC\n\na AC\nb AC\nb AG\nc AC', /“b” is already used/],
  ['a row lost from a block', 'CLUSTAL W\n\na AC\nb AC\nc AC\n\na AC\nc AC', /“b” has 2 sites/],
  ['an unlisted MSF row', `${ALIGNMENTS.MSF}Dorvinia ACGT`, /“Dorvinia” is not in the list/],
  ['a cut MSF file', ALIGNMENTS.MSF.replaceAll('Len: 16', 'Len: 60'), /should have 60 sites/],
  ['MEGA distances', '#mega\n!Format DataType=Distance;\n#a\n#b\n0.1', /distances/],
  ['an open MEGA command', '#mega\n!Title x\n#a ACGT\n#b ACGT\n!Gene=x;', /line 2: The ! here has no closing ;/],
])('%s is refused', (_, text, message) => expect(refusal(text)).toMatch(message));

test('strict PHYLIP names may hold spaces and touch their sequence', () => {
  expect(rowsIn('2 6\nArvennacatACGTAC\nB. pallidaACG TAA')).toEqual({ Arvennacat: 'ACGTAC', 'B. pallida': 'ACGTAA' });
});

test('further alignments in a file are left with a warning', () => {
  expect(warningsIn(ALIGNMENTS['relaxed PHYLIP'].repeat(2))).toContain('from line 5, was skipped');
  expect(warningsIn(ALIGNMENTS.Stockholm.repeat(2))).toContain('Only the first alignment');
});

test('MSF rows that declare a shorter length get their closing gaps', () => {
  const text = ALIGNMENTS.MSF.replace('Brisola oo  Len: 16', 'Brisola oo  Len: 13').replace('GTTGCA', 'GTT');
  expect(rowsIn(text).Brisola).toBe('ACGTTCGTACGTT---');
});

test('MEGA’s genes become charsets', () => {
  expect(read(ALIGNMENTS.MEGA).dataset.charsets).toEqual([
    { name: 'first', sites: '1-10' },
    { name: 'second', sites: '11-16' },
  ]);
});

describe('warnings', () => {
  const { dataset } = simulateDataset({ taxa: 8, sites: 400, treePrior: 'yule:10' });
  const rows = rowsOf(dataset);

  test('a sound alignment has none', () => expect(warningsIn(writeDataset(dataset, 'fasta'))).toBe(''));

  test('empty and identical sequences are named', () => {
    const warnings = warningsIn(fasta({ ...rows, blank: '-N'.repeat(200), twin: rows.taxon2.replaceAll('T', 'U') }));
    expect(warnings).toMatch(/“blank” has only gaps/);
    expect(warnings).toMatch(/identical.*“taxon2” and “twin”/);
  });

  test('a shifted sequence, or a wholly unaligned set, is suspected', () => {
    const shift = (row, by) => row.slice(by) + '-'.repeat(by);
    expect(warningsIn(fasta({ ...rows, taxon3: shift(rows.taxon3, 1) }))).toMatch(
      /^“taxon3” matches the other sequences poorly/,
    );
    const shifted = Object.fromEntries(Object.entries(rows).map(([name, row], at) => [name, shift(row, at)]));
    expect(warningsIn(fasta(shifted))).toContain('may not be aligned');
  });
});
