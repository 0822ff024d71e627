/** The mean standard error of a run's support values, from which the ASDSF of two such runs follows. */
import { mean } from '../numerics/moments';
import type { SplitFigures } from './figures';

/** Rarer splits are left out, as they are from the ASDSF. */
const LEAST_PROBABILITY = 0.1;

export type SplitEstimate = Pick<SplitFigures, 'probability' | 'standardError'>;

/** 0 if no split is common enough. */
export function meanSplitError(splits: SplitEstimate[]): number {
  const errors = splits.flatMap((split) => (split.probability >= LEAST_PROBABILITY ? [split.standardError] : []));
  return errors.length > 0 ? mean(errors) : 0;
}
