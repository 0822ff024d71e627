/** Sites as bits, so that one operation compares many: the form that distances and parsimony work on. */
import { stateSetAt, type PatternData } from '../data/partition-data';
import type { Random } from '../numerics/random';
import { sum } from '../numerics/special';

export interface SiteBits {
  stateCount: number;
  /** 32 sites each; a multiple of 4. */
  words: number;
  siteCount: number;
  /** By tip, state and word: the sites where the tip may have that state. Missing data and padding allow them all. */
  bits: Int32Array;
  /** How many of the data's sites each of these stands for. */
  siteWeight: number;
}

export interface Pattern {
  part: PatternData;
  index: number;
}

export function patternsOf(data: PatternData[]): Pattern[] {
  return data.flatMap((part) => Array.from(part.weights, (_, index) => ({ part, index })));
}

export function maskOf({ part, index }: Pattern, tip: number): number {
  return stateSetAt(part, tip, index);
}

/** Takes every site of the patterns, or `most` of them evenly. With `random`, takes a bootstrap sample. */
export function siteBits(patterns: Pattern[], tipCount: number, most: number, random?: Random): SiteBits {
  const total = sum(patterns.map(({ part, index }) => part.weights[index]));
  const count = Math.min(total, most);
  const places = Float64Array.from({ length: count }, (_, site) => total * (random?.uniform() ?? (site + 0.5) / count));
  const stateCount = patterns.reduce((largest, { part }) => Math.max(largest, part.stateCount), 2);
  const words = 4 * Math.ceil(count / 128);
  const bits = new Int32Array(tipCount * stateCount * words).fill(-1);
  let next = 0;
  let covered = 0;
  places.sort().forEach((place, site) => {
    for (; covered <= place; next++) covered += patterns[next].part.weights[patterns[next].index];
    const pattern = patterns[next - 1];
    const missing = 2 ** pattern.part.stateCount - 1;
    for (let tip = 0; tip < tipCount; tip++) {
      const mask = maskOf(pattern, tip);
      for (let state = 0; state < stateCount && mask !== missing; state++) {
        if (!(mask & (1 << state))) bits[(tip * stateCount + state) * words + (site >> 5)] &= ~(1 << site);
      }
    }
  });
  return { stateCount, words, bits, siteCount: count, siteWeight: count > 0 ? total / count : 1 };
}
