import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { hasDrifted } from '../../../src-shared/samplers/methods/drift';

const random = new Random(1);

/** Two chains with a constant column, and a normal one whose mean at each row is given. */
const stage = (length, meanAt) =>
  range(2).map((chain) => ({
    chain,
    iterations: Float64Array.from(range(length)),
    values: Float64Array.from(range(length).flatMap((row) => [0.1, meanAt(row) + random.normal()])),
  }));

test.each([
  ['a stage like the next has not drifted', () => 0, false],
  ['one that began far from it has', (row) => Math.max(0, 5 - row / 10), true],
])('%s', (_, meanAt, drifted) => {
  const later = stage(300, () => 0);
  expect(hasDrifted(stage(100, meanAt), later, 2)).toBe(drifted);
});
