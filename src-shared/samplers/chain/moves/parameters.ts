/** Moves that change a parameter, and so need the whole likelihood again. */
import { SHARED, type Parameter } from '../../../models/parameters';
import { exp, log } from '../../../numerics/elementary';
import { mean } from '../../../numerics/moments';
import type { Random } from '../../../numerics/random';
import type { Workspace } from '../../base/workspace';
import type { Chain } from '../chain';
import { defineMove, onAllTrees, repeating } from '../move';

/** About so many values get a pass over the data to themselves in one turn. */
const MOST_ALONE = 40;

/** One value of a parameter that can be moved by itself. */
interface Coordinate {
  parameter: Parameter;
  index: number;
}

export function coordinatesOf(parameters: Parameter[]): Coordinate[] {
  return parameters.flatMap((parameter) => parameter.columns.map((_, index) => ({ parameter, index })));
}

/**
 * Steps one value on the log scale, or on the logit scale of its place between its bounds, rescaling any other shares.
 * Gives the log Hastings ratio.
 */
export function stepValue(values: Float64Array, { parameter, index }: Coordinate, step: number): number {
  const { offset, columns, domain, bounds } = parameter;
  const [lower, upper] = bounds;
  const factor = exp(step);
  const from = values[offset + index] - lower;
  values[offset + index] = from * factor;
  if (domain === 'positive') {
    values[offset + index] += lower;
    return step;
  }
  const total = 1 + (from / (upper - lower)) * (factor - 1);
  for (let cell = offset; cell < offset + columns.length; cell++) values[cell] = lower + values[cell] / total;
  return step - Math.max(2, columns.length) * log(total);
}

const nameOf = ({ parameter, index }: Coordinate) => `value ${parameter.offset + index}`;

/** Posteriors narrow with the root of the amount of data, so tuning starts from a step that does too. */
const firstStep = ({ analysis, tipCount }: Workspace) =>
  Math.min(0.3, 20 / Math.sqrt(tipCount * mean(analysis.partitions.map(({ sites }) => sites))));

const drawStep = (chain: Chain, coordinate: Coordinate) =>
  chain.step(nameOf(coordinate), chain.workspace.keep(firstStep));

function moveAlone(chain: Chain, coordinate: Coordinate): void {
  const values = chain.values.slice();
  const logHastings = stepValue(values, coordinate, drawStep(chain, coordinate));
  const known = coordinate.parameter.prior === 'treeRate' ? chain.logLikelihood : undefined;
  chain.tune(nameOf(coordinate), chain.offer(chain.sample.tree, values, logHastings, known));
}

/** Given the tree, partitions are independent: one pass over the data tries a value in each, and each is decided alone. */
function moveTogether(chain: Chain, coordinates: Coordinate[], byPartition: Float64Array): void {
  const { tree } = chain.sample;
  const steps = coordinates.map((coordinate) => drawStep(chain, coordinate));
  const trial = chain.values.slice();
  coordinates.forEach((coordinate, index) => stepValue(trial, coordinate, steps[index]));
  const tried = chain.workspace.logLikelihoods(tree, trial);
  coordinates.forEach((coordinate, index) => {
    const { partition } = coordinate.parameter;
    const values = chain.values.slice();
    const logHastings = stepValue(values, coordinate, steps[index]);
    const accepted = chain.offer(
      tree,
      values,
      logHastings,
      chain.logLikelihood + tried[partition] - byPartition[partition],
    );
    if (accepted) byPartition[partition] = tried[partition];
    chain.tune(nameOf(coordinate), accepted);
  });
}

/** Hundreds of partitions have as many relative rates, which would otherwise take most of the time. */
function someOf(coordinates: Coordinate[], random: Random): Coordinate[] {
  if (coordinates.length <= MOST_ALONE) return coordinates;
  return coordinates.filter(() => random.uniform() < MOST_ALONE / coordinates.length);
}

/** Tries each value once, or a random choice of those that need a pass of their own. */
function stepParameters(chain: Chain): void {
  const { parameters, partitionCount } = chain.model;
  const isAlone = ({ partition }: Parameter) => partition === SHARED || partitionCount === 1;
  const alone = coordinatesOf(parameters.list.filter(isAlone));
  for (const coordinate of someOf(alone, chain.random)) moveAlone(chain, coordinate);
  if (parameters.list.every(isAlone)) return;
  const queues = Array.from({ length: partitionCount }, (_, partition) =>
    coordinatesOf(parameters.list.filter((parameter) => parameter.partition === partition)),
  );
  const byPartition = chain.logLikelihoodsByPartition();
  for (let turn = 0; queues.some((queue) => turn < queue.length); turn++) {
    moveTogether(
      chain,
      queues.flatMap((queue) => queue.slice(turn, turn + 1)),
      byPartition,
    );
  }
}

export const singleParameter = defineMove({
  id: 'single-parameter',
  label: 'Single parameter',
  changes: 'parameters',
  make: onAllTrees(repeating(stepParameters)),
  timesPerSweep: ({ ownValues }) => (ownValues > 0 ? 0.05 : 0.25),
});
