import { afterEach, expect, test, vi } from 'vitest';
import { ProgressDisplay } from '../../../src-main/cli/progress-display';

afterEach(() => vi.useRealTimers());

test('the clock goes on through a long step, and stops with the run', () => {
  vi.useFakeTimers();
  const lines = [];
  const display = new ProgressDisplay({ write: (line) => lines.push(line), isTTY: false });
  display.show({ status: null, seconds: 1, secondsLeft: null });
  vi.advanceTimersByTime(4500);
  display.show({ status: { phase: 'Warming up', kind: 'chains', iteration: 3 }, seconds: 6, secondsLeft: 24 });
  vi.advanceTimersByTime(4500);
  display.clear();
  vi.advanceTimersByTime(60_000);
  expect(lines).toEqual(['Starting, 5.0 s\n', 'Warming up, iteration 3, 10 s, about 20 s left\n']);
});

test.each([
  [
    { status: { phase: 'Starting', kind: 'chains', iteration: 0 }, tasks: { done: 1, issued: 4, passes: 120 } },
    'Starting, 1 of 4 tasks (120 likelihoods), 6.0 s, time left cannot be told yet\n',
  ],
  [
    { status: { phase: 'Annealing', kind: 'replicates', fraction: 0.25 }, secondsLeft: 20, caveat: 'at most' },
    'Annealing, 25.0%, 6.0 s, at most about 20 s left\n',
  ],
])('a line tells what moves, and what its forecast is worth', (progress, expected) => {
  const lines = [];
  const display = new ProgressDisplay({ write: (line) => lines.push(line), isTTY: false });
  display.show({ seconds: 6, secondsLeft: null, ...progress });
  display.clear();
  expect(lines).toEqual([expected]);
});
