import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { gammaProbability } from '../../../src-shared/numerics/special';

/** The Kolmogorov–Smirnov statistic of values that should be uniform; above 1.95 once in a thousand. */
function misfit(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (
    Math.sqrt(values.length) *
    sorted.reduce((most, value, at) => Math.max(most, Math.abs(value - (at + 0.5) / values.length)), 0)
  );
}

const many = (draw) => Array.from({ length: 20_000 }, (_, index) => draw(index));

test('the same keys give the same stream, and any other keys another', () => {
  const first = (...keys) => new Random(...keys).uniform();
  expect(first(1, 2, 3)).toBe(first(1, 2, 3));
  expect(new Set([first(1, 2, 3), first(1, 3, 2), first(1, 2), first(1, 2, 0), first(1, 2, 3 + 2 ** 32)]).size).toBe(5);
});

test('streams with neighbouring keys are independent from their first draw', () => {
  const firsts = many((key) => new Random(7, key).uniform());
  expect(misfit(firsts)).toBeLessThan(1.95);
  expect(misfit(firsts.slice(1).map((value, key) => (value - firsts[key] + 1) % 1))).toBeLessThan(1.95);
});

test.each([0.2, 1, 3.5, 400])('gamma draws of shape %f follow their distribution', (shape) => {
  const random = new Random(1);
  expect(misfit(many(() => gammaProbability(random.gamma(shape), shape)))).toBeLessThan(1.95);
});

test('choosing follows the weights, and never takes a zero', () => {
  const random = new Random(1);
  const counts = [0, 0, 0, 0];
  many(() => counts[random.choose([0, 3, 1, 0])]++);
  expect([counts[0], counts[3]]).toEqual([0, 0]);
  expect(counts[1] / 20_000).toBeCloseTo(0.75, 1);
});
