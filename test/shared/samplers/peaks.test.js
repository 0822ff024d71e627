// The search for peaks in warm-up: regrafts with fitted lengths, and scouts.
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { LinkedUnrootedTree } from '../../../src-shared/samplers/chain/linked-unrooted-tree';
import { nextPort, portOf, previousPort } from '../../../src-shared/samplers/chain/ports';
import { AUTO_BUDGET } from '../../../src-shared/samplers/methods/auto';
import { searchByRegrafts } from '../../../src-shared/samplers/methods/regraft-search';
import { cladeShares } from '../../../src-shared/samplers/methods/landings';
import { keepsToPeak } from '../../../src-shared/samplers/methods/scout-trial';
import { scout, weighScouts } from '../../../src-shared/samplers/methods/scouts';
import { caller } from '../../../src-shared/samplers/methods/task';
import { SCOUT_CHAIN } from '../../../src-shared/samplers/methods/training';
import { scoutsAfter } from '../../../src-shared/samplers/methods/warm-up-budget';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { Engine } from '../../../src-shared/samplers/run/engine';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { simulated } from '../../support/datasets';
import { MACHINE, sample } from '../../support/sampling';

const MODEL = 'JC';
const { tree: truth, dataset } = simulated({ taxa: 12, sites: 1500, model: MODEL });

function graftBeside(tree, tip, other) {
  const { back } = tree;
  const [first, second] = [nextPort(back[portOf(tip)]), previousPort(back[portOf(tip)])];
  const merged = tree.length[first] + tree.length[second];
  const half = tree.length[portOf(other)] / 2;
  tree.rewire(back[first], back[second], merged, first, portOf(other), half, second, back[portOf(other)], half);
}

const workspaceFor = (request) => new Workspace(prepareAnalysis(dataset, { model: MODEL, ...request }, MACHINE));

function setUp() {
  const workspace = workspaceFor({});
  const chain = new Chain(workspace, new Random(1));
  const values = workspace.model.parameters.startingValues();
  const stateOf = (edit) => {
    chain.load({ tree: truth, values, logLikelihood: 0 });
    edit(chain.editAs(LinkedUnrootedTree));
    const { tree } = chain.sample;
    return { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
  };
  const right = stateOf(() => undefined);
  const wrong = stateOf((tree) => graftBeside(tree, 1, 7));
  return { workspace, chain, right, wrong };
}

const cladesOf = ({ tree }) => new Set(cladeKeys(tree));

test('the search puts back a taxon that is far from its place', () => {
  const { chain, right, wrong } = setUp();
  expect(wrong.logLikelihood).toBeLessThan(right.logLikelihood - 100);
  chain.load(wrong);
  expect(searchByRegrafts(chain).logLikelihood).toBeGreaterThan(right.logLikelihood - 5);
});

describe('scouts', () => {
  const { workspace, right, wrong } = setUp();
  /** Samples of one tree, at a log-likelihood that is given. */
  const blocksOf = (state, logLikelihood, chain) => {
    const recorder = new Recorder(workspace.model, workspace.tipCount, chain, 10);
    for (const iteration of range(10)) recorder.add(iteration, { ...state, logLikelihood });
    return recorder.blocks();
  };
  const stage = [...blocksOf(wrong, -100, 0), ...blocksOf(wrong, -104, 1)];
  const weigh = (state, level) => {
    const scouted = { chainState: { sample: state, steps: {} }, blocks: blocksOf(state, level, SCOUT_CHAIN) };
    return weighScouts([scouted], 2, stage, cladeShares(stage));
  };
  const ownClades = (state, other) => [...cladesOf(state)].filter((key) => !cladesOf(other).has(key));

  test('one on a new peak as high as the chains’ challenges the lowest chain', () => {
    const { challenger, newClades } = weigh(right, -100);
    expect(challenger).toMatchObject({ chainState: { sample: right }, lowestChain: 1, newClades });
    expect(new Set(newClades)).toEqual(new Set(ownClades(right, wrong)));
  });

  test('one on a lower peak only teaches the proposal, and one far below does not even that', () => {
    expect(weigh(right, -110)).toMatchObject({ challenger: undefined, blocks: [expect.anything()] });
    expect(weigh(right, -200)).toEqual({ blocks: [], newClades: [] });
  });

  test('one whose clades outlasted the learned moves may lie a little lower, within the chains’ own spread', () => {
    const varied = [0, 1].flatMap((chain) => [-90, -110, -90, -110].flatMap((level) => blocksOf(wrong, level, chain)));
    const challenges = (level, outlastedLearnedMoves) => {
      const blocks = blocksOf(right, level, SCOUT_CHAIN);
      const scouted = { chainState: { sample: right, steps: {} }, blocks, outlastedLearnedMoves };
      return weighScouts([scouted], 2, varied, cladeShares(varied)).challenger !== undefined;
    };
    expect([challenges(-104, false), challenges(-104, true), challenges(-115, true)]).toEqual([false, true, false]);
  });

  test('it also goes before a higher one whose clades did not', () => {
    const scouts = [-90, -100].map((level) => ({
      chainState: { sample: right, steps: {} },
      blocks: blocksOf(right, level, SCOUT_CHAIN),
      outlastedLearnedMoves: level === -100,
    }));
    expect(weighScouts(scouts, 2, stage, cladeShares(stage)).challenger.chainState).toBe(scouts[1].chainState);
  });

  test('one on the chains’ own peak challenges none', () => {
    expect(weigh(wrong, -90).challenger).toBeUndefined();
  });

  test('after a long stage a challenger must keep its clades under the chains’ moves', async () => {
    let state;
    const onStep = (step) => void (state = step.state.method);
    const { analysis } = await sample(dataset, { model: MODEL, iterations: 200, chains: 2, seed: 1 }, { onStep });
    const engine = new Engine(analysis);
    const call = caller(async (task) => engine.perform(task));
    const keeps = (to, own, other) =>
      keepsToPeak(
        state,
        { from: 0, to },
        { chainState: { sample: own, steps: {} }, newClades: ownClades(own, other) },
        call,
      );
    expect(await keeps(432, right, wrong)).toBe(true);
    expect(await keeps(432, wrong, right)).toBe(false);
    expect(await keeps(48, wrong, right)).toBe(true);
  });

  test.each([{}, { treePrior: 'coalescent' }])(
    'their trees owe nothing to those that the chains learned, %o',
    async (request) => {
      const learnedBy = async (seed) => {
        let learned;
        const onStep = ({ state }) => void (learned = state.method.learned);
        await sample(dataset, { model: MODEL, iterations: 200, chains: 2, seed, ...request }, { onStep });
        return learned;
      };
      const [first, second] = [await learnedBy(1), await learnedBy(2)];
      const scoutWith = (learned) => scout.run(workspaceFor(request), { index: 0, climb: 6, learned });
      expect(scoutWith({ ...second, blocks: first.blocks })).toEqual(scoutWith(first));
    },
  );

  const scoutCount = (landings, work, splitNeed, budget = AUTO_BUDGET, hasManyPeaks = true) =>
    scoutsAfter(budget, { landings, climbWork: 1 }, { work, mixing: { splitNeed }, chains: 4, hasManyPeaks });

  test('they make only the landings that scouting could not, and in a short run only after a long stage', () => {
    expect(scoutCount(4, 10, 1)).toBe(0);
    expect(scoutCount(AUTO_BUDGET.landings, 1e6, 1)).toBe(0);
    expect(scoutCount(4, 1e6, 1)).toBe(AUTO_BUDGET.landings - 4);
  });

  test('a run that will be long sends them early among many peaks, until it has made 16 landings', () => {
    expect([4, 14, 16].map((landings) => scoutCount(landings, 10, 100))).toEqual([4, 2, 0]);
    expect(scoutCount(4, 10, 100, { ...AUTO_BUDGET, patient: false })).toBe(0);
    expect(scoutCount(4, 10, 100, AUTO_BUDGET, false)).toBe(0);
  });
});
