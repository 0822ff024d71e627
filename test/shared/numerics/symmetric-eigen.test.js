import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { symmetricEigen } from '../../../src-shared/numerics/symmetric-eigen';

function symmetricMatrix(size, drawEntry) {
  const lower = range(size).map((row) => range(row + 1).map(drawEntry));
  return range(size).map((row) => range(size).map((column) => lower[Math.max(row, column)][Math.min(row, column)]));
}

const ENTRIES = {
  'of one size': (random) => random.normal(),
  'of very different sizes': (random) => random.normal() * Math.exp(-20 * random.uniform()),
  'that repeat, or are 0': (random) => random.integer(2),
};

test.each(Object.keys(ENTRIES))('rising values and orthonormal vectors give back a matrix of entries %s', (kind) => {
  const random = new Random(1);
  for (let repeat = 0; repeat < 200; repeat++) {
    const size = 2 + (repeat % 5);
    const matrix = symmetricMatrix(size, () => ENTRIES[kind](random));
    const { values, vectors } = symmetricEigen(matrix);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    for (const row of range(size)) {
      for (const column of range(size)) {
        const rebuilt = sum(vectors, (vector, term) => values[term] * vector[row] * vector[column]);
        const product = sum(vectors[row], (entry, axis) => entry * vectors[column][axis]);
        expect(rebuilt).toBeCloseTo(matrix[row][column], 13);
        expect(product).toBeCloseTo(+(row === column), 13);
      }
    }
  }
});

test('a small matrix with an entry that is no number gives values that are none', () => {
  expect(symmetricEigen(symmetricMatrix(4, () => NaN)).values).toEqual([NaN, NaN, NaN, NaN]);
});
