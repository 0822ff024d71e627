/**
 * The middle grade of the verdict: the chains have all found the same posterior, and only some of its figures are still
 * imprecise. It never stops a run, and never counts as converged.
 */
import type { Imprecision } from '../results/summary';
import { plural } from '../text/wording';
import { LIMITS, type ChainFigures, type SplitFigures } from './figures';
import { meanSplitError } from './mean-split-error';

const USABLE = {
  /** Two such runs have an ASDSF of about 0.01. */
  meanSplitError: 0.0125,
  /** Chains that differ by more than this on a split may be on separate peaks. */
  splitRange: 0.4,
  ess: 100,
  rHat: 1.05,
};

/** A margin is this many standard errors. Those are estimates too, so two would be too few. */
const MARGIN = 3;

const rangeOf = ({ byChain }: SplitFigures) => Math.max(...byChain) - Math.min(...byChain);

function isUsable({ chains, splits, columns, doubts, hasTrees, treeDistance }: ChainFigures): boolean {
  if (!hasTrees || chains.length < 2 || doubts.length > 0) return false;
  if (chains.some(({ changes }) => changes < LIMITS.branchChanges)) return false;
  if (columns.some(({ ess, rHat }) => !(ess >= USABLE.ess && (rHat ?? 1) <= USABLE.rHat))) return false;
  if (splits.some((split) => rangeOf(split) > USABLE.splitRange)) return false;
  if (meanSplitError(splits) > USABLE.meanSplitError) return false;
  const { ess, standardError } = treeDistance();
  return ess >= USABLE.ess || standardError <= LIMITS.treeDistanceError;
}

/** What keeps a usable run from having converged, the worst first; null if it is not usable. */
export function imprecisionOf(figures: ChainFigures): Imprecision | null {
  if (!isUsable(figures)) return null;
  const splits = figures.splits
    .filter(({ isShown, standardError }) => isShown && standardError > LIMITS.chainSplitError)
    .map(({ taxa, probability, standardError }) => ({ taxa: taxa(), probability, margin: MARGIN * standardError }))
    .sort((a, b) => b.margin - a.margin);
  const parameters = figures.columns
    .filter(({ ess, rHat }) => ess < LIMITS.ess || (rHat ?? 1) > LIMITS.rHat)
    .map(({ name, ess, standardError }) => ({ name, ess, margin: MARGIN * standardError() }))
    .sort((a, b) => a.ess - b.ess);
  return { splits, parameters };
}

export function usableHeadline({ splits, parameters }: Imprecision): string {
  const imprecise = [
    ...(splits.length > 0
      ? [`${plural(splits.length, 'support value')}, by up to ${splits[0].margin.toFixed(2)}`]
      : []),
    ...(parameters.length > 0 ? [plural(parameters.length, 'parameter')] : []),
  ];
  const rest =
    imprecise.length > 0 ? `Still imprecise: ${imprecise.join(', and ')}.` : 'It is just short of converged.';
  return `Usable, but not converged: the chains agree on the tree. ${rest}`;
}
