/** The samples that warm-up learns from. They are thinned as they pile up, so that a checkpoint stays small. */
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import { nodesIn, thinned } from '../base/sample-blocks';
import type { Training } from '../learned/approximation';
import { learningWork } from '../learned/spaced-samples';

export const MOST_TRAINING_NODES = 1.5e6;
/** Half of fewer samples of a chain would not show how it mixes. */
const FEWEST_THINNED = 200;
/** The chains wait for a fit, so each should do at least this many times its work in between. */
export const WORK_PER_FIT = 8;
/** To that end a fit may do with as many samples as this many chains would give. */
const FEWEST_CHAINS_FITTED = 4;
/** The chain that a scout's samples name. */
export const SCOUT_CHAIN = -1;

export interface KeptTraining extends Training {
  /** Since scouting, only the samples whose iteration is a multiple of this are kept. */
  interval: number;
}

export const NO_TRAINING: KeptTraining = { blocks: [], parametersFrom: 0, surveyed: [], interval: 1 };

/** Whether thinning can keep the samples of so many chains within their limit. */
export const canThin = (chains: number, tipCount: number): boolean =>
  FEWEST_THINNED * chains * 2 * tipCount <= MOST_TRAINING_NODES;

/** The chains' own. */
export const samplesSince = ({ blocks }: Training, from: number): SampleBlock[] =>
  blocks.filter(({ chain, iterations }) => chain !== SCOUT_CHAIN && iterations[0] >= from);

/** Whether a block is from the chains' scouting. */
export const isLanding = ({ parametersFrom }: Training, { chain, iterations }: SampleBlock): boolean =>
  chain !== SCOUT_CHAIN && iterations[iterations.length - 1] < parametersFrom;

/** The landings of scouting are few, and each may be the only one on its peak, so they all stay. */
export function withSamples(training: KeptTraining, fresh: SampleBlock[]): KeptTraining {
  const blocks = [...training.blocks, ...(training.interval > 1 ? thinned(fresh, training.interval) : fresh)];
  const ofFirstChain = sum(blocks.map(({ chain, iterations }) => (chain === 0 ? iterations.length : 0)));
  if (nodesIn(blocks) <= MOST_TRAINING_NODES || ofFirstChain < FEWEST_THINNED) return { ...training, blocks };
  const interval = 2 * training.interval;
  const kept = blocks.flatMap((block) => (isLanding(training, block) ? [block] : thinned([block], interval)));
  return { ...training, blocks: kept, interval };
}

/**
 * The blocks for the fit after a stage in which each chain did this much work. One core fits while the others wait, so
 * the samples of many chains would take away what their cores gain.
 */
export function worthFitting(training: KeptTraining, chains: number, chainWork: number): SampleBlock[] {
  const { blocks, interval } = training;
  const excess = (WORK_PER_FIT * learningWork(blocks)) / chainWork;
  const spacing = Math.floor(Math.min(excess, chains / FEWEST_CHAINS_FITTED));
  if (spacing < 2) return blocks;
  const isRare = (block: SampleBlock) => block.chain === SCOUT_CHAIN || isLanding(training, block);
  return blocks.flatMap((block) => (isRare(block) ? [block] : thinned([block], spacing * interval)));
}
