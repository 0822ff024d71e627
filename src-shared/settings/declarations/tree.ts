/** The kind of tree, its prior and its clock. */
import { z } from 'zod';
import { datedFamilyOf, defaultDatedPrior } from '../../models/dating/dated-priors';
import { defaultTreePrior, needsDating } from '../../models/priors/tree-priors';
import { choiceOf, type Choices, type OnData, type Setting } from '../setting';
import { constraints } from './constraints';
import { calibrations, dateFormat, datesInNames, datesTips, timeUnit, tipDates } from './dating';
import { priors } from './priors';

export const CLOCK_NAMES = { none: 'None: the tree is not dated', strict: 'Strict', lognormal: 'Relaxed (lognormal)' };
export type ClockName = keyof typeof CLOCK_NAMES;

export const treePrior: Setting<string> = {
  schema: z.string(),
  default(choices) {
    if (choices.resolved(clock) === 'none') return defaultTreePrior(choices.dataset.dataType);
    return defaultDatedPrior(datesTips(choices));
  },
  label: 'Tree prior',
  help:
    'Unrooted: gamma-dirichlet or exponential:RATE. Clock: coalescent, yule or uniform, with an optional :VALUE. ' +
    'Dated: constant, growth, skyline:GROUPS, yule or birth-death',
  control: 'treePrior',
};

function asksForDating(choices: Choices<OnData>): boolean {
  const { given, resolved } = choices;
  const prior = given(treePrior);
  const hasRate = Boolean(given(priors)?.clockRate) && (prior === undefined || datedFamilyOf(prior) !== undefined);
  return datesTips(choices) || resolved(calibrations).length > 0 || hasRate || needsDating(prior ?? '');
}

export const clock: Setting<ClockName> = {
  ...choiceOf(CLOCK_NAMES),
  default: (choices) => (asksForDating(choices) ? 'strict' : 'none'),
  inOlderRuns: 'none',
  label: 'Dating clock',
  help: 'The rates of a dated tree’s branches; it needs tip dates, a calibration or a known clockRate',
  formHelp: 'It needs tip dates, a calibration or a known clock rate',
  formSection: 'dating',
  flagValues: (name) => (name === 'none' ? [] : [name]),
};

export const TREE_SETTINGS = {
  treePrior,
  constraints,
  datesInNames,
  tipDates,
  dateFormat,
  calibrations,
  clock,
  timeUnit,
};
