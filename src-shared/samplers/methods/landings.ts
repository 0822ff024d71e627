/** What the search for peaks landed on, set against what the chains have sampled since. */
import { sum } from '../../numerics/special';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { cladeKeys } from '../../trees/clade-keys';
import { placesIn } from '../base/sample-blocks';
import type { Training } from '../learned/approximation';
import { isLanding } from './training';

const MOST_COMPARED_TREES = 600;
/** A clade belongs to a peak if more than one landing has it, and more than this share of them. */
const LEAST_LANDED = 0.03;
/** A stage that sampled a clade less than this may hardly have reached it, and so cannot tell how slowly it mixes. */
const SELDOM = 0.02;

/** For each clade of some evenly spaced trees, the share of them that have it. */
export function cladeShares(blocks: SampleBlock[]): Map<number, number> {
  const all = placesIn(blocks);
  const chosen = all.filter((_, place) => place % Math.ceil(all.length / MOST_COMPARED_TREES) === 0);
  const shares = new Map<number, number>();
  for (const { block, index } of chosen) {
    const tree = sampledTree(block, index);
    for (const key of cladeKeys(tree).subarray(tree.tipCount))
      shares.set(key, (shares.get(key) ?? 0) + 1 / chosen.length);
  }
  return shares;
}

const landingsOf = (training: Training) => training.blocks.filter((block) => isLanding(training, block));

/** Whether there seem to be many peaks: the average landing has a clade that a stage, given its shares, did not sample. */
export function landingsScatter(training: Training, sampled: Map<number, number>): boolean {
  return sum([...cladeShares(landingsOf(training))].map(([key, share]) => (sampled.has(key) ? 0 : share))) >= 1;
}

/** The keys of the clades of peaks that the search found, and that a stage seldom or never sampled, given its shares. */
export function neglectedClades(training: Training, sampled: Map<number, number>): number[] {
  const landings = landingsOf(training);
  const least = Math.max(LEAST_LANDED, 1.5 / sum(landings.map(({ iterations }) => iterations.length)));
  return [...cladeShares(landings)].flatMap(([key, share]) =>
    share > least && (sampled.get(key) ?? 0) < SELDOM ? [key] : [],
  );
}
