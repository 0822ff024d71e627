/** The tree, its clock, its prior and its calibrations in a BEAST 2 file. The operators have BEAUti's weights. */
import type { Dating } from '../models/dating/dating';
import type { Hyperparameter } from '../models/dating/hyperparameters';
import { parseDistribution } from '../models/distributions';
import { CLOCK_RATE, CLOCK_SPREAD } from '../trees/dated-tree';
import { distributionElement, element, lacks, type BeastModel } from './beast-elements';

/** So many equally likely rates stand in for the continuous lognormal, as BEAUti's relaxed clock has it. */
const RATE_CATEGORIES = 1000;
const tree = '@tree';

const hyperparameter = (beast: BeastModel, { column, distribution, fixed }: Hyperparameter, weight: number) =>
  fixed === null ? beast.number(column, distribution, weight) : beast.fixed(column, fixed);

export function addTree(beast: BeastModel, { tips, hasLevelTips }: Dating, names: string[], typicalAge: number): void {
  beast.definitions.push(...names.map((id) => element('input', { id, spec: 'Taxon' })));
  const value = names.map((name, tip) => `${name}=${tips.youngest[tip]}`).join(',');
  const dates = element('trait', { spec: 'TraitSet', traitname: 'date-backward', value, taxa: '@taxa' });
  const taxa = element(
    'taxonset',
    { id: 'taxa', spec: 'TaxonSet' },
    ...names.map((idref) => element('taxon', { idref })),
  );
  beast.stateNodes.push(
    element(
      'stateNode',
      { id: 'tree', spec: 'beast.base.evolution.tree.Tree' },
      taxa,
      ...(hasLevelTips ? [] : [dates]),
    ),
  );
  beast.definitions.push(
    element('input', { id: 'startingPopulation', spec: 'ConstantPopulation', popSize: typicalAge }),
  );
  beast.logs.push(element('log', { spec: 'TreeStatLogger', tree }));
  // With dated tips, BEAST 2.7.3's roots come out a little older with this operator than with all its others.
  if (hasLevelTips) {
    beast.operator('EpochFlexOperator', { tree, scaleFactor: 0.1, weight: 2 });
    beast.operator('EpochFlexOperator', { tree, scaleFactor: 0.1, fromOldestTipOnly: false, weight: 2 });
  }
  beast.operator('TreeStretchOperator', { tree, scaleFactor: 0.01, weight: 2 });
  beast.operator('BactrianScaleOperator', { tree, scaleFactor: 0.1, rootOnly: true, weight: 3 });
  beast.operator('BactrianNodeOperator', { tree, weight: 30 });
  beast.operator('BactrianSubtreeSlide', { tree, size: 1, weight: 15 });
  beast.operator('Exchange', { tree, isNarrow: true, weight: 15 });
  beast.operator('Exchange', { tree, isNarrow: false, weight: 3 });
  beast.operator('WilsonBalding', { tree, weight: 3 });
}

export function addClock(beast: BeastModel, { hyperparameters, isRelaxed, hasFixedRate, tips }: Dating): void {
  const rate = hyperparameter(beast, hyperparameters[CLOCK_RATE], 3);
  if (!hasFixedRate) beast.operator('BactrianUpDownOperator', { up: rate, down: tree, scaleFactor: 0.1, weight: 3 });
  if (!isRelaxed) {
    beast.definitions.push(element('input', { id: 'clock', spec: 'StrictClockModel', 'clock.rate': rate }));
    return;
  }
  const S = hyperparameter(beast, hyperparameters[CLOCK_SPREAD], 3);
  const parameter = '@rateCategories';
  const dimension = 2 * tips.oldest.length - 2;
  beast.stateNodes.push(element('stateNode', { id: 'rateCategories', spec: 'IntegerParameter', value: 1, dimension }));
  beast.definitions.push(
    element(
      'input',
      {
        id: 'clock',
        spec: 'UCRelaxedClockModel',
        'clock.rate': rate,
        rateCategories: parameter,
        tree,
        numberOfDiscreteRates: RATE_CATEGORIES,
      },
      element('distr', { spec: 'LogNormalDistributionModel', M: 1, S, meanInRealSpace: true }),
    ),
  );
  beast.operator('IntRandomWalkOperator', { parameter, windowSize: RATE_CATEGORIES / 10, weight: 10 });
  beast.operator('SwapOperator', { intparameter: parameter, weight: 10 });
  beast.operator('UniformOperator', { parameter, weight: 10 });
}

const intervals = () => element('treeIntervals', { spec: 'TreeIntervals', tree });

function addSkyline(beast: BeastModel, own: Hyperparameter[], mergeCount: number, typicalAge: number): void {
  const groups = own.length / 2;
  const [first, ...later] = own.slice(0, groups);
  const sizes = [
    hyperparameter(beast, first, 3),
    ...later.map(({ column }) => beast.number(column, null, 3, typicalAge)),
  ];
  const joined = sizes.map((size) => element('var', { idref: size.slice(1) }));
  beast.definitions.push(element('input', { id: 'popSizes', spec: 'CompoundValuable' }, ...joined));
  const value = sizes.map((_, group) => Math.floor((mergeCount + group) / groups)).join(' ');
  beast.stateNodes.push(element('stateNode', { id: 'groupSizes', spec: 'IntegerParameter', value, lower: 1 }));
  beast.log('groupSizes');
  beast.operator('DeltaExchangeOperator', { intparameter: '@groupSizes', integer: true, weight: 6 });
  beast.priors.push(
    element('distribution', { spec: 'BayesianSkyline', popSizes: '@popSizes', groupSizes: '@groupSizes' }, intervals()),
    element('distribution', { spec: 'MarkovChainDistribution', parameter: '@popSizes', jeffreys: false }),
  );
}

/** BEAST samples the net rate. The birth rate's prior is put on its quotient by 1 − a, with that as the Jacobian. */
function addBirthDeath(beast: BeastModel, [birthRate, extinction]: Hyperparameter[]): void {
  if (!birthRate.distribution) throw lacks('a fixed birth rate with extinction');
  const relativeDeathRate = hyperparameter(beast, extinction, 3);
  const survival = 1 - (extinction.fixed ?? extinction.distribution?.quantile(0.5) ?? 0);
  const birthDiffRate = beast.number('netRate', null, 3, birthRate.distribution.quantile(0.5) * survival);
  const derive = (id: string, expression: string, ...idrefs: string[]) => {
    const parameters = idrefs.map((idref) => element('parameter', { idref }));
    beast.definitions.push(element('input', { id, spec: 'RPNcalculator', expression }, ...parameters));
  };
  derive('birthRate', 'netRate 1 extinctionFraction - /', 'netRate', 'extinctionFraction');
  derive('survival', '1 extinctionFraction -', 'extinctionFraction');
  beast.log('birthRate');
  beast.prior('@birthRate', birthRate.distribution);
  beast.priors.push(
    element('distribution', { spec: 'Prior', x: '@survival' }, element('distr', { spec: 'OneOnX' })),
    element('distribution', { spec: 'BirthDeathGernhard08Model', tree, birthDiffRate, relativeDeathRate }),
  );
}

export function addTreePrior(beast: BeastModel, dating: Dating, typicalAge: number): void {
  const own = dating.hyperparameters.slice(dating.firstOfPrior);
  const has = (name: string) => own.some(({ column }) => column === name);
  if (has('groupSize1')) return addSkyline(beast, own, dating.tips.oldest.length - 1, typicalAge);
  if (has('extinctionFraction')) return addBirthDeath(beast, own);
  const values = Object.fromEntries(own.map((each) => [each.column, hyperparameter(beast, each, 3)]));
  const population = element('populationModel', {
    spec: has('growthRate') ? 'ExponentialGrowth' : 'ConstantPopulation',
    ...values,
  });
  beast.priors.push(
    has('birthRate')
      ? element('distribution', { spec: 'YuleModel', tree, birthDiffRate: values.birthRate })
      : element('distribution', { spec: 'Coalescent' }, population, intervals()),
  );
}

/** Constraints, calibrations, and the tips whose ages are sampled. */
export function addGroups(beast: BeastModel, dating: Dating, constraints: number[][], names: string[]): void {
  const addGroup = (id: string, tips: number[], attributes: Record<string, boolean>, ...density: string[]) => {
    const members = tips.map((tip) => element('taxon', { idref: names[tip] }));
    const taxa = element('taxonset', { id: `${id}.taxa`, spec: 'TaxonSet' }, ...members);
    beast.priors.push(element('distribution', { id, spec: 'MRCAPrior', tree, ...attributes }, taxa, ...density));
  };
  constraints.forEach((tips, index) => addGroup(`constraint.${index + 1}`, tips, { monophyletic: true }));
  dating.calibrations.forEach(({ tips, distribution }, index) => {
    addGroup(`calibration.${index + 1}`, tips, { monophyletic: true }, distributionElement(distribution));
    beast.log(`calibration.${index + 1}`);
  });
  for (const tip of dating.uncertainTips) {
    const [youngest, oldest] = [dating.tips.youngest[tip], dating.tips.oldest[tip]];
    const range = distributionElement(parseDistribution(`uniform:${youngest},${oldest}`));
    addGroup(`date.${tip + 1}`, [tip], { tipsonly: true }, range);
    const weight = Math.min(1, 10 / dating.uncertainTips.length);
    beast.operator('TipDatesRandomWalker', {
      tree,
      taxonset: `@date.${tip + 1}.taxa`,
      windowSize: (oldest - youngest) / 2,
      weight,
    });
  }
}
