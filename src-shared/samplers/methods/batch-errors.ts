/** The errors of a stage's splits and columns, from the spread of their means over batches of its samples. */
import { group, max, range } from 'd3-array';
import { square } from '../../numerics/elementary';
import { mean, variance } from '../../numerics/moments';
import { sum } from '../../numerics/special';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { cladeKeys } from '../../trees/clade-keys';
import type { Tree } from '../../trees/tree';

/** Long batches show slow change, and short ones give a steadier figure. Both count. */
const [BATCHES_PER_CHAIN, MOST_BATCHES_PER_CHAIN, SHORTEST_BATCH] = [3, 16, 12];
/** However often a thing moves, it follows the lengths and the drawn categories, which take about so many sweeps. */
const LEAST_CORRELATION_TIME = 2;

export interface Draw {
  tree: Tree;
  /** By node: the key of the tips below it. */
  sides: Int32Array;
  values: Float64Array;
}

type Batchings = [long: Draw[][], short: Draw[][]];

/** The squared standard error of a split's frequency, and what that would be if the samples were independent. */
interface SplitError {
  error: number;
  independent: number;
}

/** Of a figure from long batches, and one from short. */
const blend = (long: number, short: number) => (long + short) / 2;

/** By chain. */
export function drawsOf(blocks: SampleBlock[], width: number): Draw[][] {
  const drawsIn = (block: SampleBlock) =>
    Array.from(block.iterations, (_, index): Draw => {
      const tree = sampledTree(block, index);
      return { tree, sides: cladeKeys(tree), values: block.values.subarray(index * width, (index + 1) * width) };
    });
  return [...group(blocks, ({ chain }) => chain).values()].map((own) => own.flatMap(drawsIn));
}

function batchesOf(chains: Draw[][], perChain: number): Draw[][] {
  return chains.flatMap((draws) => {
    const size = Math.floor(draws.length / perChain);
    return range(perChain).map((batch) => draws.slice(batch * size, (batch + 1) * size));
  });
}

export function batchingsOf(chains: Draw[][]): Batchings {
  const shortCount = Math.min(MOST_BATCHES_PER_CHAIN, Math.floor(chains[0].length / SHORTEST_BATCH));
  return [batchesOf(chains, BATCHES_PER_CHAIN), batchesOf(chains, Math.max(BATCHES_PER_CHAIN, shortCount))];
}

/** Each inner split's frequency in each batch, by the key of its side below. */
function splitFrequencies(batches: Draw[][]): Map<number, Float64Array> {
  const frequencies = new Map<number, Float64Array>();
  batches.forEach((draws, batch) => {
    for (const { tree, sides } of draws) {
      for (let node = tree.tipCount; node < sides.length - 1; node++) {
        const byBatch = frequencies.get(sides[node]) ?? new Float64Array(batches.length);
        frequencies.set(sides[node], byBatch);
        byBatch[batch] += 1 / draws.length;
      }
    }
  });
  return frequencies;
}

/** Of each inner split, by the key of its side below. */
export function splitErrors(batchings: Batchings, samples: number): Map<number, SplitError & { frequency: number }> {
  const [long, short] = batchings.map(splitFrequencies);
  const errorOf = (byBatch?: Float64Array) => (byBatch ? variance(byBatch) / byBatch.length : 0);
  return new Map(
    [...long].map(([side, byBatch]) => {
      const frequency = mean(byBatch);
      const independent = Math.max(0, frequency * (1 - frequency)) / samples;
      return [side, { frequency, error: blend(errorOf(byBatch), errorOf(short.get(side))), independent }];
    }),
  );
}

/** The error that more moves could remove, over that which only more samples could. */
export function lagOf(splits: SplitError[]): number {
  const least = LEAST_CORRELATION_TIME * (max(splits, ({ independent }) => independent) ?? 0);
  const excess = max(splits, ({ error, independent }) => error - LEAST_CORRELATION_TIME * independent) ?? 0;
  return least > 0 ? Math.max(0, excess) / least : 0;
}

/** The same for the slowest of some columns, given their errors. */
export const lagOfColumns = (errors: number[], samples: number): number =>
  lagOf(errors.map((error) => ({ error, independent: 1 / samples })));

/** The values are taken about the first, so that their squares lose no digits. */
function errorOfBatches(batches: Draw[][], column: number): number {
  const origin = batches[0].at(0)?.values[column] ?? 0;
  let [count, squares] = [0, 0];
  const totals = batches.map((draws) => {
    let total = 0;
    for (const { values } of draws) {
      total += values[column] - origin;
      squares += square(values[column] - origin);
    }
    count += draws.length;
    return total;
  });
  const spread = (squares - square(sum(totals)) / count) / (count - 1);
  const means = totals.map((total, batch) => total / batches[batch].length);
  return spread > 0 ? variance(means) / batches.length / spread : 0;
}

/** The squared standard error of a column's mean, as a share of its variance. */
export const columnError = ([long, short]: Batchings, column: number): number =>
  blend(errorOfBatches(long, column), errorOfBatches(short, column));
