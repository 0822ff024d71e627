/** The moves of dated trees alone. Those that edit in place come first, since a whole new tree drops the partials. */
import { ageScale, ageScaleAtConstantDistances } from './age-scale';
import { nodeAge } from './ages';
import { constantDistance, rootShift } from './constant-distance';
import { treePriorValues } from './hyperparameters';
import { branchRate, rateScale, rateStretch } from './rates';

export const DATED_MOVES = [
  nodeAge,
  branchRate,
  rootShift,
  constantDistance,
  ageScaleAtConstantDistances,
  treePriorValues,
  ageScale,
  rateScale,
  rateStretch,
];
