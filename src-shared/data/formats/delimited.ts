/** CSV, TSV and their kin, to rows of cells. The separator is the one that leaves the most numbers whole. */
import { dsvFormat } from 'd3-dsv';
import { isNumber } from '../numbers';
import { countLineBreaks, linesOf } from '../raw-matrix';
import { faultAt } from '../wording';
import type { Grid, GridRow } from './table';

/** In order of preference, since a comma may also be a decimal mark, and a space part of a name. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];

export function readDelimited(text: string): Grid {
  // Excel honours this hint on a first line.
  const hint = /^"?sep=(.)"?[ \t]*(?=\n)/i.exec(text);
  const body = text.slice(hint?.[0].length ?? 0);
  const separator = hint?.[1] ?? likeliestSeparator(body);
  const rows = split(body, separator);
  const runaway = rows.find((row, index) =>
    row.cells.some(
      (cell) =>
        countLineBreaks(cell) > (index < 5 ? 3 : 1) ||
        (cell.includes('\n') && cell.includes(separator) && /\d$/.test(cell)),
    ),
  );
  if (runaway)
    throw faultAt(runaway.line, 'A quotation that opens here runs over the next rows. Close it, or remove its ".');
  for (const row of rows) row.cells = row.cells.map(tidy);
  const decimalMark = ({ ';': ',', ',': '.' } as const)[separator];
  return { rows, format: separator === '\t' ? 'TSV' : separator === ' ' ? 'text table' : 'CSV', decimalMark };
}

function tidy(cell: string): string {
  const trimmed = cell.trim();
  // Quotes after a space are not quotes to a CSV parser, and an apostrophe shields text that looks like a formula.
  if (cell.startsWith(' "') && trimmed.endsWith('"')) return trimmed.slice(1, -1);
  return trimmed.startsWith("'") ? trimmed.replace(/^'(?='*[=+\-@])/, '') : trimmed;
}

function split(text: string, separator: string): GridRow[] {
  if (separator === ' ') return Array.from(linesOf(text), ({ text, line }) => ({ line, cells: splitAtSpaces(text) }));
  let line = 1;
  // The parser takes whatever follows a closing quote for the separator, even a space.
  const closed = text.replace(/("(?:[^"\n]|""){0,2000}")( *)/g, (_, quoted: string, spaces: string, at: number) =>
    text[at + quoted.length + spaces.length] === separator ? quoted : quoted + spaces,
  );
  return dsvFormat(separator).parseRows(closed, (cells) => {
    const row = { line, cells };
    line += 1 + cells.reduce((breaks, cell) => breaks + countLineBreaks(cell), 0);
    return row;
  });
}

/** The words before a row's first number are its name. */
function splitAtSpaces(text: string): string[] {
  const words = (text.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'));
  const firstValue = words.findIndex((word, at) => at > 0 && (isNumber(word) || /^(?:NA|\?)$/.test(word)));
  return firstValue > 1 && !text.includes('"')
    ? [words.slice(0, firstValue).join(' '), ...words.slice(firstValue)]
    : words;
}

function likeliestSeparator(text: string): string {
  const sample: string[] = [];
  for (const line of linesOf(text)) if (sample.push(line.text.slice(0, 2000)) === 60) break;
  const scores = SEPARATORS.map((separator) =>
    sample.reduce((score, line) => {
      const values = (split(line, separator)[0]?.cells ?? [])
        .slice(1)
        .map((cell) => cell.trim())
        .filter(Boolean);
      const whole = values.filter((cell) => cell.length === 1 || isNumber(cell) || /^NA$|^[A-Za-z?-]{20,}$/.test(cell));
      return values.length === 0 ? score : score + (separator === ' ' ? 0 : 0.2) + whole.length / values.length;
    }, 0),
  );
  const best = Math.max(...scores);
  return SEPARATORS[scores.findIndex((score) => score >= 0.7 * best)];
}
