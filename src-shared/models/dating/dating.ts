/** What makes an analysis dated: the tips' ages, a clock, a prior on dated trees, and calibrations. */
import type { TipAges } from '../../data/dates/tip-ages';
import { InputError } from '../../errors';
import { log } from '../../numerics/elementary';
import { copyOf } from '../../numerics/small-arrays';
import { sum } from '../../numerics/special';
import { asDated, CLOCK_RATE, type DatedTree } from '../../trees/dated-tree';
import type { Priors } from '../prior-names';
import { editedAsDated, type PriorTerm } from '../priors/term';
import { calibrationTerm, type CalibratedClade } from './calibrations';
import type { DatedPrior, HyperparameterPlan } from './dated-prior';
import { parseDatedPrior } from './dated-priors';
import { hyperparameterOf, logHyperprior, type Hyperparameter } from './hyperparameters';
import { branchRatesTerm } from './relaxed-clock';
import { risingAges } from './rising-ages';

export interface DatingPlan {
  isRelaxed: boolean;
  treePrior: string;
  priors: Priors;
  tips: TipAges;
  calibrations: CalibratedClade[];
}

/** In the order that `CLOCK_RATE` and `CLOCK_SPREAD` promise. */
const CLOCK: HyperparameterPlan[] = [
  { column: 'clockRate', prior: 'clockRate', kind: 'positive', timePower: -1 },
  { column: 'clockSpread', prior: 'clockSpread', kind: 'positive', timePower: 0 },
];

export const hyperparameterPlans = (isRelaxed: boolean, prior: DatedPrior): HyperparameterPlan[] => [
  ...CLOCK.slice(0, isRelaxed ? 2 : 1),
  ...prior.parameters,
];

/** A term whose density no edit in place changes. */
const untouched = () => ({ change: () => 0 });

export class Dating {
  readonly isRelaxed: boolean;
  readonly prior: DatedPrior;
  readonly tips: TipAges;
  readonly calibrations: CalibratedClade[];
  /** The clock's, and from `firstOfPrior` on the tree prior's. */
  readonly hyperparameters: Hyperparameter[];
  readonly firstOfPrior: number;
  readonly hasLevelTips: boolean;
  /** Those whose age is sampled. */
  readonly uncertainTips: number[];
  private last?: { height: Float64Array; density: (values: Float64Array) => number };

  constructor({ isRelaxed, treePrior, priors, tips, calibrations }: DatingPlan) {
    this.isRelaxed = isRelaxed;
    this.tips = tips;
    this.calibrations = calibrations;
    this.prior = parseDatedPrior(treePrior, tips.oldest.length);
    const plans = hyperparameterPlans(isRelaxed, this.prior);
    this.hyperparameters = plans.map((plan, index) => hyperparameterOf(plan, index, priors));
    this.firstOfPrior = plans.length - this.prior.parameters.length;
    this.hasLevelTips = tips.oldest.every((age) => age === 0);
    this.uncertainTips = [...tips.oldest.keys()].filter((tip) => tips.oldest[tip] > tips.youngest[tip]);
    if (this.prior.needsLevelTips && !this.hasLevelTips) {
      throw new InputError(
        `The tree prior ${treePrior} is for taxa that are all alive today, and these have different dates. Use ` +
          'constant, growth or skyline.',
      );
    }
  }

  get hasFixedRate(): boolean {
    return this.hyperparameters[CLOCK_RATE].fixed !== null;
  }

  /** Of the tips' sampled ages, each uniform within its range. */
  get logTipDensity(): number {
    return -sum(this.uncertainTips.map((tip) => log(this.tips.oldest[tip] - this.tips.youngest[tip])));
  }

  /** The tree prior's density of a tree, as a function of that prior's own values. */
  givenAges({ height, tipCount }: DatedTree): (values: Float64Array) => number {
    if (this.last?.height !== height) {
      const density = this.prior.given(risingAges(height, 0, tipCount), risingAges(height, tipCount));
      this.last = { height, density };
    }
    return this.last.density;
  }

  terms(): PriorTerm[] {
    const { hyperparameters, prior, firstOfPrior, calibrations, tips } = this;
    const ofHyperparameters: PriorTerm = {
      name: 'hyperparameters',
      readsTree: true,
      logDensity(tree) {
        const { hyper } = asDated(tree);
        let total = 0;
        for (const each of hyperparameters) total += logHyperprior(each, hyper[each.index]);
        return total;
      },
      track: untouched,
    };
    const ofAges: PriorTerm = {
      name: 'dated tree',
      readsTree: true,
      logDensity: (tree) => this.givenAges(asDated(tree))(copyOf(asDated(tree).hyper, firstOfPrior)),
      track: (tree) => prior.track(editedAsDated(tree), editedAsDated(tree).hyper.subarray(firstOfPrior)),
    };
    return [
      this.supportTerm(),
      ofHyperparameters,
      ofAges,
      ...(this.isRelaxed ? [branchRatesTerm] : []),
      ...(calibrations.length > 0 ? [calibrationTerm(calibrations, tips.oldest.length)] : []),
    ];
  }

  /** Every branch has a length, and every tip lies within its dates. Edits in place propose nothing else. */
  private supportTerm(): PriorTerm {
    const { tips, uncertainTips, logTipDensity } = this;
    return {
      name: 'tip dates',
      readsTree: true,
      logDensity(tree) {
        const { height, length } = asDated(tree);
        for (let node = 0; node < length.length - 1; node++) if (!(length[node] > 0)) return -Infinity;
        const isWithin = (tip: number) => height[tip] >= tips.youngest[tip] && height[tip] <= tips.oldest[tip];
        return uncertainTips.every(isWithin) ? logTipDensity : -Infinity;
      },
      track: untouched,
    };
  }
}
