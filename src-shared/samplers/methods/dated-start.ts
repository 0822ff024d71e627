/** A dated tree to start from: a quick tree of the data, rooted to suit the dates, with ages that every prior allows. */
import type { Dating } from '../../models/dating/dating';
import { drawTipAges } from '../../models/dating/draw';
import { plausibleValue } from '../../models/dating/hyperparameters';
import { drawFromPrior } from '../../models/simulate';
import { exp } from '../../numerics/elementary';
import { mean } from '../../numerics/moments';
import type { Random } from '../../numerics/random';
import { CLOCK_RATE, CLOCK_SPREAD, datedTree, type DatedTree } from '../../trees/dated-tree';
import { enforceGroups } from '../../trees/enforce-groups';
import { Groups } from '../../trees/groups';
import { rootOf } from '../../trees/tree';
import type { Workspace } from '../base/workspace';
import { allowedAges, meansBelow, treeOfData } from './rooted-start';

const USUAL_SPREAD = 0.2;

/** With `isInformed`, the topology comes from the data; otherwise it is random. */
export function datedStart(workspace: Workspace, dating: Dating, isInformed: boolean, random: Random): DatedTree {
  const { model, tipCount } = workspace;
  const { calibrations, hyperparameters, prior } = dating;
  const tips = drawTipAges(dating, random);
  const found = isInformed
    ? treeOfData(workspace, tips, random)
    : { tree: drawFromPrior(model.treePrior, model.treeRate(tips), tipCount, random), rate: 0 };
  const groups = new Groups([...model.groups.sets, ...calibrations.map((clade) => clade.tips)], tipCount, true);
  const tree = enforceGroups(found.tree, groups);
  const nodes = groups.nodesIn(tree.parent) ?? [];
  const calibrated = calibrations.map(({ tips, distribution }) => ({
    node: nodes[groups.indexOf(tips)],
    distribution,
  }));

  const below = meansBelow(tree, tips);
  const rateFor = (node: number, age: number) => below.distance[node] / (age - below.age[node]);
  const suggested = calibrated.map(({ node, distribution }) => rateFor(node, distribution.quantile(0.5)));
  const fallbacks = [
    rateFor(rootOf(tree), 2 * Math.max(...tips)),
    hyperparameters[CLOCK_RATE].distribution?.quantile(0.5),
  ];
  const usable = (rate = NaN) => rate > 0 && rate < Infinity;
  const estimates = [found.rate, ...suggested].filter(usable);
  const estimate = estimates.length > 0 ? mean(estimates) : (fallbacks.find(usable) ?? 1);
  const clockRate = plausibleValue(hyperparameters[CLOCK_RATE], estimate);

  // Without data, lengths mean nothing, so only the calibrations and the dates set the ages.
  const wanted = below.age.map((age, node) => age + below.distance[node] / (isInformed ? clockRate : estimate));
  const bounds = new Map<number, [number, number]>();
  for (const { node, distribution } of calibrated) {
    const [lower, upper] = bounds.get(node) ?? [0, Infinity];
    bounds.set(node, [Math.max(lower, distribution.bounds[0]), Math.min(upper, distribution.bounds[1])]);
    wanted[node] = distribution.quantile(0.25 + 0.5 * random.uniform());
  }
  const height = allowedAges(tree, wanted, bounds);

  const suited = prior.suitedTo(tips.toSorted(), height.slice(tipCount).sort());
  const guesses = [clockRate, ...(dating.isRelaxed ? [USUAL_SPREAD] : []), ...suited];
  const hyper = Float64Array.from(hyperparameters, (each) => plausibleValue(each, guesses[each.index]));
  const spread = dating.isRelaxed ? hyper[CLOCK_SPREAD] : 0;
  const rate = height.map(() => hyper[CLOCK_RATE] * exp(spread * random.normal()));
  return datedTree(tree.parent, height, rate, hyper);
}
