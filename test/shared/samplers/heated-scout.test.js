import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { sampledTree } from '../../../src-shared/results/samples';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { heatedScout } from '../../../src-shared/samplers/methods/heated-scout';
import { logPosteriors } from '../../../src-shared/samplers/methods/laggards';
import { cladeShares } from '../../../src-shared/samplers/methods/landings';
import { SCOUT_CHAIN } from '../../../src-shared/samplers/methods/training';
import { isHeated } from '../../../src-shared/samplers/methods/warm-up-budget';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { simulated } from '../../support/datasets';
import { sample } from '../../support/sampling';

const { dataset } = simulated({ taxa: 12, sites: 1500, model: 'JC' });
let state;
const onStep = (step) => void (state = step.state.method);
const { analysis, blocks } = await sample(dataset, { model: 'JC', seed: 1, iterations: 300 }, { onStep });
const shares = cladeShares(blocks);

function send(index, known) {
  const input = { index, chainState: state.chainStates[0], learned: state.learned, known: Int32Array.from(known) };
  return heatedScout.run(new Workspace(analysis), input);
}

test('where the chains know the only peak, heated scouts bring nothing back', () => {
  expect(range(4).map((index) => send(index, shares.keys()))).toEqual([null, null, null, null]);
});

test('on a peak whose clades are not known, a heated scout is as high as the chains, and samples it', () => {
  const unknown = [...shares.keys()].filter((key) => shares.get(key) > 0.99).slice(0, 3);
  const scouted = send(
    0,
    [...shares.keys()].filter((key) => !unknown.includes(key)),
  );
  const ofChain = logPosteriors(blocks, 0).slice(100);
  expect(Math.abs(mean(logPosteriors(scouted.blocks, SCOUT_CHAIN)) - mean(ofChain))).toBeLessThan(4);
  expect([...cladeKeys(sampledTree(scouted.blocks[0], 0))]).toEqual(expect.arrayContaining(unknown));
});

test('the first scouts have starts of their own, as has a third of the rest', () => {
  expect(range(16).filter(isHeated)).toEqual([]);
  expect(range(18, 48).filter(isHeated)).toHaveLength(20);
});
