/**
 * PHYLIP: strict or relaxed names, sequential or interleaved rows, of states, traits or CONTML's gene frequencies.
 * The file says none of this, so each reading is tried against the counts in its header.
 */
import { LIMITS, checkMatrixSize } from '../../text/limits';
import { linesOf, type Line } from '../../text/lines';
import { faultAt, plural, quote, taxaCount } from '../../text/wording';
import type { TraitTable } from '../dataset';
import { PHYLIP_HEADER } from '../detect-format';
import { buildTraitTable, isMissingValue, isNumber, numberedTraits, traitRowOf, wordsOf } from '../numbers';
import { countCells, type RawMatrix, type RawRow } from '../raw-matrix';
import type { Reading } from '../reading';
import * as layouts from './layouts';
import { beforeLastWord, beforeWideGap, firstWord, hasShape, type Shape, type Splitter } from './layouts';
import { applyPamlOptions } from './paml';
import { firstMatrix } from './phylip-sequel';

interface Header {
  taxa: number;
  sites: number;
  line: number;
}

const tenColumns: Splitter = ({ text }) => [text.slice(0, 10).trim(), text.slice(10)];
const SPLITTERS = [firstWord, tenColumns, beforeWideGap, beforeLastWord];
const countWords = (text: string) => wordsOf(text).length;

export function readPhylip(text: string, reading: Reading): RawMatrix | TraitTable {
  const all = [...linesOf(text)];
  const at = all.findIndex((line) => PHYLIP_HEADER.test(line.text));
  if (at < 0) throw faultAt(1, 'The counts of taxa and sites are missing. Put them on the first line.');
  reading.skipTitle(
    all
      .slice(0, at)
      .map((line) => line.text)
      .join(' '),
  );
  const words = wordsOf(all[at].text);
  const [taxa, sites] = words.map(Number);
  const header = { taxa, sites, line: all[at].line };
  checkMatrixSize(taxa, sites);
  const options = words.slice(2).join('').toUpperCase();
  const { lines: body, charsets } = applyPamlOptions(all.slice(at + 1), { taxa, sites, options });
  const lines = firstMatrix(body, taxa, (some) => fitStates(some, header) !== undefined, reading);
  if (taxa === 0 || sites === 0 || lines.length === 0) {
    throw faultAt(header.line, 'The matrix is empty. Check that the file was saved in full.');
  }

  const alleles = alleleCounts(lines, header);
  if (alleles) return readFrequencies(lines.slice(alleles.lines), alleles.counts, header, reading);
  const traitShape = { taxa, sites, count: countWords };
  const asTraits = (rows: RawRow[]) => buildTraitTable(rows.map(traitRowOf), numberedTraits(sites), reading);
  if (reading.dataType === 'continuous' || holdsDecimals(lines)) {
    return asTraits(fit(lines, traitShape) ?? explain(lines, header, isNumber));
  }
  const states = fitStates(lines, header);
  const integers = !states && /\d$/.test(lines[0].text) ? fit(lines, traitShape) : undefined;
  if (integers) return asTraits(integers);
  const rows = states ?? explain(lines, header, layouts.looksLikeStates);
  return { rows, notation: {}, charsets, declaredSites: { count: sites, line: header.line } };
}

function fitStates(lines: Line[], { taxa, sites }: Header): RawRow[] | undefined {
  return fit(lines, { taxa, sites, count: countCells }) ?? fit(lines, { taxa, sites, count: countResidues });
}

/** PHYLIP itself ignores digits in a sequence, so lines may be numbered. */
function countResidues(text: string): number {
  return countCells(text.replace(/(?<!\S)\d+(?!\S)/g, ''));
}

/** Judged by the first row, which never holds match dots, or with `anyRow` by the first few. */
function holdsDecimals(lines: Line[], anyRow = false): boolean {
  const rows = lines.slice(0, 50).map((line) => wordsOf(line.text.slice(0, 500)));
  const isDecimal = (word: string) => /\d[.,]\d|^-?\.\d\d/.test(word) && isNumber(word);
  const firstRow = rows[0].length > 1 ? rows[0].slice(1) : (rows[1] ?? []);
  const endsInStates = /^[A-Za-z?-]{2,}$/.test(firstRow.at(-1) ?? '') && !isMissingValue(firstRow.at(-1) ?? '');
  const wider = anyRow || firstRow.every((word) => word === '?');
  return (
    !endsInStates && (wider ? rows.flatMap((words) => words.slice(words.length > 1 ? 1 : 0)) : firstRow).some(isDecimal)
  );
}

/** The one layout that gives the declared shape. */
function fit(lines: Line[], shape: Shape & { taxa: number }): RawRow[] | undefined {
  const arrangements: ((split: Splitter) => RawRow[] | undefined)[] = [
    (split) => layouts.sequential(lines, shape, split),
  ];
  if (lines.length > shape.taxa && lines.length % shape.taxa === 0) {
    const namesRepeat = (split: Splitter) => split(lines[0])[0] === split(lines[shape.taxa])[0];
    arrangements.push(
      (split) => layouts.interleaved(lines, shape.taxa, split),
      (split) => (namesRepeat(split) ? layouts.namedBlocks(lines, split) : undefined),
    );
  }
  const fits = arrangements.flatMap((arrange) => {
    for (const split of SPLITTERS) {
      const rows = arrange(split);
      if (hasShape(rows, shape) && !rows.some((row) => misparted(row, split))) return [{ rows, oddity: oddity(rows) }];
    }
    return [];
  });
  const [best, second] = fits.sort((a, b) => a.oddity - b.oddity);
  const differing = second?.oddity === best?.oddity && second?.rows.find((row, at) => row.line !== best.rows[at].line);
  if (!differing) return best?.rows;
  throw faultAt(
    differing.line,
    'The matrix fits its header both as sequential and as interleaved. Save it with each sequence on one line.',
  );
}

/** Whether a row fits only because the tail of its name makes up for missing sites, or its name hides extra ones. */
function misparted(row: RawRow, split: Splitter): boolean {
  if (split !== tenColumns) return layouts.swallowsData(row);
  return /^\S*[a-z_]\S*\s+[A-Z?-]*[A-Z][A-Z?-]*$/.test(row.pieces[0].text.slice(0, 200));
}

/** Counts the names that look like data, and the later lines of a row that look like names. */
function oddity(rows: RawRow[]): number {
  const isData = (word: string) => layouts.looksLikeStates(word) || isNumber(word);
  let oddities = 0;
  for (const { name, pieces } of rows) {
    if (name === '' || wordsOf(name).every(isData)) oddities++;
    if (pieces.slice(1, 1 + rows.length).some((piece) => /_|[A-Z][a-z]|[A-Za-z]\d/.test(piece.text.slice(0, 30))))
      oddities++;
  }
  return oddities;
}

/** The likeliest rows of a matrix that fits no layout. Checking their lengths then names the faulty one. */
function explain(lines: Line[], { taxa, sites, line }: Header, isData: (word: string) => boolean): RawRow[] {
  const fitting = (split: Splitter) =>
    lines.slice(0, 200).filter((each) => countCells(split(each)[1]) === sites).length;
  const runIn = lines.slice(0, taxa).some((each) => !/\s/.test(each.text.slice(0, 20)) && each.text.length > sites);
  const cuts = lines.slice(0, taxa).some((each) => misparted(layouts.startRow(each, tenColumns), tenColumns));
  const besideData = !cuts && (runIn || fitting(tenColumns) > fitting(firstWord)) ? tenColumns : firstWord;
  const standsAlone = lines.length > taxa && firstWord(lines[0])[1] === '' && isData(firstWord(lines[1])[0]);
  const split = standsAlone && !runIn ? beforeWideGap : besideData;
  let rows = layouts.byAppearance(lines, split, isData);
  const namesFirst = rows.slice(0, -1).every((row) => row.pieces.length === 1);
  if (lines.length === taxa || (namesFirst && rows.length > 1)) {
    rows = layouts.interleaved(lines, lines.length === taxa ? taxa : rows.length, split) ?? rows;
  }
  rows = layouts.joinByName(rows);
  if (rows.length === taxa) return rows;
  throw faultAt(
    line,
    `The header declares ${taxaCount(taxa)} of ${plural(sites, 'site')}, but the file seems to hold ${rows.length}, ` +
      `the last being ${quote(rows[rows.length - 1].name, 40)}. Correct the header, or restore the missing rows.`,
  );
}

/** CONTML gives the number of alleles at each locus before the first population. */
function alleleCounts(lines: Line[], { taxa, sites }: Header): { counts: number[]; lines: number } | undefined {
  const counts: number[] = [];
  let used = 0;
  for (; counts.length < sites && /^[\d\s]+$/.test(lines[used]?.text ?? ''); used++) {
    for (const word of wordsOf(lines[used].text)) counts.push(Number(word));
  }
  const rest = lines.slice(used);
  const plausible = counts.length === sites && counts.every((count) => count >= 1 && count <= 1000);
  return plausible && rest.length >= taxa && holdsDecimals(rest, true) ? { counts, lines: used } : undefined;
}

/** A row lists every allele of each locus, or all but the last. */
function readFrequencies(lines: Line[], alleles: number[], header: Header, reading: Reading): TraitTable {
  const total = alleles.reduce((sum, count) => sum + count, 0);
  checkMatrixSize(header.taxa, total, LIMITS.traitValues);
  const shapeFor = (omitted: number) => ({
    taxa: header.taxa,
    sites: total - omitted * alleles.length,
    count: countWords,
  });
  const rows = fit(lines, shapeFor(1)) ?? fit(lines, shapeFor(0)) ?? explain(lines, header, isNumber);
  const omitted = rows.some((row) => layouts.lengthOf(row, shapeFor(0)) === total) ? 0 : 1;
  const traits = alleles.flatMap((count, locus) =>
    Array.from({ length: count - omitted }, (_, allele) => `locus${locus + 1}.${allele + 1}`),
  );
  const table = buildTraitTable(rows.map(traitRowOf), traits, reading);
  const wrong = table.values.findIndex((value) => value < 0 || value > 1);
  if (wrong < 0) return table;
  const { name, line } = rows[Math.floor(wrong / table.sites)];
  throw faultAt(line, `${quote(name)} has the frequency ${table.values[wrong]}. Write frequencies between 0 and 1.`);
}
