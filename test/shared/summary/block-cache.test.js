import { expect, test, vi } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { cachedBlocks } from '../../../src-shared/summary/block-cache';
import { chainBlocks, randomTree } from '../../support/samples';

const random = new Random(1);
const draw = () => ({ tree: randomTree(5, random), values: [random.normal()] });
const BLOCKS = [0, 1].flatMap((chain) => chainBlocks(chain, 20, draw, { blockSize: 8 }));
const ofChain = (chain) => BLOCKS.filter((block) => chain === undefined || block.chain === chain);

test.each([
  { mostBytes: 1e6, parses: 2 },
  { mostBytes: 2000, parses: 4 },
])('every pass is the same, and only a whole one is kept, within $mostBytes bytes', ({ mostBytes, parses }) => {
  const parse = vi.fn(ofChain);
  const blocks = cachedBlocks(parse, mostBytes);
  for (const chain of [1, undefined, undefined, 0]) expect([...blocks(chain)]).toEqual(ofChain(chain));
  expect(parse).toHaveBeenCalledTimes(parses);
});
