import { expect, test } from 'vitest';
import { mean } from '../../../src-shared/numerics/moments';
import { Random } from '../../../src-shared/numerics/random';
import { fitBlock, stepFrom } from '../../../src-shared/samplers/learned/block-fit';

const parameter = (prior, domain) => ({ prior, domain, partition: 0, columns: [prior] });
const BLOCK = {
  list: [parameter('shape', 'positive'), parameter('invariant', 'interval')],
  partition: 0,
  length: null,
};

const [SHELF_MASS, PEAK, PEAK_WIDTH, RIDGE_WIDTH] = [0.1, 0.5, 0.05, 0.1];
const variationAt = (proportion) => 2 - 2.4 * proportion;
const normalDensity = (score) => Math.exp((-score * score) / 2) / Math.sqrt(2 * Math.PI);
const proportionOf = ([, logit]) => 1 / (1 + Math.exp(-logit));

/** A peak with an even shelf below it, on a ridge like that of +I+G. */
function logTarget(point) {
  const [proportion, variation] = [proportionOf(point), Math.exp(-point[0] / 2)];
  const peak = normalDensity((proportion - PEAK) / PEAK_WIDTH) / PEAK_WIDTH;
  const along = (1 - SHELF_MASS) * peak + (proportion < PEAK ? SHELF_MASS / PEAK : 0);
  const across = normalDensity((variation - variationAt(proportion)) / RIDGE_WIDTH);
  return Math.log(along * across * proportion * (1 - proportion) * variation);
}

test('steps reach a shelf of +I+G that the fit never saw, stay there no longer than is due, and soon come back', () => {
  const random = new Random(1);
  const onPeak = Array.from({ length: 500 }, () => {
    const proportion = PEAK + PEAK_WIDTH * random.normal();
    const variation = variationAt(proportion) + RIDGE_WIDTH * random.normal();
    return [-2 * Math.log(variation), Math.log(proportion / (1 - proportion))];
  });
  const fit = fitBlock(BLOCK, onPeak, []);
  let [present] = onPeak;
  const onShelf = Array.from({ length: 40_000 }, () => {
    const { point, logHastings } = stepFrom(fit, present, 1, random, 20);
    if (random.accepts(logTarget(point) - logTarget(present) + logHastings)) present = point;
    return Number(proportionOf(present) < PEAK / 2);
  });
  expect(mean(onShelf)).toBeCloseTo(SHELF_MASS / 2, 2);
  const stays = onShelf.filter((isThere, step) => isThere && onShelf[step - 1]).length;
  expect(stays / onShelf.length / mean(onShelf)).toBeLessThan(0.4);
});
