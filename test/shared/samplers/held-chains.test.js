// A chain that stays on a peak which the hops know little or nothing of calls for a fit at once.
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { learnHops } from '../../../src-shared/samplers/learned/hop-table/learn-hops';
import { blocksOf } from '../../../src-shared/samplers/methods/held-chains';
import { fitHops } from '../../../src-shared/samplers/methods/proposal-fits';
import { urgentSpells } from '../../../src-shared/samplers/methods/refits';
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

const ofLate = (sweeps) => (iteration) => iteration >= NOW - sweeps;
const call = (kind, input) => kind.run(workspace, input);

function urgentAfter(isStrange, { workPerIteration = 1e7, to = 600, hops, hopsFittedAt } = {}) {
  const state = {
    progress: { iteration: NOW, workPerIteration },
    training: { blocks: blocksUntil(NOW, isStrange), parametersFrom: 0 },
    learned: { hops: hops ?? call(learnHops, { blocks: blocksUntil(FITTED_AT, isStrange), held: [] }) },
  };
  return urgentSpells(state, { kind: 'learning', fittedAt: FITTED_AT, hopsFittedAt, to });
}

test('a held chain’s spell reaches back to where it came upon the peak', () => {
  const held = blocksOf(urgentAfter(ofLate(45)));
  expect(new Set(held.map(({ chain }) => chain))).toEqual(new Set([1]));
  expect(held.flatMap(({ iterations }) => [...iterations])).toEqual(range(NOW - 40, NOW));
});

test('a held chain’s samples weigh about a twelfth of all', () => {
  const held = blocksUntil(NOW, ofLate(10)).slice(-1);
  const blocks = blocksUntil(NOW, ofLate(0));
  const { chances, firstSubsplit, unsettled } = call(learnHops, { blocks, held });
  const ofRarest = Math.min(...Array.from(unsettled, (variant) => chances[firstSubsplit[variant + 1] - 1]));
  expect(ofRarest).toBeCloseTo(0.09, 1);
});

test('a peak stays unfamiliar while it holds the chain, and is fitted again once the spell has doubled', () => {
  const afterFitAt = (hopsFittedAt) => {
    const blocks = blocksUntil(hopsFittedAt, ofLate(80));
    const held = blocks.filter(({ chain, iterations }) => chain === 1 && ofLate(80)(iterations[0]));
    return urgentAfter(ofLate(80), { hops: fitHops(blocks, held, call), hopsFittedAt });
  };
  expect(afterFitAt(NOW - 40)).toHaveLength(1);
  expect(afterFitAt(NOW - 30)).toEqual([]);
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
