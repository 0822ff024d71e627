/** Whether a chain is held on a peak that the hops know nothing of. */
import { group } from 'd3-array';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { cladeKeys } from '../../trees/clade-keys';
import type { HopTable } from '../learned/hop-table/table';

/** So many evenly spaced samples stand for them all. */
const SAMPLES_COMPARED = 5;

/** The keys of the clades that one chain's samples share. */
function heldClades(blocks: SampleBlock[]): number[] {
  const samples = blocks.flatMap((block) => Array.from(block.iterations, (_, index) => ({ block, index })));
  const step = (samples.length - 1) / (SAMPLES_COMPARED - 1);
  const [first, ...others] = Array.from({ length: SAMPLES_COMPARED }, (_, place) => {
    const { block, index } = samples[Math.round(place * step)];
    return new Set(cladeKeys(sampledTree(block, index)).subarray(0, -1));
  });
  return [...first].filter((key) => others.every((keys) => keys.has(key)));
}

/** `blocks` are the chains' latest samples. */
export function holdsUnlistedClade(blocks: SampleBlock[], { keys }: HopTable): boolean {
  const listed = new Set(keys.filter((_, at) => at % 2 === 1));
  const byChain = [...group(blocks, ({ chain }) => chain).values()];
  return byChain.some((own) => heldClades(own).some((key) => !listed.has(key)));
}
