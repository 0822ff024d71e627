/**
 * Under rates that vary among sites, a likelihood sums over each site's categories. A chain may instead draw each site's
 * category from its posterior, and move the tree given those draws. That is Gibbs sampling, so it is as exact, and each
 * move then computes one category in place of all.
 *
 * The sites of one pattern may draw different categories. So a segment's twin has a copy of the pattern for each of its
 * sites or for each category, whichever are fewer.
 */
import type { Random } from '../numerics/random';
import { sum } from '../numerics/special';
import { kernelBytes } from './segment-costs';
import type { Segment } from './segments';

/** What the kernels' tables hold. */
const MOST_CATEGORIES = 8;
/** Twins take a third as much memory again, which a larger analysis might not have. */
const MOST_BYTES = 2e9;
/** The JavaScript around one site and one pattern, in the units of `Likelihood.work`. */
const [SITE_WORK, PATTERN_WORK] = [15, 20];

/** The invariant sites count as one, after the others. */
const categoryCount = ({ spec }: Segment) => spec.categories + (spec.invariant === 0 ? 0 : 1);

function canDraw(segment: Segment): boolean {
  const { spec, precision, conditionedSites } = segment;
  const hasFew = spec.categories > 1 && categoryCount(segment) <= MOST_CATEGORIES;
  return hasFew && precision === 'single' && conditionedSites === 0;
}

/** Those that get a twin. */
export function drawable(segments: Segment[], tipCount: number): Segment[] {
  const { buffer, rest } = kernelBytes(segments, tipCount);
  return rest + 2 * tipCount * buffer > MOST_BYTES ? [] : segments.filter(canDraw);
}

const sitesByPattern = ({ part, firstPattern, patternCount }: Segment) =>
  part.weights.subarray(firstPattern, firstPattern + patternCount);

/** For each pattern of the twin, the one of the data that it copies. */
function copiedPatterns(segment: Segment): number[] {
  const most = categoryCount(segment);
  return [...sitesByPattern(segment)].flatMap((sites, pattern) =>
    new Array<number>(Math.min(sites, most)).fill(segment.firstPattern + pattern),
  );
}

/** The twin as far as its size goes. It still has the segment's own data. */
export const outlineOfTwin = (segment: Segment): Segment => ({
  ...segment,
  firstPattern: 0,
  patternCount: copiedPatterns(segment).length,
  isDrawn: true,
});

function twinOf(segment: Segment, tipCount: number): Segment {
  const { part } = segment;
  const patterns = copiedPatterns(segment);
  const codes = new Uint8Array(tipCount * patterns.length);
  for (let tip = 0, cell = 0; tip < tipCount; tip++) {
    for (const pattern of patterns) codes[cell++] = part.codes[tip * part.weights.length + pattern];
  }
  // A kernel must know from the first which copies may stand for several sites, or its digits would depend on its past.
  const sitesAtMost = (pattern: number) => (part.weights[pattern] > categoryCount(segment) ? part.weights[pattern] : 1);
  const weights = Float64Array.from(patterns, sitesAtMost);
  return { ...outlineOfTwin(segment), part: { ...part, codes, weights, sites: new Int32Array(0) } };
}

export class CategoryDraws {
  /** The twin. */
  readonly segment: Segment;
  /** To fill before a draw. For each pattern of the data: a weight for each category, then one for invariant sites. */
  readonly weights: Float32Array;
  /** What a draw gives each pattern of the twin: its category, and its number of sites. */
  readonly categories: Uint8Array;
  readonly sites: Float64Array;
  /** Of one draw. */
  readonly work: number;
  private readonly sitesByPattern: Float64Array;
  private readonly count: number;
  private readonly stride: number;

  constructor(summed: Segment, tipCount: number) {
    this.segment = twinOf(summed, tipCount);
    this.sitesByPattern = sitesByPattern(summed);
    this.count = categoryCount(summed);
    this.stride = summed.spec.categories + 1;
    this.weights = new Float32Array(summed.patternCount * this.stride);
    this.categories = new Uint8Array(this.segment.patternCount);
    this.sites = new Float64Array(this.segment.patternCount).fill(1);
    this.work = SITE_WORK * sum(this.sitesByPattern) + PATTERN_WORK * summed.patternCount;
  }

  draw(random: Random): void {
    const { weights, categories, sitesByPattern, count, stride } = this;
    for (let pattern = 0, copy = 0; pattern < sitesByPattern.length; pattern++) {
      const first = pattern * stride;
      for (let place = first + 1; place < first + count; place++) weights[place] += weights[place - 1];
      const sites = sitesByPattern[pattern];
      if (sites > count) this.share(first, sites, copy, random);
      else for (let site = 0; site < sites; site++) categories[copy + site] = this.drawOne(first, random);
      copy += Math.min(sites, count);
    }
  }

  /** From the running totals of a pattern's weights. */
  private drawOne(first: number, random: Random): number {
    const { weights, count } = this;
    const level = random.uniform() * weights[first + count - 1];
    let category = 0;
    for (let place = first; place < first + count - 1; place++) category += +(weights[place] < level);
    return category;
  }

  /** Shares a pattern's sites among its copies, one for each category. */
  private share(first: number, siteCount: number, firstCopy: number, random: Random): void {
    const { categories, sites, count } = this;
    sites.fill(0, firstCopy, firstCopy + count);
    let possible = 0;
    for (let site = 0; site < siteCount; site++) sites[firstCopy + (possible = this.drawOne(first, random))]++;
    // A copy without sites must still have a likelihood above 0.
    for (let category = 0; category < count; category++) {
      categories[firstCopy + category] = sites[firstCopy + category] > 0 ? category : possible;
    }
  }
}
