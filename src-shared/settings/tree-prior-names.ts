/** Tree priors as the window names them. */
import { datedFamilyOf } from '../models/dating/dated-priors';
import { isDatedRun } from './dating';
import type { Settings } from './settings';

export const UNDATED_PRIOR_NAMES: Record<string, string | undefined> = {
  'gamma-dirichlet': 'gamma-Dirichlet',
  exponential: 'exponential branches',
  yule: 'Yule',
  uniform: 'uniform waits',
};

/** Such as “Yule (10)”. */
export function treePriorName({ treePrior, clock }: Pick<Settings, 'treePrior' | 'clock'>): string {
  const [kind, values] = treePrior.split(':');
  const name = (isDatedRun({ clock }) ? datedFamilyOf(kind)?.label : UNDATED_PRIOR_NAMES[kind]) ?? kind;
  return values ? `${name} (${values.replaceAll(',', ', ')})` : name;
}
