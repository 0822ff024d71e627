import { expect, test } from 'vitest';
import { Forecast } from '../../../src-main/runs/forecast';
import { describeTimeLeft, paceAfter } from '../../../src-shared/contracts/run-events';

const at = (iteration, more) => ({
  kind: 'chains',
  phase: 'Sampling',
  iteration,
  warmUp: 100,
  fraction: null,
  ...more,
});
/** Warm-up takes 50 s, and each iteration since a tenth of a second. */
const secondsAt = (iteration) => (iteration < 100 ? iteration / 2 : 40 + iteration / 10);

/** `verdicts` gives the length needed at some iterations. The forecast is that at the last of them. */
function forecastAfter(verdicts, seconds = Infinity) {
  const forecast = new Forecast({ seconds, autoStop: true });
  const last = Math.max(...Object.keys(verdicts));
  for (let iteration = 10; iteration <= last; iteration += 10) {
    forecast.stepped(at(iteration), secondsAt(iteration));
    if (iteration in verdicts) forecast.judged({ lengthNeeded: verdicts[iteration] }, at(iteration));
  }
  return forecast.timeLeft(at(last), secondsAt(last));
}

test('only the samples that count must grow, at their own pace, and by a little less than the verdict says', () => {
  const { secondsLeft, caveat } = forecastAfter({ 400: 3 });
  expect(secondsLeft).toBeGreaterThan(50);
  expect(secondsLeft).toBeLessThan(60);
  expect(caveat).toBeUndefined();
});

test.each([
  ['too few samples', { 300: 3 }],
  ['an end too far off', { 400: 7 }],
  ['a fault that time may not mend', { 400: 3, 460: null }],
  ['a need that has just leapt', { 400: 1.5, 460: 4 }],
  ['a need that leapt a few verdicts ago', { 400: 1.5, 460: 4, 530: 3.5, 610: 3 }],
  ['a need that has just plunged', { 400: 30, 460: 25, 530: 4 }],
])('time left cannot be told from %s', (_, verdicts) => {
  expect(describeTimeLeft(forecastAfter(verdicts))).toBe('time left cannot be told yet');
});

test('a need that has leapt is believed once it has lasted', () => {
  const verdicts = { 400: 1.5, 460: 5.8, 530: 4.8, 610: 4, 700: 3.3, 810: 2.7, 930: 2.3 };
  expect(forecastAfter(verdicts).secondsLeft).toBeGreaterThan(80);
});

test('near the end there are words in place of a figure', () => {
  expect(describeTimeLeft(forecastAfter({ 2000: 1.05 }))).toBe('nearly done');
});

test('a time limit is only a bound, until the run is known to reach it', () => {
  expect(describeTimeLeft(forecastAfter({ 400: 20 }, 100))).toBe('at most about 20 s left');
  expect(describeTimeLeft(forecastAfter({ 400: 3 }, 100))).toBe('about 20 s left');
  expect(new Forecast({ seconds: 60, autoStop: false }).timeLeft(at(50), 5)).toEqual({ secondsLeft: 55 });
});

test('a run of a given length goes by its pace since warm-up or a pilot', () => {
  const forecast = new Forecast({ seconds: Infinity, autoStop: false });
  const leftAfter = (status, seconds) => {
    forecast.stepped(status, seconds);
    return forecast.timeLeft(status, seconds).secondsLeft;
  };
  expect(leftAfter({ kind: 'replicates', iteration: 0, fraction: null }, 10)).toBeNull();
  expect(leftAfter(at(50, { phase: 'Warming up', fraction: 0.0625 }), 25)).toBeNull();
  expect(leftAfter(at(200, { fraction: 0.25 }), 100)).toBeNull();
  expect(leftAfter(at(400, { fraction: 0.5 }), 101)).toBe(2);
});

test('a forecast that has run out says nothing', () => {
  const pace = { status: null, seconds: 10, secondsLeft: 1, caveat: 'nearly done' };
  expect(describeTimeLeft(paceAfter(pace, 2))).toBe('time left cannot be told yet');
});
