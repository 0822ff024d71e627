/** The parameters on scales without bounds: logs, log ratios, and logits of a value's place between its prior's bounds. */
import type { Parameter, ParameterSet } from '../../models/parameters';
import { exp, log } from '../../numerics/elementary';
import { treeLength, type Tree } from '../../trees/tree';

type SomeParameters = Pick<ParameterSet, 'list'>;

/** Ratios are taken to the share that should be the largest, since the log of a small one is vague and skewed. */
function baseOf({ start }: Parameter): number {
  let base = 0;
  for (let index = 1; index < start.length; index++) if (start[index] >= start[base]) base = index;
  return base;
}

/** The log of the factor that turns a density of values into one of points. */
export function logVolume(parameters: SomeParameters, values: Float64Array): number {
  let total = 0;
  for (const { offset, columns, domain, bounds } of parameters.list) {
    const [lower, upper] = bounds;
    for (let cell = offset; cell < offset + columns.length; cell++) total += log(values[cell] - lower);
    if (domain === 'interval') total += log((upper - values[offset]) / (upper - lower));
  }
  return total;
}

export function transform(parameters: SomeParameters, values: Float64Array): number[] {
  const point: number[] = [];
  for (const parameter of parameters.list) {
    const { offset, columns, domain, bounds } = parameter;
    if (domain === 'shares') {
      const base = offset + baseOf(parameter);
      for (let cell = offset; cell < offset + columns.length; cell++) {
        if (cell !== base) point.push(log(values[cell] / values[base]));
      }
    } else {
      const above = values[offset] - bounds[0];
      point.push(log(domain === 'interval' ? above / (bounds[1] - values[offset]) : above));
    }
  }
  return point;
}

/** The place in a point of a parameter's first coordinate. */
export function axisOf({ list }: SomeParameters, parameter: Parameter): number {
  const earlier = list.slice(0, list.indexOf(parameter));
  return earlier.reduce((axes, { domain, columns }) => axes + (domain === 'shares' ? columns.length - 1 : 1), 0);
}

/** The same point, with the log of the tree's length as one more axis. */
export function pointOf(parameters: ParameterSet, values: Float64Array, tree: Tree): number[] {
  return [...transform(parameters, values), log(treeLength(tree))];
}

export function inverseTransform(parameters: ParameterSet, point: number[]): Float64Array {
  return setFromPoint(new Float64Array(parameters.size), parameters, point);
}

/** Writes these parameters' values, and leaves the others. */
export function setFromPoint(values: Float64Array, parameters: SomeParameters, point: number[]): Float64Array {
  let axis = 0;
  for (const parameter of parameters.list) {
    const { offset, columns, domain, bounds } = parameter;
    if (domain === 'shares') {
      const base = offset + baseOf(parameter);
      const end = offset + columns.length;
      let total = 0;
      for (let cell = offset; cell < end; cell++) {
        values[cell] = cell === base ? 1 : exp(point[axis++]);
        total += values[cell];
      }
      for (let cell = offset; cell < end; cell++) values[cell] /= total;
    } else {
      const [lower, upper] = bounds;
      const ratio = exp(point[axis++]);
      values[offset] = lower + (domain === 'interval' ? ((upper - lower) * ratio) / (1 + ratio) : ratio);
    }
  }
  return values;
}
