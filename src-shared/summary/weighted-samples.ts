/** A further pass over the samples that count, and the figures that it gathers for nodes or clades. */
import { medianAndHpd } from '../diagnostics/intervals';
import type { SampleBlock } from '../results/samples';
import type { Interval } from '../trees/annotated-tree';
import { forEachSample } from './input';
import { evenSubsample, sampleCount, type Posterior } from './posterior';

export interface WeightedSample {
  block: SampleBlock;
  index: number;
  /** The clade of each inner node but the root. */
  clades: Int32Array;
  weight: number;
  /** How often it stands in an evenly weighted subsample. */
  copies: number;
}

/** Means use every sample; intervals use a subsample of at most `most`, which bounds the memory and the sorting. */
export function forEachWeighted(posterior: Posterior, most: number, visit: (sample: WeightedSample) => void): void {
  const subsample = evenSubsample(posterior, Math.min(most, sampleCount(posterior)));
  const cursors = new Map(
    posterior.chains.map((chain, i) => [chain.chain, { ...chain, position: 0, draws: subsample[i], draw: 0 }]),
  );
  forEachSample(posterior.input, posterior.burnIn, (block, index) => {
    const cursor = cursors.get(block.chain);
    // A run that is still going may have stored more samples since the first pass.
    if (!cursor || cursor.position === cursor.samples) return;
    let copies = 0;
    for (; cursor.draw < cursor.draws.length && cursor.draws[cursor.draw] === cursor.position; cursor.draw++) copies++;
    const clades = cursor.record.cladesOf(cursor.first + cursor.position++);
    visit({ block, index, clades, weight: cursor.weight, copies });
  });
}

/** One quantity of each of some items, over the samples that have that item. */
export class Statistic {
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;
  private readonly kept: number[][];

  constructor(items: number) {
    this.sums = new Float64Array(items);
    this.weights = new Float64Array(items);
    this.kept = Array.from({ length: items }, () => []);
  }

  add(item: number, value: number, { weight, copies }: WeightedSample): void {
    this.sums[item] += weight * value;
    this.weights[item] += weight;
    for (let copy = 0; copy < copies; copy++) this.kept[item].push(value);
  }

  means(): Float64Array {
    return this.sums.map((sum, item) => sum / this.weights[item]);
  }

  /** Null for an item that the subsample lacks. */
  spreads(): ({ median: number; hpd: Interval } | null)[] {
    return this.kept.map((values) =>
      values.length === 0 || values.includes(NaN) ? null : medianAndHpd(new Float64Array(values)),
    );
  }

  intervals(): (Interval | null)[] {
    return this.spreads().map((spread) => spread?.hpd ?? null);
  }
}
