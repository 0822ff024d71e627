/** Summary trees that are put together from groups: clades for clock trees, splits for unrooted ones. */
import type { AnnotatedTree } from '../trees/annotated-tree';
import { treeFromClades } from '../trees/from-clades';
import { rootOnOutgroup } from '../trees/reroot';
import { measureTree } from './measure';
import type { Posterior } from './posterior';

/** Two groups that each hold half the weight may conflict, and rounding must not let both in. */
const MAJORITY = 0.5 + 1e-9;

export interface Group {
  id: number;
  probability: number;
}

export interface SummaryTree {
  tree: AnnotatedTree;
  warnings: string[];
}

/** A group as a set of tips. A split is its side without the first taxon, so compatible splits nest as clades do. */
export function tipsOfGroup({ index, input }: Posterior, id: number): number[] {
  const tips = index.tipsOf(id);
  return input.analysis.rooted || tips[0] !== 0 ? tips : index.otherSide(tips);
}

/** The annotated tree of some compatible groups, rooted on the outgroup if it is unrooted and there is one. */
export function treeOfGroups(posterior: Posterior, groups: Group[]): SummaryTree {
  const { taxa, rooted, settings } = posterior.input.analysis;
  const clades = groups.map(({ id }) => tipsOfGroup(posterior, id)).sort((a, b) => a.length - b.length || a[0] - b[0]);
  const probabilities = new Map(groups.map(({ id, probability }) => [id, probability]));
  const tree = measureTree(posterior, treeFromClades(taxa.length, clades), (id) => probabilities.get(id) ?? NaN);

  const outgroup = (settings?.outgroup ?? []).map((name) => taxa.indexOf(name)).filter((tip) => tip >= 0);
  if (rooted || outgroup.length === 0 || outgroup.length === taxa.length) return { tree, warnings: [] };
  const rerooted = rootOnOutgroup(tree, outgroup);
  const warning = 'No branch of the summary tree parts the outgroup from the other taxa. It is rooted on the closest.';
  return { tree: rerooted.tree, warnings: rerooted.exact ? [] : [warning] };
}

export function majorityRuleTree(posterior: Posterior, groups: Group[]): SummaryTree {
  return treeOfGroups(
    posterior,
    groups.filter(({ probability }) => probability > MAJORITY),
  );
}
