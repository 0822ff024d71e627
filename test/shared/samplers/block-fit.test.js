import { describe, expect, test } from 'vitest';
import { mean } from '../../../src-shared/numerics/moments';
import { Random } from '../../../src-shared/numerics/random';
import { sum } from '../../../src-shared/numerics/special';
import { fitBlock, reflectFrom, stepFrom } from '../../../src-shared/samplers/learned/block-fit';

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

/** The last share, to which the ratios are taken, is the vaguest. */
const CONCENTRATIONS = [6, 2, 1, 12, 1];
const SHARES_BLOCK = {
  list: [{ ...parameter('rates', 'shares'), columns: CONCENTRATIONS.map(String) }],
  partition: 0,
  length: null,
};

function sharesAt(point) {
  const ratios = [...point.map(Math.exp), 1];
  return ratios.map((ratio) => ratio / sum(ratios));
}

const logDirichlet = (point) => sum(sharesAt(point).map((share, index) => CONCENTRATIONS[index] * Math.log(share)));

function drawRatios(random) {
  const gammas = CONCENTRATIONS.map((shape) => random.gamma(shape));
  return gammas.slice(0, -1).map((gamma) => Math.log(gamma / gammas.at(-1)));
}

function walkShares(fit, size, random) {
  let present = drawRatios(random);
  return Array.from({ length: 60_000 }, () => {
    const { point, logHastings } = stepFrom(fit, present, size, random, 20);
    if (random.accepts(logDirichlet(point) - logDirichlet(present) + logHastings)) present = point;
    return sharesAt(present);
  });
}

test.each([1, 0.5])('steps of size %f keep a Dirichlet, though the fit is to other shares', (size) => {
  const random = new Random(2);
  const shifted = Array.from({ length: 100 }, () => drawRatios(random).map((ratio, axis) => ratio + 0.15 * (axis - 1)));
  const walk = walkShares(fitBlock(SHARES_BLOCK, shifted, []), size, random);
  CONCENTRATIONS.forEach((concentration, index) => {
    const exact = concentration / sum(CONCENTRATIONS);
    expect(Math.abs(mean(walk.map((shares) => shares[index])) / exact - 1)).toBeLessThan(0.04);
  });
});

test('steps visit a tiny base as often as is due, and do not stick there', () => {
  const random = new Random(3);
  const samples = Array.from({ length: 200 }, () => drawRatios(random));
  const bases = walkShares(fitBlock(SHARES_BLOCK, samples, []), 1, random).map((shares) => shares.at(-1));
  const isTiny = (base) => base < 0.001;
  const exact = 1 - 0.999 ** (sum(CONCENTRATIONS) - 1);
  expect(Math.abs(bases.filter(isTiny).length / bases.length / exact - 1)).toBeLessThan(0.15);
  const stays = bases.filter((base, step) => isTiny(base) && base === bases[step - 1]).length;
  expect(stays / bases.filter(isTiny).length).toBeLessThan(0.5);
});

test('reflections keep a Dirichlet, wherever the outlying mode is thought to be', () => {
  const random = new Random(4);
  const fit = fitBlock(
    SHARES_BLOCK,
    Array.from({ length: 200 }, () => drawRatios(random)),
    [],
  );
  const centre = fit.mean.map((_, axis) => 0.4 * (axis - 1));
  const starts = Array.from({ length: 40_000 }, () => drawRatios(random));
  const ends = starts.map((start) => {
    const { point, logHastings } = reflectFrom(fit, start, centre, random);
    return random.accepts(logDirichlet(point) - logDirichlet(start) + logHastings) ? point : start;
  });
  expect(mean(ends.map((end, index) => +(end !== starts[index])))).toBeGreaterThan(0.3);
  CONCENTRATIONS.forEach((concentration, index) => {
    const exact = concentration / sum(CONCENTRATIONS);
    expect(Math.abs(mean(ends.map((end) => sharesAt(end)[index])) / exact - 1)).toBeLessThan(0.015);
  });
});

describe('an outlying mode', () => {
  const [MASS, CENTRE] = [0.03, [4, -4, 3, -3, 2, -2, 0, 0]];
  const block = { list: CENTRE.map(() => parameter('kappa', 'positive')), partition: 0, length: null };
  const SPREAD = 0.1;
  const draw = (random, isOutlying) => CENTRE.map((shift) => SPREAD * (random.normal() + shift * isOutlying));
  const densityAround = (point, factor) =>
    Math.exp(-sum(point.map((value, axis) => (value / SPREAD - factor * CENTRE[axis]) ** 2)) / 2);
  const logMixture = (point) => Math.log((1 - MASS) * densityAround(point, 0) + MASS * densityAround(point, 1));
  const fitWith = (mass, random) =>
    fitBlock(
      block,
      Array.from({ length: 1000 }, () => draw(random, random.uniform() < mass)),
      [],
    );

  test('is not found in a normal', () => {
    expect(fitWith(0, new Random(5)).outlyingMode).toBeUndefined();
  });

  test('is visited as often as is due, and soon left', () => {
    const random = new Random(6);
    const fit = fitWith(MASS, random);
    let present = draw(random, false);
    const isOutlying = Array.from({ length: 60_000 }, (_, step) => {
      const { point, logHastings } =
        step % 2 ? stepFrom(fit, present, 1, random, 20) : reflectFrom(fit, present, fit.outlyingMode, random);
      if (random.accepts(logMixture(point) - logMixture(present) + logHastings)) present = point;
      return Number(densityAround(present, 1) > densityAround(present, 0));
    });
    expect(Math.abs(mean(isOutlying) / MASS - 1)).toBeLessThan(0.15);
    const stays = isOutlying.filter((isThere, step) => isThere && isOutlying[step - 1]).length;
    expect(stays / sum(isOutlying)).toBeLessThan(0.7);
  });
});
