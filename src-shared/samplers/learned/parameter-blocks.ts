/**
 * Parameters that are fitted and moved together, each block as one point without bounds.
 *
 * Few parameters make one block. Many are divided: given the tree's shape, a partition's likelihood depends only on the
 * shared block and its own, so one pass over the tree serves a change in every partition's block.
 */
import type { Model } from '../../models/model';
import { SHARED, type Parameter } from '../../models/parameters';
import { exp, log } from '../../numerics/elementary';
import { copyOf } from '../../numerics/small-arrays';
import { sum } from '../../numerics/special';
import { treeLength } from '../../trees/tree';
import type { Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { scaled } from './scaling';
import { setFromPoint, transform } from './transform';

/** Beyond this many values, one normal fits them badly, and takes too many passes to fit. */
const MOST_IN_ONE_BLOCK = 16;

/** Its point is that of its parameters, and then, if it has one, the log of a length. */
export interface Block {
  list: Parameter[];
  partition: number;
  /** The shared block has the tree's length. A partition's has its share of that, at this offset, if that is estimated. */
  length: 'tree' | { share: number } | null;
}

/** One thing for each block. */
export interface ByBlock<Thing> {
  shared: Thing;
  own: Thing[];
}

export type Blocks = ByBlock<Block>;

/** A fixed clock rate leaves a dated tree no scale to change. */
const treeAxis = ({ dating }: Model) => (dating?.hasFixedRate ? null : 'tree');

export const wholeBlock = (model: Model): Block => ({
  list: model.parameters.list,
  partition: SHARED,
  length: treeAxis(model),
});

export function blocksOf(model: Model, partitionCount: number): Blocks {
  const { list, size } = model.parameters;
  if (size <= MOST_IN_ONE_BLOCK || partitionCount === 1) return { shared: wholeBlock(model), own: [] };
  const shares = list.find(({ prior, columns }) => prior === 'partitionRates' && columns.length === partitionCount);
  const rates = treeAxis(model) ? shares : undefined;
  const listOf = (partition: number) => list.filter((each) => each.partition === partition && each !== rates);
  const own = Array.from({ length: partitionCount }, (_, partition) => ({
    list: listOf(partition),
    partition,
    length: rates ? { share: rates.offset + partition } : null,
  }));
  return {
    shared: { list: listOf(SHARED), partition: SHARED, length: treeAxis(model) },
    own: own.filter((block) => block.list.length > 0 || block.length),
  };
}

const makeBlocks = ({ model, analysis }: Workspace) => blocksOf(model, analysis.partitions.length);
export const blocksIn = (workspace: Workspace): Blocks => workspace.keep(makeBlocks);

export function pointOfBlock(block: Block, values: Float64Array, totalLength: number): number[] {
  const point = transform(block, values);
  if (block.length) point.push(log(totalLength * (block.length === 'tree' ? 1 : values[block.length.share])));
  return point;
}

/** A state with some blocks at other points, and the log of the factor by which its length or lengths add volume. */
export interface Moved extends Start {
  logStretch: number;
}

/** Blocks without a point stay as they are: a partition's branches keep their lengths in substitutions. */
export function withPoints(model: Model, state: Start, blocks: Block[], points: (number[] | null)[]): Moved {
  const values = copyOf(state.values);
  const totalLength = treeLength(state.tree);
  let growth = 1;
  let logShareChanges = 0;
  let changesShares = false;
  blocks.forEach((block, index) => {
    const point = points[index];
    if (!point) return;
    setFromPoint(values, block, point);
    if (!block.length) return;
    const relativeLength = exp(point[point.length - 1]) / totalLength;
    if (block.length === 'tree') return void (growth = relativeLength);
    const { share } = block.length;
    growth += relativeLength - values[share];
    logShareChanges += log(relativeLength / values[share]);
    values[share] = relativeLength;
    changesShares = true;
  });
  const shareCount = changesShares ? normaliseShares(model, values) : 0;
  const logStretch = logShareChanges + (model.scaledCount - shareCount) * log(growth);
  return { tree: scaled(state.tree, growth), values, logStretch };
}

/** Gives their number. */
function normaliseShares({ parameters }: Model, values: Float64Array): number {
  const { offset = 0, columns = [] } = parameters.list.find(({ prior }) => prior === 'partitionRates') ?? {};
  const total = sum(values.subarray(offset, offset + columns.length));
  for (let cell = offset; cell < offset + columns.length; cell++) values[cell] /= total;
  return columns.length;
}
