import { describe, expect, test } from 'vitest';
import { driftingSamples } from '../../../src-shared/diagnostics/burn-in';
import { multiChainStandardError, tracerEss } from '../../../src-shared/diagnostics/ess';
import { hpdInterval, median, medianAndHpd } from '../../../src-shared/diagnostics/intervals';
import { rankNormalisedRHat } from '../../../src-shared/diagnostics/r-hat';
import { variance } from '../../../src-shared/numerics/moments';
import { Random } from '../../../src-shared/numerics/random';
import { normalQuantile } from '../../../src-shared/numerics/special';
import { autoregressive } from '../../support/samples';

function naiveTracerEss(values) {
  const n = values.length;
  const mean = values.reduce((a, b) => a + b) / n;
  const gamma = (lag) => {
    let sum = 0;
    for (let i = 0; i < n - lag; i++) sum += (values[i] - mean) * (values[i + lag] - mean);
    return sum / (n - lag);
  };
  let total = gamma(0);
  for (let lag = 2; lag < Math.min(n - 1, 2000) && gamma(lag - 1) + gamma(lag) > 0; lag += 2) {
    total += 2 * (gamma(lag - 1) + gamma(lag));
  }
  return (n * gamma(0)) / total;
}

function naiveRHat(chains) {
  const mean = (xs) => xs.reduce((a, b) => a + b) / xs.length;
  const variance = (xs) => xs.reduce((sum, x) => sum + (x - mean(xs)) ** 2, 0) / (xs.length - 1);
  const n = chains[0].length / 2;
  const ofRanks = (halves) => {
    const all = halves.flat();
    const rank = (x) => all.filter((y) => y < x).length + (all.filter((y) => y === x).length + 1) / 2;
    const scores = halves.map((half) => half.map((x) => normalQuantile((rank(x) - 3 / 8) / (all.length + 1 / 4))));
    const within = mean(scores.map(variance));
    return Math.sqrt((((n - 1) / n) * within + variance(scores.map(mean))) / within);
  };
  const halves = chains.flatMap((chain) => [[...chain.slice(0, n)], [...chain.slice(n)]]);
  const centre = median(Float64Array.from(halves.flat()).sort());
  return Math.max(ofRanks(halves), ofRanks(halves.map((half) => half.map((x) => Math.abs(x - centre)))));
}

const chainsOf = (count, length, phi, seed) =>
  Array.from({ length: count }, (_, chain) => autoregressive(length, phi, new Random(seed, chain)));

describe('Tracer’s ESS', () => {
  test.each([0, 0.5, 0.99, 0.9999])('equals its naive twin at φ = %d', (phi) => {
    const values = autoregressive(9000, phi, new Random(1));
    expect(tracerEss(values) / naiveTracerEss(values)).toBeCloseTo(1, 8);
  });

  test('is near the known value of an AR(1) series', () => {
    expect(tracerEss(autoregressive(200_000, 0.8, new Random(2))) / (200_000 / 9)).toBeCloseTo(1, 1);
  });
});

describe('the multi-chain standard error', () => {
  test('is near the known value', () => {
    expect(multiChainStandardError(chainsOf(4, 50_000, 0.8, 3)) / Math.sqrt(9 / 200_000)).toBeCloseTo(1, 1);
  });

  test('is large for chains that stand still apart, and zero if they stand together', () => {
    const [zeros, ones] = [new Float64Array(500), new Float64Array(500).fill(1)];
    expect(multiChainStandardError([zeros, zeros, ones, ones])).toBeGreaterThan(0.25);
    expect(multiChainStandardError([ones, ones])).toBe(0);
  });
});

test('the HPD is the narrowest window of round(0.95 n) values', () => {
  const sorted = Float64Array.from({ length: 20 }, (_, i) => i ** 2);
  expect(hpdInterval(sorted)).toEqual([0, 18 ** 2]);
  expect(hpdInterval(sorted.map((value) => -value).sort())).toEqual([-(18 ** 2), -0]);
  expect(hpdInterval(Float64Array.of(3))).toEqual([3, 3]);
  expect(median(sorted)).toBe(90.5);
});

test('values in any order give the median and the HPD of the sorted ones', () => {
  const random = new Random(6);
  const shapes = [
    () => random.normal(),
    () => random.exponential(),
    () => random.integer(4),
    () => 1,
    (at) => -at - 1,
    (at, count) => Math.abs(at - count / 2),
    (at) => (at === 7 ? NaN : random.uniform()),
  ];
  for (const length of [1, 2, 32, 33, 34, 50, 101, 1000, 5001]) {
    for (const shape of shapes) {
      const values = Float64Array.from({ length }, (_, at) => shape(at, length));
      const sorted = values.toSorted();
      expect(medianAndHpd(values)).toEqual({ median: median(sorted), hpd: hpdInterval(sorted) });
    }
  }
});

describe('R-hat', () => {
  const chains = chainsOf(4, 2000, 0.3, 4);
  const withFirst = (change) => rankNormalisedRHat([chains[0].map(change), ...chains.slice(1)]);

  test('is near 1 for chains that agree', () => expect(rankNormalisedRHat(chains)).toBeLessThan(1.005));
  test('sees a shift', () => expect(withFirst((value) => value + 0.5)).toBeGreaterThan(1.015));
  test('sees a difference in spread alone', () => expect(withFirst((value) => value / 3)).toBeGreaterThan(1.1));

  test('equals its naive twin, also with ties and outliers', () => {
    const rough = chainsOf(2, 200, 0.5, 8).map((chain) => chain.map((value) => Math.round(Math.exp(4 * value))));
    for (const series of [rough, chainsOf(3, 200, 0.9, 9)]) {
      expect(rankNormalisedRHat(series)).toBeCloseTo(naiveRHat(series), 10);
    }
  });

  test('sees drift within one chain', () => {
    expect(rankNormalisedRHat([chains[0].map((value, i) => value + i / 1000)])).toBeGreaterThan(1.1);
  });

  test('sees a shift under heavy tails', () => {
    const cauchy = chainsOf(4, 2000, 0, 5).map((chain, c) => chain.map((value, i) => value / chains[c][i]));
    expect(rankNormalisedRHat([cauchy[0].map((value) => value + 2), ...cauchy.slice(1)])).toBeGreaterThan(1.05);
  });
});

test('burn-in covers a drift, and spares a settled series', () => {
  const settled = autoregressive(4000, 0.5, new Random(6));
  expect(driftingSamples(settled)).toBe(0);
  const cut = driftingSamples(settled.map((value, i) => value - Math.max(0, 1000 - i) / 20));
  expect(cut).toBeGreaterThanOrEqual(950);
  expect(cut).toBeLessThanOrEqual(1200);
});

describe('of 200 short series that mix slowly, burn-in cuts', () => {
  const series = Array.from({ length: 200 }, (_, seed) => autoregressive(400, 0.8, new Random(seed)));
  const spread = Math.sqrt(variance(series.flatMap((values) => [...values])));
  const cutsWith = (shift) =>
    series.map((values) => driftingSamples(values.map((value, i) => value - spread * shift(i))));

  test('few that are settled', () => {
    expect(cutsWith(() => 0).filter((cut) => cut > 20).length).toBeLessThan(8);
  });

  test('all that reach a higher peak late', () => {
    expect(Math.min(...cutsWith((i) => (i < 120 ? 4 : 0)))).toBeGreaterThanOrEqual(110);
  });

  test('a quarter or more of all that are still climbing', () => {
    expect(Math.min(...cutsWith((i) => -i / 40))).toBeGreaterThanOrEqual(100);
  });
});
