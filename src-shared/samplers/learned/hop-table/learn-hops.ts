/** The task that fits an unrooted tree's hops. It can be done beside the other fits, or without them. */
import { sampledTree, type SampleBlock } from '../../../results/samples';
import { placesIn } from '../../base/sample-blocks';
import type { TaskKind } from '../../base/workspace';
import { spacedSamples, spacingOf, treeFitWork } from '../spaced-samples';
import { fitHopTable, type HopTable } from './table';

/** Hops leave a peak only as readily as they propose it, so the samples of held chains count as this share at least. */
const HELD_SHARE = 0.08;
/** They are not thinned to fewer than this. */
const FEWEST_HELD = 100;

export interface HopTraining {
  blocks: SampleBlock[];
  /** Further samples, from peaks that chains cannot leave. */
  held: SampleBlock[];
}

const treesOf = (blocks: SampleBlock[], spacing: number) =>
  spacedSamples(blocks, spacing).map(({ block, index }) => sampledTree(block, index));

export const learnHops: TaskKind<HopTraining, HopTable> = {
  name: 'learnHops',
  run(workspace, { blocks, held }) {
    const all = [...blocks, ...held];
    workspace.likelihood.work += treeFitWork(all);
    const spacing = spacingOf(all);
    const usual = treesOf(blocks, spacing);
    const heldCount = placesIn(held).length;
    const heldSpacing = Math.max(1, Math.min(spacing, Math.floor(heldCount / FEWEST_HELD)));
    const trees = treesOf(held, heldSpacing);
    const weight = Math.max(heldSpacing / spacing, (HELD_SHARE * usual.length) / trees.length);
    return fitHopTable(usual, { trees, weight });
  },
};
