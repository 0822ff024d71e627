import { expect, test } from 'vitest';
import { stopOf } from '../../../src-shared/diagnostics/stopping';

const CONVERGED = { converged: true, lengthNeeded: 1 };
const splits = (count, probability, standardError) => Array(count).fill({ probability, standardError });

test('a converged run with a few uncertain splits stops at once', () => {
  const stop = stopOf(CONVERGED, [...splits(20, 1, 0), ...splits(5, 0.5, 0.012)]);
  expect(stop).toEqual({ isDue: true, lengthNeeded: 1 });
});

test('one with many goes on until their mean error is small, and rare splits do not dilute that', () => {
  const uncertain = (error) => [...splits(20, 1, 0), ...splits(20, 0.5, error), ...splits(500, 0.01, 0.001)];
  expect(stopOf(CONVERGED, uncertain(0.012))).toEqual({ isDue: false, lengthNeeded: expect.closeTo(1.44, 6) });
  expect(stopOf(CONVERGED, uncertain(0.0099)).isDue).toBe(true);
});

test('it goes no further than twice the length that its worst split needs', () => {
  expect(stopOf(CONVERGED, splits(20, 0.5, 0.0125)).lengthNeeded).toBeCloseTo(2, 6);
  expect(stopOf(CONVERGED, splits(20, 0.5, 0.0088)).isDue).toBe(true);
});

test.each([3, null])('a run that has not converged never stops, and keeps its need of %s', (lengthNeeded) => {
  expect(stopOf({ converged: false, lengthNeeded }, splits(20, 1, 0))).toEqual({ isDue: false, lengthNeeded });
});
