/** The chains that are held on a peak which the hops know little or nothing of. */
import { group, range } from 'd3-array';
import { sampledTree, type SampleBlock } from '../../results/samples';
import { cladeKeys } from '../../trees/clade-keys';
import { placesIn } from '../base/sample-blocks';
import type { AdaptiveChains } from './adaptive-chains';
import { samplesSince } from './training';

/** A chain counts as held after so many sweeps. */
export const HELD_SWEEPS = 20;
/** None does before this iteration. Earlier stages end soon enough. */
const EARLIEST_HELD = 100;
/** So many evenly spaced samples stand for all of those sweeps. */
const SAMPLES_COMPARED = 5;

/** One chain's stay on a peak. */
export interface Spell {
  /** The keys of the unfamiliar clades that it has kept of late. */
  clades: number[];
  blocks: SampleBlock[];
}

export const blocksOf = (spells: Spell[]): SampleBlock[] => spells.flatMap(({ blocks }) => blocks);
export const cladesOf = (spells: Spell[]): number[] => spells.flatMap(({ clades }) => clades);

/** The root's clade is all the taxa, and is left out. */
const cladesAt = (block: SampleBlock, index: number) => new Set(cladeKeys(sampledTree(block, index)).subarray(0, -1));

function sharedClades(blocks: SampleBlock[]): number[] {
  const samples = placesIn(blocks);
  if (samples.length < SAMPLES_COMPARED) return [];
  const [first, ...others] = range(SAMPLES_COMPARED).map((place) => {
    const { block, index } = samples[Math.round((place * (samples.length - 1)) / (SAMPLES_COMPARED - 1))];
    return cladesAt(block, index);
  });
  return [...first].filter((key) => others.every((keys) => keys.has(key)));
}

/** `blocks` are one chain's. The spell goes back for as long as each block begins with one of its clades. */
function spellOf(blocks: SampleBlock[], since: number, familiar: Set<number>): Spell[] {
  let start = blocks.findLastIndex(({ iterations }) => iterations[0] <= since);
  const clades = start < 0 ? [] : sharedClades(blocks.slice(start)).filter((key) => !familiar.has(key));
  if (clades.length === 0) return [];
  const hasOne = (keys: Set<number>) => clades.some((key) => keys.has(key));
  while (start > 0 && hasOne(cladesAt(blocks[start - 1], 0))) start--;
  return [{ clades, blocks: blocks.slice(start) }];
}

/** Mostly there are none. */
export function heldSpells({ progress: { iteration }, training, learned }: AdaptiveChains): Spell[] {
  if (!learned?.hops || iteration < EARLIEST_HELD) return [];
  const { keys, familiar } = learned.hops;
  const known = new Set(keys.subarray(0, 2 * familiar).filter((_, at) => at % 2 === 1));
  const byChain = group(samplesSince(training, training.parametersFrom), ({ chain }) => chain);
  return [...byChain.values()].flatMap((blocks) => spellOf(blocks, iteration - HELD_SWEEPS, known));
}
