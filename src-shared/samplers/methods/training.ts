/** The samples that warm-up learns from. They are thinned as they pile up, so that a checkpoint stays small. */
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import { thinned } from '../base/sample-blocks';
import type { Training } from '../learned/approximation';

export const MOST_TRAINING_NODES = 1.5e6;

export interface KeptTraining extends Training {
  /** Since scouting, only the samples whose iteration is a multiple of this are kept. */
  interval: number;
}

export const NO_TRAINING: KeptTraining = { blocks: [], parametersFrom: 0, surveyed: [], interval: 1 };

export const nodesIn = (blocks: SampleBlock[]): number => sum(blocks.map(({ parents }) => parents.length));

export const samplesSince = ({ blocks }: Training, from: number): SampleBlock[] =>
  blocks.filter(({ iterations }) => iterations[0] >= from);

export const isLanding = ({ parametersFrom }: Training, { iterations }: SampleBlock): boolean =>
  iterations[iterations.length - 1] < parametersFrom;

/** The landings of scouting are few, and each may be the only one on its peak, so they all stay. */
export function withSamples(training: KeptTraining, fresh: SampleBlock[]): KeptTraining {
  const blocks = [...training.blocks, ...(training.interval > 1 ? thinned(fresh, training.interval) : fresh)];
  if (nodesIn(blocks) <= MOST_TRAINING_NODES) return { ...training, blocks };
  const interval = 2 * training.interval;
  const kept = blocks.flatMap((block) => (isLanding(training, block) ? [block] : thinned([block], interval)));
  return { ...training, blocks: kept, interval };
}
