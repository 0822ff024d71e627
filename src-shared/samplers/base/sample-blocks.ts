/** Reading blocks of samples back, and choosing among their samples. */
import { range } from 'd3-array';
import type { Model } from '../../models/model';
import { sum } from '../../numerics/special';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { datedColumns, sampledDatedTree } from './dated-samples';
import type { Start } from './recorder';

/** An undated tree shares the block's memory. */
export function sampleAt({ parameters, dating }: Model, block: SampleBlock, index: number): Start {
  const end = ((index + 1) * block.values.length) / block.iterations.length;
  const first = end - parameters.size;
  const values = parameters.fromRecord(block.values.subarray(first, end));
  if (!dating) return { tree: sampledTree(block, index), values };
  const record = block.values.subarray(first - datedColumns(dating).length, first);
  return { tree: sampledDatedTree(dating, block, index, record), values };
}

export const nodesIn = (blocks: SampleBlock[]): number => sum(blocks.map(({ parents }) => parents.length));

export function columnOf(blocks: SampleBlock[], column: number): number[] {
  return blocks.flatMap(({ iterations, values }) => {
    const width = values.length / iterations.length;
    return Array.from(iterations, (_, sample) => values[sample * width + column]);
  });
}

/** Where each sample is, block by block. */
export const placesIn = (blocks: SampleBlock[]): { block: SampleBlock; index: number }[] =>
  blocks.flatMap((block) => Array.from(block.iterations, (_, index) => ({ block, index })));

export function samplesOf(model: Model, blocks: SampleBlock[]): Start[] {
  return placesIn(blocks).map(({ block, index }) => sampleAt(model, block, index));
}

/** One block of the chosen samples, which are numbered through blocks of one chain. */
export function pickSamples(blocks: SampleBlock[], chosen: ArrayLike<number>): SampleBlock {
  const places = placesIn(blocks);
  const [first] = blocks;
  const pick = <Cells extends Int32Array | Float64Array>(
    cellsOf: (block: SampleBlock) => Cells,
    Cells: new (length: number) => Cells,
  ) => {
    const width = cellsOf(first).length / first.iterations.length;
    const picked = new Cells(chosen.length * width);
    for (let sample = 0; sample < chosen.length; sample++) {
      const { block, index } = places[chosen[sample]];
      picked.set(cellsOf(block).subarray(index * width, (index + 1) * width), sample * width);
    }
    return picked;
  };
  return {
    chain: first.chain,
    iterations: pick<Float64Array>((block) => block.iterations, Float64Array),
    values: pick<Float64Array>((block) => block.values, Float64Array),
    parents: pick<Int32Array>((block) => block.parents, Int32Array),
    lengths: pick<Float64Array>((block) => block.lengths, Float64Array),
    ...(first.rates && { rates: pick<Float64Array>((block) => block.rates ?? block.lengths, Float64Array) }),
  };
}

/** The samples whose iteration is a multiple of the interval. */
export function thinned(blocks: SampleBlock[], interval: number): SampleBlock[] {
  return blocks.flatMap((block) => {
    const kept = range(block.iterations.length).filter((index) => block.iterations[index] % interval === 0);
    return kept.length > 0 ? [pickSamples([block], kept)] : [];
  });
}
