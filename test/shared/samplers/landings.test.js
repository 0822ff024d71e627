import { expect, test } from 'vitest';
import { cladeShares, landingsScatter, neglectedClades } from '../../../src-shared/samplers/methods/landings';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { chainBlocks, nestedTree } from '../../support/samples';

/** Each has one clade that the others lack. */
const [MAIN, LESSER, STRAY] = [[[[0, 1], 2], [3, 4]], [[[0, 2], 1], [3, 4]], [[[1, 2], 0], [3, 4]]] // prettier-ignore
  .map((nested) => nestedTree(nested, () => 1));
const blocksOf = (count, treeAt) => chainBlocks(0, count, (index) => ({ tree: treeAt(index), values: [0, 0] }));
const training = {
  blocks: blocksOf(24, (index) => [STRAY, LESSER, LESSER][index] ?? MAIN),
  parametersFrom: 24,
};

test('a peak that two landings found is sought while the chains neglect it, and one landing’s tree is not', () => {
  const ownClades = [...cladeKeys(LESSER)].filter((key) => !cladeKeys(MAIN).includes(key));
  const stage = blocksOf(200, (index) => (index === 0 ? LESSER : MAIN));
  expect(ownClades).toHaveLength(1);
  expect(neglectedClades(training, cladeShares(stage))).toEqual(ownClades);
});

test('a peak that the chains sample is left to its measured error', () => {
  const stage = blocksOf(200, (index) => (index < 20 ? LESSER : MAIN));
  expect(neglectedClades(training, cladeShares(stage))).toEqual([]);
});

test('landings scatter if the average one has a clade that the chains never sampled', () => {
  const sampled = cladeShares(blocksOf(200, () => MAIN));
  const far = nestedTree([[[0, 3], 2], [1, 4]]); // prettier-ignore
  const scattered = { ...training, blocks: blocksOf(24, (index) => [far, LESSER][index % 2]) };
  expect(landingsScatter(training, sampled)).toBe(false);
  expect(landingsScatter(scattered, sampled)).toBe(true);
});
