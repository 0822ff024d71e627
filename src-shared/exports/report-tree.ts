/** The report's figure of the tree, with a caption that says what each of its marks means. */
import { markup, type Markup } from '../figures/markup';
import { shownParts } from '../figures/tree-composition';
import { figureSvg } from '../figures/tree-figure';
import type { TreeView } from '../figures/tree-view';
import { inPlainWords } from '../results/plain-words';
import { shownFigure, shownTree, treeOrigin } from './shown-tree';
import type { ExportSource } from './source';

const SUPPORT_NAMES = { numbers: 'Numbers', percent: 'Percentages', dots: 'Dots' };

export function treeSection(source: ExportSource, view: TreeView): Markup {
  const { summary, status } = source;
  const shown = shownTree(source, view);
  const { tree } = shown;
  const parts = shownParts(tree, view);
  const origin = treeOrigin(source, view);
  const meaning = status.fileTree ? 'the file’s support values' : 'posterior probabilities';
  const figure = shownFigure(source, view, shown);
  const caption = [
    `${origin}.`,
    view.support !== 'none' &&
      `${SUPPORT_NAMES[view.support]} show ${meaning}${view.supportFrom > 0 ? ` of at least ${view.supportFrom}` : ''}.`,
    parts.values && `Numbers in italics are ${view.values === 'ages' ? 'node ages' : 'branch lengths'}.`,
    parts.heights &&
      view.intervals &&
      tree.heightHpd.some(Boolean) &&
      `Bars are 95% HPD intervals of node ${tree.dating ? 'ages' : 'heights'}.`,
    view.rates && tree.dating?.rate && 'Branches are coloured by their mean rates.',
    figure.isSqueezed && 'Left of the dashed line, time is squeezed.',
    !parts.toScale && 'Branches are not drawn to scale.',
    !tree.rooted && view.layout !== 'unrooted' && 'The place of the root was chosen for display, not inferred.',
    view.support !== 'none' &&
      summary.verdict.imprecise?.splits.length &&
      'Imprecise support values are marked in orange.',
    !summary.converged && !status.fileTree && inPlainWords(summary.warnings[0] ?? ''),
  ].filter(Boolean);
  const svg = figureSvg(figure, origin);
  return markup`<h2>Tree</h2><figure class="tree">${svg}<figcaption>${caption.join(' ')}</figcaption></figure>`;
}
