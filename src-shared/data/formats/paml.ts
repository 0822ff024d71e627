/** PAML's options, which are letters after the counts in a PHYLIP header. `G` divides the sites into genes. */
import { range, sum } from 'd3-array';
import type { Line } from '../../text/lines';
import { faultAt, plural } from '../../text/wording';
import { formatSiteSet } from '../charsets';
import type { Charset } from '../dataset';
import { wordsOf } from '../numbers';

const GENE_COUNT = /^\s*G\s*([1-9]\d{0,3})(\s[\d\s]*)?$/;
const ONLY_NUMBERS = /^[\d\s]+$/;
/** With more genes, the sites' marks are set apart by spaces. */
const MOST_IN_ONE_DIGIT = 9;

export interface PamlHeader {
  taxa: number;
  sites: number;
  options: string;
}

/** The lines of the matrix alone, and the genes that the options define. */
export function applyPamlOptions(lines: Line[], header: PamlHeader): { lines: Line[]; charsets: Charset[] } {
  const { charsets, used } = readGenes(lines, header);
  const rest = lines.slice(used);
  return { lines: header.options.includes('I') ? withoutPositions(rest, header.taxa) : rest, charsets };
}

/** Under `I`, a block of sequences may begin with the position of its first site. Numbers may also be states. */
function withoutPositions(lines: Line[], taxa: number): Line[] {
  const hasLetters = lines.slice(taxa, taxa + 2).some(({ text }) => /[A-Za-z]/.test(text));
  return hasLetters ? lines.filter(({ text }, index) => index < taxa || !ONLY_NUMBERS.test(text)) : lines;
}

function readGenes(lines: Line[], { sites, options }: PamlHeader): { charsets: Charset[]; used: number } {
  const none = { charsets: [], used: 0 };
  if (!options.includes('G')) return none;
  if (options.includes('C')) return { ...none, charsets: codonPositions(sites) };
  const declared = GENE_COUNT.exec(lines[0]?.text ?? '');
  if (!declared) return none;
  const geneCount = Number(declared[1]);
  const lengths = wordsOf(declared[2] ?? '').map(Number);
  const { line } = lines[0];
  if (lengths.length > 0) return { charsets: successiveGenes(lengths, sites, line), used: 1 };
  const { marks, used } = readMarks(lines, geneCount, sites);
  return { charsets: markedGenes(marks, geneCount, sites, line), used };
}

function codonPositions(sites: number): Charset[] {
  return range(1, Math.min(3, sites) + 1).map((first) => ({ name: `codon${first}`, sites: `${first}-${sites}\\3` }));
}

/** Genes are counted in sites, or in codons for `codeml`. */
function sitesPerUnit(units: number, sites: number, line: number): number {
  if (units === sites || 3 * units === sites) return sites / units;
  throw faultAt(
    line,
    `The genes of the G option cover ${plural(units, 'site')} or codons, but the header declares ` +
      `${plural(sites, 'site')}. Correct the genes, or remove them and the G in the header.`,
  );
}

function successiveGenes(lengths: number[], sites: number, line: number): Charset[] {
  const width = sitesPerUnit(sum(lengths), sites, line);
  let end = 0;
  return lengths.flatMap((length, gene) => {
    const first = end + 1;
    end += width * length;
    return length > 0 ? [{ name: `gene${gene + 1}`, sites: `${first}-${end}` }] : [];
  });
}

/** `used` counts the line that declares the genes too. */
function readMarks(lines: Line[], geneCount: number, sites: number): { marks: number[]; used: number } {
  const marks: number[] = [];
  let used = 1;
  for (; marks.length < sites && ONLY_NUMBERS.test(lines[used]?.text ?? ''); used++) {
    const words = wordsOf(lines[used].text);
    for (const mark of geneCount > MOST_IN_ONE_DIGIT ? words : words.join('')) marks.push(Number(mark));
  }
  return { marks, used };
}

function markedGenes(marks: number[], geneCount: number, sites: number, line: number): Charset[] {
  const width = sitesPerUnit(marks.length, sites, line);
  const genes = range(geneCount).map((): number[] => []);
  for (let site = 0; site < sites; site++) {
    const mark = marks[Math.floor(site / width)];
    if (mark < 1 || mark > geneCount) {
      throw faultAt(line, `The G option puts site ${site + 1} in gene ${mark}. Use a gene from 1 to ${geneCount}.`);
    }
    genes[mark - 1].push(site);
  }
  return genes.flatMap((members, gene) =>
    members.length > 0 ? [{ name: `gene${gene + 1}`, sites: formatSiteSet(members) }] : [],
  );
}
