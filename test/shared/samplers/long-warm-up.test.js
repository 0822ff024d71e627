// A warm-up that goes on beside a long run: its samples are thinned, and its fits renewed within a stage.
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { nodesIn } from '../../../src-shared/samplers/base/sample-blocks';
import { AUTO_BUDGET } from '../../../src-shared/samplers/methods/auto';
import { isRefitDue } from '../../../src-shared/samplers/methods/refits';
import {
  canThin,
  MOST_TRAINING_NODES,
  NO_TRAINING,
  samplesSince,
  SCOUT_CHAIN,
  withSamples,
  worthFitting,
} from '../../../src-shared/samplers/methods/training';
import { sequelOf } from '../../../src-shared/samplers/methods/warm-up-budget';

/** Only the sizes of its trees matter here. */
function blockOf(chain, from, to, tipCount) {
  const cells = (to - from) * (2 * tipCount - 1);
  const iterations = Float64Array.from(range(from, to));
  return { chain, iterations, values: iterations, parents: new Int32Array(cells), lengths: new Float64Array(cells) };
}

const iterationsIn = (blocks) => blocks.flatMap(({ iterations }) => [...iterations]);

describe('the samples to learn from', () => {
  const LEARNING_FROM = 15;
  function trainingAfter(rounds, chains, tipCount) {
    const blocks = [blockOf(SCOUT_CHAIN, 0, 10, tipCount), blockOf(0, 12, LEARNING_FROM, tipCount)];
    let training = { ...NO_TRAINING, blocks, parametersFrom: LEARNING_FROM };
    for (const from of range(rounds).map((round) => LEARNING_FROM + 25 * round)) {
      training = withSamples(
        training,
        range(chains).map((chain) => blockOf(chain, from, from + 25, tipCount)),
      );
    }
    return training;
  }

  test('are thinned evenly within their limit, but for the landings', () => {
    const training = trainingAfter(60, 4, 400);
    const ofChain = (chain) => iterationsIn(training.blocks.filter((block) => block.chain === chain));
    expect(training.interval).toBe(4);
    expect(nodesIn(training.blocks)).toBeLessThanOrEqual(MOST_TRAINING_NODES);
    expect(ofChain(0)).toEqual([12, 13, 14, ...range(16, 1515, 4)]);
    expect(ofChain(3)).toEqual(range(16, 1515, 4));
    expect(ofChain(SCOUT_CHAIN)).toEqual([0, 4, 8]);
  });

  test('are all kept while each chain has few, however large they are', () => {
    const training = trainingAfter(2, 16, 1000);
    expect(canThin(16, 1000)).toBe(false);
    expect(nodesIn(training.blocks)).toBeGreaterThan(MOST_TRAINING_NODES);
    expect(training.interval).toBe(1);
  });

  test('of many chains are thinned for a fit that would keep them waiting, but for the landings', () => {
    const training = trainingAfter(2, 16, 20);
    const fitted = worthFitting(training, 16, 1);
    const ofChain = (chain) => iterationsIn(fitted.filter((block) => block.chain === chain));
    expect(ofChain(0)).toEqual([12, 13, 14, ...range(16, 65, 4)]);
    expect(ofChain(SCOUT_CHAIN)).toEqual(range(10));
    expect(worthFitting(training, 16, 1e12)).toBe(training.blocks);
    expect(worthFitting(training, 4, 1)).toBe(training.blocks);
  });

  test('of a stage never include a scout’s', () => {
    expect(samplesSince(trainingAfter(1, 2, 5), 0).map(({ chain }) => chain)).toEqual([0, 0, 1]);
  });
});

test('a slow run goes on refining with thinned samples, but only as far as it is allowed', () => {
  const stage = {
    length: 432,
    flips: [{ presence: [] }],
    mixing: { splitNeed: 50, parameterNeed: 0 },
    work: 1e7,
    blocks: [blockOf(0, 0, 1000, 400)],
  };
  const sequels = [Infinity, 1296, 1295].map((longestThinning) => sequelOf(AUTO_BUDGET, { ...stage, longestThinning }));
  expect(sequels).toEqual(['refining', 'refining', 'sampling']);
});

test('a run of dear sweeps has another stage, to watch for held chains, unless it is about to end', () => {
  const stage = {
    length: 432,
    flips: [{ presence: [] }],
    mixing: { splitNeed: 3, parameterNeed: 0 },
    work: 1e7,
    blocks: [],
    mayWatchChains: true,
  };
  const sequelWith = (change) => sequelOf(AUTO_BUDGET, { ...stage, ...change });
  expect(sequelWith({})).toBe('refining');
  expect(sequelWith({ work: 1e5 })).toBe('sampling');
  expect(sequelWith({ mayWatchChains: false })).toBe('sampling');
  expect(sequelWith({ mixing: { splitNeed: 0.9, parameterNeed: 0 } })).toBe('sampling');
});

describe('a fit within a stage', () => {
  const isDue = (iteration, workPerIteration = 1e7) =>
    isRefitDue(
      { progress: { iteration, workPerIteration }, training: { blocks: [blockOf(0, 0, 1000, 100)] } },
      { kind: 'learning', fittedAt: 654, to: 1950 },
    );

  test('is due once the run has grown, unless the stage is about to end', () => {
    expect([800, 900, 1800].map((iteration) => isDue(iteration))).toEqual([false, true, false]);
  });

  test('waits where it would cost much beside the sweeps', () => {
    expect(isDue(900, 1e5)).toBe(false);
  });
});
