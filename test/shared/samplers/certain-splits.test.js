// Interchanges in the parts of a tree that moves seldom visit. `moves.test.js` tests their invariance.
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { LinkedUnrootedTree } from '../../../src-shared/samplers/chain/linked-unrooted-tree';
import { nextPort } from '../../../src-shared/samplers/chain/ports';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { innerPort } from '../../../src-shared/samplers/chain/tour';
import { EVEN_FOCUS, Focus } from '../../../src-shared/samplers/learned/focus';
import { measureMixing } from '../../../src-shared/samplers/methods/mixing';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { simulated } from '../../support/datasets';
import { MACHINE } from '../../support/sampling';

const { tree: truth, dataset } = simulated({ taxa: 12, sites: 1500, model: 'JC' });
const workspace = new Workspace(prepareAnalysis(dataset, { model: 'JC' }, MACHINE));
const values = workspace.model.parameters.startingValues();

function stateAfter(edit) {
  const chain = new Chain(workspace, new Random(1));
  chain.load({ tree: truth, values, logLikelihood: 0 });
  edit(chain.editAs(LinkedUnrootedTree));
  const { tree } = chain.sample;
  return { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
}

const right = stateAfter(() => undefined);
const wrong = stateAfter((tree) => {
  const inner = range(3 * tree.innerCount).map((index) => innerPort(tree, index));
  const port = inner.find((each) => tree.isInner(tree.back[each]) && tree.length[each] > 0.05);
  tree.swap(nextPort(port), nextPort(tree.back[port]));
  tree.setLength(port, 0.001);
});
const lostClade = cladeKeys(right.tree).find((key) => !cladeKeys(wrong.tree).includes(key));

/** What a stage learns from 60 samples, of which some lack the clade. */
function focusAfter(lacking) {
  const recorder = new Recorder(workspace.model, workspace.tipCount, 0, 60);
  for (const iteration of range(60)) recorder.add(iteration, iteration < lacking ? wrong : right);
  return measureMixing.run(workspace, { blocks: recorder.blocks(), focus: EVEN_FOCUS }).focus;
}

/** Of 40 chains that begin without the clade, those that have it after four tours. */
function chainsRestored(certain) {
  const seldom = { ...EVEN_FOCUS, unlisted: 0.02, certain };
  return range(40).filter((seed) => {
    const chain = new Chain(workspace, new Random(seed));
    chain.load(wrong);
    chain.focus = new Focus(seldom, workspace.tipCount);
    sweeper(chain, { 'fitted-nni': 4 }, {}, {})();
    return cladeKeys(chain.sample.tree).includes(lostClade);
  }).length;
}

test('a split counts as certain only if nine samples in ten have it', () => {
  const isCertain = (lacking) => new Focus(focusAfter(lacking), workspace.tipCount).isCertain(lostClade);
  expect([0, 5, 7].map(isCertain)).toEqual([true, true, false]);
});

test('a chain that has lost a certain split soon has it again, however seldom that part is visited', () => {
  expect(chainsRestored(undefined)).toBeLessThan(10);
  expect(chainsRestored(focusAfter(0).certain)).toBeGreaterThan(35);
});
