/** What may follow a PHYLIP matrix: bootstrap replicates, trees, or the notes that PAML users keep there. */
import type { Line } from '../../text/lines';
import type { Reading } from '../reading';

const followsGap = (lines: Line[], index: number) => lines[index].line > lines[index - 1].line + 1;
/** As a row does, in states or a number. */
const endsInData = (text: string) => /[A-Za-z?-]{10}$|[A-Z?-]{3}$|\s[\d.?-]+$/.test(text);
const isProse = (text: string) => text.length < 300 && /\s(?:of|the|from|et al)\b/.test(text) && !endsInData(text);
const isRule = (text: string) => /^\s*[-*#]{3,}$/.test(text);
const hasWords = (text: string) => /[a-z]{3}[\s.,:;]+[A-Za-z(]/.test(text);
/** In one stretch, or in groups such as codons. */
const STATES = /(?:[A-Z?.*-] ?){12}|(?:[acgtu?.-] ?){12}|[a-z?-]{24}|(?:[\d?-] ?){16}/;

/** The number of lines before the first that is clearly no part of the matrix. */
function linesBeforeSequel(lines: Line[], taxa: number): number {
  const header = `${taxa}\\s+[1-9]\\d*(?:\\s+(?:[GIS]|GC|[a-z]+s))?$`;
  const sequel = new RegExp(`^\\s*(?://|[_=]{10}|${header}|\\([^)]*[A-Za-z_]{2}[^)]*[,:])`);
  const follows = ({ text }: Line, index: number) =>
    index >= taxa && (sequel.test(text.slice(0, 200)) || (followsGap(lines, index) && isProse(text)));
  const end = taxa > 0 ? lines.findIndex(follows) : -1;
  if (end < 0) return lines.length;
  const hasTreeCount = /^\s*\(/.test(lines[end].text) && end > taxa && /^\s*\d{1,2}$/.test(lines[end - 1].text);
  return hasTreeCount ? end - 1 : end;
}

/** The same before the last paragraphs, if they have words or a rule, and nothing like states. */
function linesBeforeNotes(lines: Line[], taxa: number): number {
  const lastData = lines.findLastIndex(({ text }) => text.length > 300 || (STATES.test(text) && !isRule(text)));
  const start = lines.findIndex((_, index) => index > Math.max(lastData, taxa - 1, 0) && followsGap(lines, index));
  const areNotes = start > 0 && lines.slice(start).some(({ text }) => hasWords(text) || isRule(text));
  return areNotes ? start : lines.length;
}

/** What only seems to be notes is cut off if that alone makes the matrix whole. */
export function firstMatrix(all: Line[], taxa: number, isWhole: (lines: Line[]) => boolean, reading: Reading): Line[] {
  const withNotes = all.slice(0, linesBeforeSequel(all, taxa));
  const without = withNotes.slice(0, linesBeforeNotes(withNotes, taxa));
  const lines = without.length < withNotes.length && !isWhole(withNotes) && isWhole(without) ? without : withNotes;
  const next = all.at(lines.length);
  if (next) reading.warn(`Only the first matrix was read. What follows it, from line ${next.line}, was skipped.`);
  return lines;
}
