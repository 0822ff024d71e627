/** The summary tree that a view asks for, ready to be drawn or written. */
import type { TreeView } from '../contracts/tree-view';
import { summaryTree } from '../summary/summary-trees';
import type { AnnotatedTree } from '../trees/annotated-tree';
import { rootedAs } from '../trees/layout';
import type { ExportSource } from './source';
import { overlaySample } from './thinning';
import { drawTree, type TreeFigure } from './tree-figure';

export function shownTree(source: ExportSource, view: TreeView): AnnotatedTree {
  return rootedAs(source.trees?.[view.kind] ?? summaryTree(source, view.kind).tree, view.root);
}

export function shownFigure(source: ExportSource, view: TreeView, taxa: readonly string[]): TreeFigure {
  const sample = view.overlay ? overlaySample(source) : [];
  return drawTree({ tree: shownTree(source, view), taxa, view, converged: source.summary.converged, sample });
}
