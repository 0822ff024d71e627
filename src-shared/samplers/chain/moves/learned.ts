/** Moves proposed from what warm-up learned. */
import { treeLength } from '../../../trees/tree';
import { bound, destandardise, squaredNorm, standardise, unbound, type NormalFit } from '../../learned/parameter-model';
import type { Placed, TreeModel } from '../../learned/tree-model';
import type { Chain } from '../chain';
import { freeSizes, scaled } from './parameters';

/** Drawing and placing one node, in the units of `Likelihood.work`. */
const NODE_WORK = 70;

/**
 * Proposes whole topologies from the clades that warm-up found, which crosses between peaks in one step.
 * A node whose surroundings are unchanged keeps its length or height; the others draw theirs.
 */
export function jump(chain: Chain, model: TreeModel, attempts: number): void {
  const { random, likelihood } = chain;
  let present: Placed = model.place(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    likelihood.work += NODE_WORK * present.parent.length;
    const located = model.topologies.locate(model.topologies.draw(random));
    const twins = model.twins(located, present);
    let splits = 0;
    for (let node = chain.workspace.tipCount; node <= model.top; node++) {
      if (twins[node] === 0 && (located.clades[node] < 0 || !present.clades.includes(located.clades[node]))) splits++;
    }
    if (splits === 0) {
      chain.refuse();
      continue;
    }
    const proposed = model.drawSizes(located, random, twins, present.sizes);
    const forward = model.logDensity(proposed, twins);
    const backward = model.logDensity(present, model.twins(present, located));
    if (forward === -Infinity) chain.refuse();
    else if (chain.offer(model.treeOf(proposed), chain.values, backward - forward, splits)) present = proposed;
  }
}

/**
 * Moves all parameters and the tree's scale together, by a Crank–Nicolson step that leaves their normal approximation
 * invariant. Where that fits well the step is tuned up to an independent draw.
 */
export function stepJointly(chain: Chain, normal: NormalFit): void {
  const { parameters } = chain.model;
  const { tree, values } = chain.sample;
  const from = unbound(parameters, values);
  const logLength = Math.log(treeLength(tree));
  const scores = standardise(normal, [...from.point, logLength]);
  const step = chain.stepSize('joint', 0.5);
  const moved = scores.map((score) => Math.sqrt(1 - step * step) * score + step * chain.random.normal());
  const point = destandardise(normal, moved);
  const growth = (point.pop() ?? logLength) - logLength;
  const proposed = bound(parameters, point);
  const logJacobian = from.logJacobian - unbound(parameters, proposed).logJacobian + growth * freeSizes(chain);
  const logHastings = (squaredNorm(moved) - squaredNorm(scores)) / 2 + logJacobian;
  chain.tune('joint', chain.offer(scaled(tree, Math.exp(growth)), proposed, logHastings), 1);
}
