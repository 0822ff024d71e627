import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { copyOf, floats, integers } from '../../../src-shared/numerics/small-arrays';

test('arrays of any size start at 0, and none overlaps another', () => {
  const random = new Random(1);
  const arrays = Array.from({ length: 500 }, (_, mark) => {
    const length = random.integer(700);
    const array = (random.uniform() < 0.5 ? floats : integers)(length);
    expect(array.filter((value) => value === 0)).toHaveLength(length);
    return array.fill(mark + 1);
  });
  expect(arrays.filter((array, mark) => array.some((value) => value !== mark + 1))).toEqual([]);
});

test('a copy keeps its values when the original changes, and when it is sent to a worker', () => {
  const original = Float64Array.of(1, 2, 3, 4);
  const copy = copyOf(original, 1, 3);
  original.fill(0);
  expect([...structuredClone(copy)]).toEqual([2, 3]);
});
