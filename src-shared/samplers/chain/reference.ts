/** The normalised density that an annealed target begins from, and how a chain follows it through edits. */
import type { Tree } from '../../trees/tree';
import type { TreeModel } from '../learned/tree-model';
import type { LinkedTree } from './linked-tree';
import { TreeModelTracker } from './tree-model-tracker';

export interface Reference {
  logDensity(tree: Tree, values: Float64Array): number;
  /** Given where the tree enters the density by this model alone. An edit then costs no more on a larger tree. */
  trees?: TreeModel;
}

/** Gives a function that tells the reference's log density as the tree then is. `present` is that at this moment. */
export function followReference(
  reference: Reference,
  tree: LinkedTree,
  values: Float64Array,
  present: number,
): () => number {
  if (!reference.trees) return () => reference.logDensity(tree.toTree(), values);
  const tracker = new TreeModelTracker(reference.trees, tree);
  const ofValues = present - tracker.logDensity();
  return () => ofValues + tracker.logDensity();
}
