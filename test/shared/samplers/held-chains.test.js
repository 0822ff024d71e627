// A chain that stays on a peak which the hops know little or nothing of calls for a fit at once.
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { nodesIn } from '../../../src-shared/samplers/base/sample-blocks';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { learn } from '../../../src-shared/samplers/learned/approximation';
import { urgentSamples } from '../../../src-shared/samplers/methods/refits';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { asChainSamples } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

const [FITTED_AT, NOW, ROUND] = [200, 300, 10];
const simulation = (seed) => simulated({ taxa: 8, sites: 20, model: 'JC', seed });
const workspace = new Workspace(prepareAnalysis(simulation(1).dataset, { model: 'JC' }, MACHINE));
const values = workspace.model.parameters.startingValues();
const [usual, strange] = asChainSamples(
  workspace,
  [1, 2].map((seed) => ({ tree: simulation(seed).tree, values, logLikelihood: 0 })),
);

/** Of two chains. `isStrange` says when the second has the other tree. */
function blocksUntil(end, isStrange) {
  return range(0, end, ROUND).flatMap((from) =>
    [0, 1].flatMap((chain) => {
      const recorder = new Recorder(workspace.model, workspace.tipCount, chain, ROUND);
      for (const iteration of range(from, from + ROUND)) {
        recorder.add(iteration, chain === 1 && isStrange(iteration) ? strange : usual);
      }
      return recorder.blocks();
    }),
  );
}

function urgentAfter(isStrange, { workPerIteration = 1e7, to = 600 } = {}) {
  const fitted = { blocks: blocksUntil(FITTED_AT, isStrange), parametersFrom: 0, surveyed: [], mostEdges: 0 };
  const training = { blocks: blocksUntil(NOW, isStrange) };
  const state = { progress: { iteration: NOW, workPerIteration }, training, learned: learn.run(workspace, fitted) };
  return urgentSamples(state, { kind: 'learning', fittedAt: FITTED_AT, to });
}

const ofLate = (sweeps) => (iteration) => iteration >= NOW - sweeps;

test('a held chain’s latest samples are repeated to about a twelfth of all', () => {
  const urgent = urgentAfter(ofLate(25));
  expect(new Set(urgent.map(({ chain }) => chain))).toEqual(new Set([1]));
  expect(new Set(urgent.flatMap(({ iterations }) => [...iterations]))).toEqual(new Set(range(NOW - 20, NOW)));
  expect(nodesIn(urgent) / nodesIn(blocksUntil(NOW, ofLate(0)))).toBeCloseTo(0.09, 1);
});

test('a short or finished visit calls for no fit', () => {
  expect(urgentAfter(ofLate(15))).toEqual([]);
  expect(urgentAfter((iteration) => iteration >= 220 && iteration < 295)).toEqual([]);
});

test('nor does a peak of which the last fit had more than a few samples', () => {
  const afterSamples = (count) => urgentAfter((iteration) => iteration < count || ofLate(60)(iteration));
  expect(afterSamples(5)).toEqual([]);
  expect(afterSamples(4)).not.toEqual([]);
});

test('the fit waits where it would cost much beside the sweeps, or the stage is about to end', () => {
  expect(urgentAfter(ofLate(25), { workPerIteration: 1e4 })).toEqual([]);
  expect(urgentAfter(ofLate(25), { to: NOW + 10 })).toEqual([]);
});
