/** Divides patterns into the segments that a kernel works on, and chooses each one's precision. */
import { stateSetAt, type PatternData } from '../data/partition-data';
import type { Model } from '../models/model';
import type { ModelSpec } from '../models/substitution/model-string';
import { square } from '../numerics/elementary';
import { sum } from '../numerics/special';

export type Precision = 'single' | 'double';

/** Neighbouring patterns of one part of the data. */
export interface Segment {
  part: PatternData;
  partition: number;
  spec: ModelSpec;
  firstPattern: number;
  patternCount: number;
  precision: Precision;
  /**
   * 0 for data. Otherwise the segment holds one constant pattern per state, and conditions this many sites on
   * being variable (Lewis 2001).
   */
  conditionedSites: number;
  /** Whether each pattern has one rate category, drawn for it, and not the sum of all. */
  isDrawn: boolean;
}

/** So that the few buffers of a whole tree's pruning stay in the processor's cache. */
const MOST_PATTERNS = 2048;

/**
 * Rounding a transition probability moves all sites of a partition the same way, so in single precision the error of
 * their sum is about 4 × 10⁻⁸ × sites × √branches. This limit keeps that below 0.02.
 */
const SINGLE_PRECISION_LIMIT = 4e5;

/**
 * Patterns of at least this many sites need double precision. Most sites of a long alignment show a few patterns, so
 * those take most of the error away at little cost. The errors of partitions are independent.
 */
function leastHeavyWeight(data: PatternData[], tipCount: number): number {
  const isAccurate = (heavy: number) => {
    const sites = data.map(({ weights }) => sum(weights.filter((weight) => weight < heavy)));
    return Math.sqrt(2 * tipCount * sum(sites.map(square))) <= SINGLE_PRECISION_LIMIT;
  };
  if (isAccurate(Infinity)) return Infinity;
  let heavy = 1024;
  while (!isAccurate(heavy)) heavy /= 2;
  return heavy;
}

/** The chance of several steps on a short branch is a small difference between the terms of a branch's profile. */
function isOrdered({ model }: ModelSpec): boolean {
  return model.dataType === 'standard' && Boolean(model.matrix);
}

function constantPatterns(part: PatternData, tipCount: number): PatternData {
  const { stateCount } = part;
  return {
    ...part,
    stateSets: Uint32Array.from({ length: stateCount }, (_, state) => 1 << state),
    codes: Uint8Array.from({ length: tipCount * stateCount }, (_, cell) => cell % stateCount),
    weights: new Float64Array(stateCount).fill(1),
    sites: new Int32Array(0),
  };
}

/** Those of a partition are neighbours. With `forced`, all have that precision. */
export function segmentsOf(data: PatternData[], model: Model, tipCount: number, forced?: Precision): Segment[] {
  const heavy = forced ? { single: Infinity, double: 1 }[forced] : leastHeavyWeight(data, tipCount);
  const segments: Segment[] = [];
  for (const part of data) {
    const { partition, weights, stateCount } = part;
    const spec = model.specOf(partition);
    const add = (of: PatternData, start: number, end: number, precision: Precision, conditionedSites = 0) => {
      for (let firstPattern = start; firstPattern < end; firstPattern += MOST_PATTERNS) {
        const patternCount = Math.min(MOST_PATTERNS, end - firstPattern);
        segments.push({
          part: of,
          partition,
          spec,
          firstPattern,
          patternCount,
          precision,
          conditionedSites,
          isDrawn: false,
        });
      }
    };
    const doubles = isOrdered(spec) && !forced ? weights.length : weights.filter((weight) => weight >= heavy).length;
    add(part, 0, doubles, 'double');
    add(part, doubles, weights.length, 'single');
    // What counts of these is how far their sum falls short of 1, which may be very little.
    if (spec.variableOnly) add(constantPatterns(part, tipCount), 0, stateCount, 'double', sum(weights));
  }
  return segments;
}

/** The tips that have no data in a segment. Kernels skip a subtree of nothing but these. */
export function emptyTips({ part, firstPattern, patternCount }: Segment, tipCount: number): number[] {
  const everyState = 2 ** part.stateCount - 1;
  const tips = [];
  for (let tip = 0; tip < tipCount; tip++) {
    let pattern = 0;
    while (pattern < patternCount && stateSetAt(part, tip, firstPattern + pattern) === everyState) pattern++;
    if (pattern === patternCount) tips.push(tip);
  }
  return tips;
}
