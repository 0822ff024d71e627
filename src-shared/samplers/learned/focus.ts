/**
 * Where in a tree, and among the partitions, the work should go. Most of a large tree is certain, or mixes at once, while a few regions decide how
 * long a run takes. A move skips a place at random, by a chance that depends only on splits which that move keeps, so
 * it needs no Hastings ratio.
 */
import { taxonKeyLow } from '../../trees/hash-table';

/** The chance of visiting a branch, by the key of its split. */
export interface BranchChances {
  keys: Int32Array;
  chances: Float32Array;
  /** For a split that is not listed. */
  unlisted: number;
  /** Over the branches of a typical tree. */
  meanChance: number;
}

export interface FocusFit extends BranchChances {
  /** The chance of trying each partition's parameters; 1 beyond its end. */
  partitions: number[];
  /** The splits that mix slowest, and the difficulty of each as a share of the greatest. Null before any is known. */
  slow: { keys: Int32Array; shares: Float32Array } | null;
  /** The keys of the splits that nearly all samples have. Absent before any is known. */
  certain?: Int32Array;
}

export const EVEN_FOCUS: FocusFit = {
  partitions: [],
  slow: null,
  keys: new Int32Array(0),
  chances: new Float32Array(0),
  unlisted: 1,
  meanChance: 1,
};

/** Of the greatest difficulty. */
const SLOWEST_SHARE = 0.5;

/** The keys of the splits that are nearly as slow as any. */
export const slowestOf = ({ slow }: FocusFit): number[] =>
  slow ? [...slow.keys].filter((_, index) => slow.shares[index] >= SLOWEST_SHARE) : [];

/** Makes hops try the splits with these keys, as if none were slower. */
export function withSlowSplits(fit: FocusFit, splits: number[]): FocusFit {
  if (!fit.slow || splits.length === 0) return fit;
  const keys = Int32Array.from([...fit.slow.keys, ...splits]);
  return { ...fit, slow: { keys, shares: Float32Array.from(keys, (_, index) => fit.slow?.shares[index] ?? 1) } };
}

/** The same, given the keys of clades. */
export const withNewClades = (fit: FocusFit, clades: number[], tipCount: number): FocusFit =>
  withSlowSplits(fit, clades.map(splitKeys(tipCount)));

/** Gives the key of a split, from that of either side. It is a small integer, which a `Map` finds quickly. */
export function splitKeys(tipCount: number): (side: number) => number {
  let all = 0;
  for (let tip = 0; tip < tipCount; tip++) all ^= taxonKeyLow(tip);
  return (side) => Math.min(side, side ^ all) >> 1;
}

export class Focus {
  readonly meanChance: number;
  private readonly chances = new Map<number, number>();
  private readonly slowness = new Map<number, number>();
  private readonly certain: Set<number>;
  private readonly splitKey: (side: number) => number;

  constructor(
    private readonly fit: FocusFit,
    tipCount: number,
  ) {
    this.meanChance = fit.meanChance;
    this.certain = new Set(fit.certain);
    this.splitKey = splitKeys(tipCount);
    fit.keys.forEach((key, index) => this.chances.set(key, fit.chances[index]));
    fit.slow?.keys.forEach((key, index) => this.slowness.set(key, fit.slow?.shares[index] ?? 0));
  }

  /** From 0 to 1, given the key of the tips on either side of the split. */
  slownessOf(side: number): number {
    return this.fit.slow ? (this.slowness.get(this.splitKey(side)) ?? 0) : 1;
  }

  /** Given the key of the tips on either side of the split. */
  isCertain(side: number): boolean {
    return this.certain.has(this.splitKey(side));
  }

  chanceOfPartition(partition: number): number {
    return this.fit.partitions.at(partition) ?? 1;
  }

  /** Given the key of the tips on either side of the branch. */
  chanceAt(side: number): number {
    return this.chances.get(this.splitKey(side)) ?? this.fit.unlisted;
  }
}
