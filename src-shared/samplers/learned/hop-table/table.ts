/** What an unrooted tree's hops are drawn from: how each sampled clade splits, and with what lengths. */
import { range } from 'd3-array';
import { HashTable, taxonKeyHigh, taxonKeyLow } from '../../../trees/hash-table';
import type { Tree } from '../../../trees/tree';
import { TREE_KINDS } from '../../../trees/tree-kinds';
import { CladeTally } from '../clade-tally';
import { fitGraftPlaces, type GraftPlaces } from './graft-places';
import { fitLengths, momentsOf, type LengthFit } from './lengths';
import { inTreeOrder, readSamples } from './sampled-clades';
import { likelySubsplits } from './subsplits';
import { findVariants } from './variants';

/** Plain data. Clade t is tip t, and variant c is the usual one of clade c. Trees hang from tip 0. */
export interface HopTable extends LengthFit {
  /** By clade, the two halves of its key. */
  keys: Int32Array;
  /** The commonest clades come first, and so many were sampled more than a few times. */
  familiar: number;
  /** By variant: its clade, and where its subsplits begin. */
  clades: Int32Array;
  firstSubsplit: Int32Array;
  /** By subsplit: the variants of its two sides, and its chance. */
  sides: Int32Array;
  chances: Float32Array;
  /** The variants that can split in several ways, in the order of a tree. */
  unsettled: Int32Array;
  graftPlaces: GraftPlaces;
}

/** The table travels with every task, so it has at most this many inner clades, and a few for each tip. */
const [MOST_CLADES, CLADES_PER_TIP] = [4000, 6];
const FEW_SAMPLES = 4;

/** Trees from peaks that chains cannot leave, and how much each counts. They make no clade familiar. */
interface HeldTrees {
  trees: Tree[];
  weight: number;
}

function chooseClades(trees: Tree[], held: Tree[]): { keys: HashTable; familiar: number } {
  const { tipCount } = trees[0];
  const most = MOST_CLADES + CLADES_PER_TIP * tipCount;
  const keys = new HashTable();
  for (const tip of range(tipCount)) keys.add(taxonKeyHigh(tip), taxonKeyLow(tip));
  const tally = new CladeTally(trees, TREE_KINDS.unrooted);
  for (const key of tally.commonest(most)) keys.add(...key);
  const familiar = Math.min(keys.size, tipCount + tally.countOver(FEW_SAMPLES));
  if (held.length > 0) for (const key of new CladeTally(held, TREE_KINDS.unrooted).commonest(most)) keys.add(...key);
  return { keys, familiar };
}

export function fitHopTable(trees: Tree[], held: HeldTrees = { trees: [], weight: 1 }): HopTable {
  const { keys, familiar } = chooseClades(trees, held.trees);
  const weights = [...trees.map(() => 1), ...held.trees.map(() => held.weight)];
  const { clades, nodes } = readSamples({ trees: [...trees, ...held.trees], weights }, keys);
  const subsplits = likelySubsplits(clades, nodes, keys);
  const moments = momentsOf(clades, nodes.roots);
  const variants = findVariants(clades, subsplits, nodes, moments.variances);
  const cladeOf = (variant: number) => clades[variants.clades[variant]];
  const unsettled = range(variants.clades.length)
    .filter((variant) => subsplits[cladeOf(variant).row].length > 1)
    .sort((a, b) => inTreeOrder(cladeOf(a), cladeOf(b)));
  return {
    keys: Int32Array.from(clades.flatMap(({ high, low }) => [high, low])),
    familiar,
    clades: Int32Array.from(variants.clades),
    firstSubsplit: Int32Array.from(variants.firstSubsplit),
    sides: Int32Array.from(variants.sides),
    chances: Float32Array.from(variants.chances),
    unsettled: Int32Array.from(unsettled),
    graftPlaces: fitGraftPlaces(clades, subsplits, nodes),
    ...fitLengths(clades, nodes, moments, variants),
  };
}
