/**
 * Moves of the tree prior's and the clock's parameters, given the ages and rates. They need no likelihood, and a few
 * sums say all that they need of the tree, so many small steps on those sums come close to a Gibbs draw.
 *
 * Steps that are each reversible, in a random order, are reversible together. Their Hastings ratio is thus the inverse
 * of their own target's ratio, and the chain accepts the result unless its target has further terms.
 */
import type { Dating } from '../../../../models/dating/dating';
import { logHyperprior, type Hyperparameter } from '../../../../models/dating/hyperparameters';
import { givenRates } from '../../../../models/dating/relaxed-clock';
import { exp, log } from '../../../../numerics/elementary';
import { mean } from '../../../../numerics/moments';
import type { Random } from '../../../../numerics/random';
import { asDated, type DatedTree } from '../../../../trees/dated-tree';
import type { Chain } from '../../chain';
import { defineMove } from '../../move';
import { cheapPasses, onDatedTrees } from './dated-move';

const STEPS_PER_VALUE = 3;
/** One step, in the units of `Likelihood.work`. */
const STEP_WORK = 300;
const CLOCK_PASSES = 3;
const LONGEST_STEP = 2.5;

/** Proposes a change of one value, in place. Gives the log Hastings ratio. */
class Stepper {
  private readonly meanAge: number;
  private readonly counts: Hyperparameter[];

  constructor(
    private readonly tree: DatedTree,
    private readonly parameters: Hyperparameter[],
    private readonly random: Random,
  ) {
    this.meanAge = mean(tree.height.subarray(tree.tipCount));
    this.counts = parameters.filter(({ kind }) => kind === 'count');
  }

  step(hyper: Float64Array, parameter: Hyperparameter): number {
    if (parameter.kind === 'count') return this.moveBoundary(hyper);
    const { index } = parameter;
    const from = hyper[index];
    const logHastings = this.stepValue(hyper, parameter);
    const [first] = this.parameters;
    if (!parameter.offsetBy || first.fixed !== null || this.random.uniform() < 0.3) return logHastings;
    const logFactor = parameter.offsetBy(from, hyper[index], this.meanAge);
    hyper[first.index] *= exp(logFactor);
    return logHastings + logFactor;
  }

  /** Of every size from the width that the whole tree allows to that of a single merge, so nothing need be tuned. */
  private drawStep(): number {
    const { random } = this;
    const size = LONGEST_STEP * exp((-random.uniform() * log(this.tree.tipCount)) / 2);
    return size * (2 * random.uniform() - 1) * 2;
  }

  private stepValue(hyper: Float64Array, { index, kind, bounds: [lower, upper] }: Hyperparameter): number {
    const step = this.drawStep();
    if (kind === 'real' || upper < Infinity) {
      hyper[index] += step * (upper < Infinity ? (upper - lower) / 4 : 1 / this.meanAge);
      return 0;
    }
    hyper[index] = lower + (hyper[index] - lower) * exp(step);
    return step;
  }

  /** Two neighbouring groups share their merges anew, by a little or by any amount. */
  private moveBoundary(hyper: Float64Array): number {
    const { random, counts } = this;
    const { index } = counts[random.integer(counts.length - 1)];
    const both = hyper[index] + hyper[index + 1];
    const distance = Math.floor(exp(random.uniform() * log(both)));
    hyper[index] += random.uniform() < 0.5 ? distance : -distance;
    hyper[index + 1] = both - hyper[index];
    return 0;
  }
}

function redraw(
  chain: Chain,
  parameters: Hyperparameter[],
  logDensity: (hyper: Float64Array) => number,
  passes: number,
): void {
  const { random } = chain;
  const tree = asDated(chain.sample.tree);
  const free = parameters.filter(({ fixed }) => fixed === null);
  if (free.length === 0) return;
  const withPriors = free.filter(({ distribution }) => distribution !== null);
  const logTarget = (hyper: Float64Array) => {
    let total = 0;
    for (const parameter of withPriors) total += logHyperprior(parameter, hyper[parameter.index]);
    return total > -Infinity ? total + logDensity(hyper) : total;
  };
  const stepper = new Stepper(tree, parameters, random);
  const [hyper, trial] = [tree.hyper.slice(), tree.hyper.slice()];
  const start = logTarget(hyper);
  let present = start;
  const steps = STEPS_PER_VALUE * free.length * passes;
  for (let step = 0; step < steps; step++) {
    const logHastings = stepper.step(trial, free[random.integer(free.length)]);
    const proposed = logTarget(trial);
    if (random.accepts(proposed - present + logHastings)) {
      hyper.set(trial);
      present = proposed;
    } else trial.set(hyper);
  }
  chain.likelihood.work += STEP_WORK * steps;
  const proposed: DatedTree = { ...tree, hyper };
  chain.offer(proposed, chain.values, start - present, chain.logLikelihood);
}

function redrawTreePrior(chain: Chain, dating: Dating): void {
  const { hyperparameters, firstOfPrior } = dating;
  const density = dating.givenAges(asDated(chain.sample.tree));
  redraw(
    chain,
    hyperparameters.slice(firstOfPrior),
    (hyper) => density(hyper.subarray(firstOfPrior)),
    cheapPasses(chain),
  );
}

export function redrawClock(chain: Chain, { hyperparameters, firstOfPrior }: Dating): void {
  redraw(chain, hyperparameters.slice(0, firstOfPrior), givenRates(asDated(chain.sample.tree)), CLOCK_PASSES);
}

export const treePriorValues = defineMove({
  id: 'tree-prior-values',
  label: 'Tree prior’s parameters',
  changes: 'sizes',
  make: onDatedTrees(redrawTreePrior),
  timesPerSweep: () => 1,
});
