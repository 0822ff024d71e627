import { describe, expect, test } from 'vitest';
import { read, refusal, rowsIn, warningsIn } from '../../support/files';
import { TABLES, TRAITS, workbook } from '../../support/sample-files';

test.each([
  ['words for a number', 'taxon,x,y\na,1.5,2\nb,see notes,3', /line 3: “b” has “see notes” for “x”/],
  ['words in the first row', 'bird,x,y\na,lost,2.5\nb,1.5,3', /line 2: “a” has “lost” for “x”/],
  ['units in every cell', 'taxon,x,y\na,1.5,2 mm\nb,2.5,3 mm', /“a” has “2 mm” for “y”/],
  ['a spreadsheet error', 'taxon,x,y\na,1.5,2\nb,2,#DIV/0!', /#DIV\/0!/],
  ['infinity', 'taxon,x,y\na,1.5,2\nb,2,1e999', /too large/],
  ['a mark that could be either', 'taxon\tx\na\t1,234\nb\t2,500', /“1,234”.*decimal or a thousands/],
  ['a point among decimal commas', 'taxon;x\na;1,5\nb;2.500', /“2.500”.*decimal or a thousands/],
  ['a short row', 'taxon,x,y\na,1.5,2\nb,2.5\nc,1,2', /line 3: “b” has 2 cells, but the table has 3/],
  ['unquoted decimal commas', 'taxon,x,y\na,1,5,2,5\nb,2,5,3,5', /“a” has 5 cells/],
  ['an open quotation', 'taxon,x\na,1.5\n"b,2.5\nc,3.5\nd,4.5', /line 3: A quotation/],
  ['a duplicate name', 'taxon,x\na,1.5\na,2.5', /“a” is already used on line 2/],
  ['a row without a name', 'taxon,x,y\na,1.5,1\n,2.5,1\nc,1,1', /line 3: This taxon has no name/],
  ['no names', 'x,y\n0.5,1.5\n0.25,2.5', /no column of names/],
  ['a frequency above 1', '2 2\n2 2\nnorth 0.5 0.2\nsouth 1.5 0.1', /“south” has the frequency 1.5/],
  ['a short CONTML row', '2 2\n2 3\nnorth 0.5 0.2 0.1\nsouth 0.5 0.1', /“south” has 2 values, but there are 3/],
])('%s is refused', (_, text, message) => expect(refusal(text)).toMatch(message));

test('whatever is skipped is named', () => {
  const warnings = warningsIn(TABLES['titles, units, gaps, totals and notes']);
  for (const skipped of ['Table 1 Exported: 2024 (g) (mm)', 'Total', 'Source: our survey'])
    expect(warnings).toContain(skipped);
  expect(warningsIn(TABLES['a column of text first'])).toContain('skipped: “region”');
  expect(warningsIn('taxon,x\na,1.5\nb,-999\nc,2')).toContain('“b” has -999');
});

test('details above the heading, a second heading and a column of notes are no data', () => {
  const text =
    'Project,Finches\nYear,2024\n\nbird,x,y,notes\n,first,second,\na,1.5,2,2 specimens\nb,2.5,3,lost\nc,1,1,young';
  expect(rowsIn(text)).toEqual({ a: '1.5 2.0', b: '2.5 3.0', c: '1.0 1.0' });
});

test('distances do not pass for traits', () => {
  expect(refusal('3\na 0.0 0.1 0.2\nb 0.1 0.0 0.3\nc 0.2 0.3 0.0')).toContain('matrix of distances');
  expect(warningsIn(',a,b,c\na,0,0.1,0.2\nb,0.1,0,0.3\nc,0.2,0.3,0')).toContain('looks like distances');
});

test('a taxon without values is kept', () => {
  expect(rowsIn('bird,x,y\na,NA,NA\nb,1.5,2\nc,,\nd,3,4\ne,,')).toEqual({
    a: '? ?',
    b: '1.5 2.0',
    c: '? ?',
    d: '3.0 4.0',
    e: '? ?',
  });
});

test('CONTML lists all alleles or all but one', () => {
  expect(read('2 2\n2 3\nnorth 0.5 0.2 0.1\nsouth 0.4 0.1 0.3').dataset.traits).toEqual([
    'locus1.1',
    'locus2.1',
    'locus2.2',
  ]);
  expect(rowsIn('2 2\n2 2\nNorth Fen 0.5 0.5\n 0.2 0.8\nSouthwicks0.4 0.6\n 0.1 0.9').Southwicks).toBe(
    '0.4 0.6 0.1 0.9',
  );
});

test('a table of states is morphology, unless it is corrected', () => {
  const text = 'taxon,a,b,c\nx,0,1,2\ny,1,,0\nz,0,1,1';
  expect(rowsIn(text)).toEqual({ x: '012', y: '1?0', z: '011' });
  expect(rowsIn(text, { dataType: 'continuous' }).y).toBe('1.0 ? 0.0');
  expect(rowsIn('taxon,a,b\nx,0/1,-\ny,1,0')).toEqual({ x: '{01}-', y: '10' });
});

describe('workbooks', () => {
  const table = (cell) => [
    ['Survey'],
    [],
    ['population', 'mass', 'wing'],
    ['Low Fen', 1.5, cell],
    ['Highmoor', 12, null],
    ['Eastwick', '1234.5', 0.001],
  ];

  test('the first sheet with a table is read', () => {
    const book = workbook({ 'Read me': [['Traits & notes']], Data: table({ xml: '><f>1/-4</f><v>-0.25</v>' }) });
    expect(rowsIn(book)).toEqual(TRAITS);
    expect(warningsIn(book)).toContain('“Data” was read, and not “Read me”');
  });

  test('a date or an uncalculated formula is no number', () => {
    expect(refusal(workbook({ Data: table({ xml: 's="1"><v>45413</v>' }) }))).toMatch(/line 4: “Low Fen” has “a date”/);
    expect(refusal(workbook({ Data: table({ xml: '><f>B4*2</f>' }) }))).toContain('=B4*2');
  });
});
