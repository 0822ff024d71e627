// Applying one entry of the table of moves, alone, to many draws.
import { Random } from '../../src-shared/numerics/random';
import { Recorder } from '../../src-shared/samplers/base/recorder';
import { Chain } from '../../src-shared/samplers/chain/chain';
import { sweeper } from '../../src-shared/samplers/chain/sweep';
import { Approximation, learn } from '../../src-shared/samplers/learned/approximation';
import { learnHops } from '../../src-shared/samplers/learned/hop-table/learn-hops';
import { fitToPilot } from '../../src-shared/samplers/methods/proposal-trial';

/** Roots an unrooted tree as a chain's samples are. */
export function asChainSamples(workspace, samples) {
  const chain = new Chain(workspace, new Random(0));
  return samples.map((sample) => {
    chain.load(sample);
    chain.edit();
    return chain.sample;
  });
}

/** What warm-up would learn from these samples. */
export function fitsTo(workspace, samples) {
  const recorder = new Recorder(workspace.model, workspace.tipCount, 0, samples.length);
  samples.forEach((sample, index) => recorder.add(index, sample));
  const blocks = recorder.blocks();
  const learned = learn.run(workspace, { blocks, parametersFrom: 0, surveyed: [], mostEdges: Infinity });
  if (!workspace.analysis.rooted) learned.hops = learnHops.run(workspace, { blocks, held: [] });
  return {
    approximation: new Approximation(workspace, learned),
    proposal: fitToPilot.run(workspace, { blocks, scorings: 2 }),
  };
}

/** The move gets only the fit that it says it needs. On the first draws, the chain checks every change of the prior. */
export function applyMove(move, { workspace, draws, fits }, { times, power, stepSize, checkedDraws, drawsCategories }) {
  const chain = new Chain(workspace, new Random(2));
  chain.power = power;
  chain.drawsCategories = drawsCategories;
  // Half of all splits, and the first partition, are visited less.
  chain.focus = {
    meanChance: 0.55,
    chanceAt: (side) => (side & 256 ? 1 : 0.1),
    slownessOf: (side) => (side & 512 ? 1 : 0.2),
    isCertain: (side) => (side & 1024) > 0,
    chanceOfPartition: (partition) => (partition === 0 ? 0.5 : 1),
  };
  chain.steps = new Proxy({}, { get: (_, name) => Math.log(stepSize(name)) });
  const tallies = {};
  const sweep = sweeper(chain, { [move.id]: times }, move.needs ? { [move.needs]: fits[move.needs] } : {}, tallies);
  const moved = draws.map((draw, index) => {
    chain.checksPrior = index < checkedDraws;
    chain.load(draw);
    sweep();
    return chain.sample;
  });
  return { moved, ...tallies[move.id] };
}
