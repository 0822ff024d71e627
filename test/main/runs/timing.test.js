import { expect, test } from 'vitest';
import { Forecast } from '../../../src-main/runs/timing';

test('time left follows the pace since the first step, not start-up', () => {
  const forecast = new Forecast({ seconds: Infinity, autoStop: false });
  expect(forecast.secondsLeft({ fraction: 0.25 }, 100)).toBeNull();
  forecast.judged({ lengthNeeded: 1.01 }, 100.5);
  expect(forecast.secondsLeft({ fraction: 0.5 }, 101)).toBe(2);
});

test('time left is to convergence or the limit, whichever is nearer', () => {
  const forecast = new Forecast({ seconds: 60, autoStop: true });
  const endless = { fraction: null };
  expect(forecast.secondsLeft(endless, 5)).toBe(55);
  forecast.judged({ lengthNeeded: 3 }, 10);
  expect([12, 40, 70].map((seconds) => forecast.secondsLeft(endless, seconds))).toEqual([18, 20, 0]);
});
