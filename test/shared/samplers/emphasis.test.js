import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import {
  batchingsOf,
  columnError,
  lagOf,
  lagOfColumns,
  splitErrors,
} from '../../../src-shared/samplers/methods/batch-errors';
import { leastPartitionOdds, nextEmphasis, NO_EMPHASIS } from '../../../src-shared/samplers/methods/emphasis';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { simulated } from '../../support/datasets';
import { nestedTree } from '../../support/samples';
import { MACHINE } from '../../support/sampling';

const DRAWS = [[[[0, 1], 2], [3, 4]], [[[0, 2], 1], [3, 4]]] // prettier-ignore
  .map((nested) => nestedTree(nested, () => 1))
  .map((tree) => ({ tree, sides: cladeKeys(tree) }));

/** Of four chains that draw one of two trees afresh in this share of their sweeps. */
function lagAt(renewal) {
  const random = new Random(1);
  const chains = range(4).map(() => {
    let present = random.integer(2);
    return range(2000).map(() => DRAWS[(present = random.uniform() < renewal ? random.integer(2) : present)]);
  });
  return lagOf([...splitErrors(batchingsOf(chains), 8000).values()]);
}

const request = { model: 'JC', treePrior: 'exponential:10' };
const analysis = prepareAnalysis(simulated({ taxa: 5, sites: 20, ...request }).dataset, request, MACHINE);

describe('where the splits would take longest to pass, the emphasis on topology', () => {
  const emphasisAt = (splitLag) =>
    nextEmphasis(analysis, NO_EMPHASIS, { splitNeed: 4, parameterNeed: 1, treeNeed: 1, splitLag }, 1).topology;

  test('falls if each sweep already renews them', () => {
    expect(emphasisAt(lagAt(1))).toBe(0.5);
  });

  test('rises if they linger', () => {
    // Their correlation time is 19 sweeps.
    const lag = lagAt(0.1);
    expect(lag).toBeGreaterThan(5);
    expect(lag).toBeLessThan(14);
    expect(emphasisAt(lag)).toBe(2);
  });
});

describe('the least work on the partitions’ parameters', () => {
  /** Of four chains that draw a value afresh in this share of their sweeps. */
  function oddsAt(renewal) {
    const random = new Random(1);
    const chains = range(4).map(() => {
      let value = random.normal();
      return range(2000).map(() => ({ values: [(value = random.uniform() < renewal ? random.normal() : value)] }));
    });
    const parameterLag = lagOfColumns([columnError(batchingsOf(chains), 0)], 8000);
    return leastPartitionOdds(analysis, { parameterLag }, 0.1);
  }

  test('is none if each sweep already renews them', () => {
    expect(oddsAt(1)).toBe(0);
  });

  test('rises if they linger, but leaves the tree most of a sweep', () => {
    expect(oddsAt(0.1)).toBeGreaterThan(0.25);
    expect(oddsAt(0.001)).toBeLessThan(0.5);
  });
});
