/** The chains that are held on a peak which the hops know little or nothing of. */
import { group, max, range } from 'd3-array';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { cladeKeys } from '../../trees/clade-keys';
import type { HopTable } from '../learned/hop-table/table';

/** So many evenly spaced samples stand for all of a spell. */
const SAMPLES_COMPARED = 5;

/** One chain's blocks, from the last that began by this iteration. */
function spellSince(blocks: SampleBlock[], iteration: number): SampleBlock[] {
  const from = max(blocks, ({ iterations }) => (iterations[0] <= iteration ? iterations[0] : undefined)) ?? Infinity;
  return blocks.filter(({ iterations }) => iterations[0] >= from);
}

/** The keys of the clades that a spell's samples share. */
function heldClades(spell: SampleBlock[]): number[] {
  const samples = spell.flatMap((block) => Array.from(block.iterations, (_, index) => ({ block, index })));
  if (samples.length < SAMPLES_COMPARED) return [];
  const [first, ...others] = range(SAMPLES_COMPARED).map((place) => {
    const { block, index } = samples[Math.round((place * (samples.length - 1)) / (SAMPLES_COMPARED - 1))];
    // The root's clade is all the taxa.
    return new Set(cladeKeys(sampledTree(block, index)).subarray(0, -1));
  });
  return [...first].filter((key) => others.every((keys) => keys.has(key)));
}

/** The samples since an iteration, of each chain that has had some clade all that time with which the table is not familiar. */
export function heldSamples(
  blocks: SampleBlock[],
  since: number,
  { keys, familiar = Infinity }: HopTable,
): SampleBlock[] {
  const known = new Set(keys.subarray(0, 2 * familiar).filter((_, at) => at % 2 === 1));
  const spells = [...group(blocks, ({ chain }) => chain).values()].map((own) => spellSince(own, since));
  return spells.filter((spell) => heldClades(spell).some((key) => !known.has(key))).flat();
}
