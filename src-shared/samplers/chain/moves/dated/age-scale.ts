/**
 * Moves of all ages up and all rates down, along the ridge that sequences leave between them.
 *
 * What is scaled is each node's lead over its older child, so dated tips never stand in the way. With level tips that is
 * a plain scaling. Each hyperparameter follows the tree's total time, by the power of time in its unit.
 */
import type { Dating } from '../../../../models/dating/dating';
import { exp, log } from '../../../../numerics/elementary';
import type { Random } from '../../../../numerics/random';
import { copyOf, floats, integers } from '../../../../numerics/small-arrays';
import { sum } from '../../../../numerics/special';
import { asDated, datedTree, durationsOf, type DatedTree } from '../../../../trees/dated-tree';
import { rootOf } from '../../../../trees/tree';
import type { Chain } from '../../chain';
import { defineMove } from '../../move';
import { cheapPasses, onDatedTrees } from './dated-move';

/** The chance of going on from a clade to one of its two. */
const DESCENT = 0.65;
/** The JavaScript around one node, in the units of `Likelihood.work`. */
const NODE_WORK = 150;

/** By node, 1 for the inner nodes of the clade below `top`. */
function innerNodesBelow({ parent, tipCount }: DatedTree, top: number): Int32Array {
  const isWithin = integers(parent.length);
  for (let node = top; node >= tipCount; node--) isWithin[node] = node === top ? 1 : isWithin[parent[node]];
  return isWithin;
}

/** A large clade, on the way from the root to a random tip. The choice depends on the topology alone. */
function drawClade({ parent, tipCount }: DatedTree, random: Random): number {
  const path: number[] = [];
  for (let node = parent[random.integer(tipCount)]; node >= 0; node = parent[node]) path.push(node);
  while (path.length > 1 && random.uniform() < DESCENT) path.pop();
  return path[path.length - 1];
}

function scaledAges({ parent, height }: DatedTree, isScaled: Int32Array, factor: number): Float64Array {
  const [scaled, floors] = [floats(height.length), floats(height.length)];
  for (let node = 0; node < height.length; node++) {
    scaled[node] = isScaled[node] ? scaled[node] + factor * (height[node] - floors[node]) : height[node];
    const above = parent[node];
    if (!isScaled[above]) continue;
    floors[above] = Math.max(floors[above], height[node]);
    scaled[above] = Math.max(scaled[above], scaled[node]);
  }
  return scaled;
}

function proposeAges(chain: Chain, { hyperparameters }: Dating, tree: DatedTree, top: number, stepName: string) {
  const isScaled = innerNodesBelow(tree, top);
  chain.likelihood.work += NODE_WORK * isScaled.length;
  const step = chain.step(stepName, 0.1);
  const height = scaledAges(tree, isScaled, exp(step));
  const durations = durationsOf({ parent: tree.parent, height });
  const growth = sum(durations) / sum(durationsOf(tree));
  const hyper = tree.hyper.slice();
  let powers = 0;
  for (const { index, timePower, fixed } of hyperparameters) {
    if (timePower === 0 || fixed !== null) continue;
    hyper[index] = timePower > 0 ? hyper[index] * growth : hyper[index] / growth;
    powers += timePower;
  }
  return { height, durations, growth, hyper, logJacobian: sum(isScaled) * step + powers * log(growth) };
}

/** With level tips and a free clock rate, no length changes. */
const keepsLengths = ({ hasLevelTips, hasFixedRate }: Dating) => hasLevelTips && !hasFixedRate;

function scaleWithRates(chain: Chain, dating: Dating): void {
  const tree = asDated(chain.sample.tree);
  const { height, growth, hyper, logJacobian } = proposeAges(chain, dating, tree, rootOf(tree), 'age scale');
  const rate = copyOf(tree.rate);
  if (!dating.hasFixedRate) for (let node = 0; node < rate.length; node++) rate[node] /= growth;
  const known = keepsLengths(dating) ? chain.logLikelihood : undefined;
  chain.tune('age scale', chain.offer(datedTree(tree.parent, height, rate, hyper), chain.values, logJacobian, known));
}

/** Of a large clade, which a calibrated root would otherwise hold in place. Each branch's own rate keeps its length. */
function scaleAtConstantDistances(chain: Chain, dating: Dating): void {
  for (let pass = cheapPasses(chain); pass > 0; pass--) {
    const tree = asDated(chain.sample.tree);
    const top = drawClade(tree, chain.random);
    const { height, durations, hyper, logJacobian } = proposeAges(chain, dating, tree, top, 'clade scale');
    const rate = copyOf(tree.rate);
    for (let node = 0; node < rootOf(tree); node++) rate[node] = tree.length[node] / durations[node];
    const fits = top === rootOf(tree) || durations[top] > 0;
    const proposed = datedTree(tree.parent, height, rate, hyper);
    chain.tune(
      'clade scale',
      fits ? chain.offer(proposed, chain.values, logJacobian, chain.logLikelihood) : chain.refuse(),
    );
  }
}

export const ageScale = defineMove({
  id: 'age-scale',
  label: 'Ages up, rates down',
  changes: 'sizes',
  sumsCategories: true,
  make: onDatedTrees(scaleWithRates),
  timesPerSweep: () => 2,
});

export const ageScaleAtConstantDistances = defineMove({
  id: 'age-scale-constant-distance',
  label: 'Clade’s ages at constant distances',
  changes: 'sizes',
  needsRelaxedClock: true,
  make: onDatedTrees(scaleAtConstantDistances),
  timesPerSweep: () => 1,
});
