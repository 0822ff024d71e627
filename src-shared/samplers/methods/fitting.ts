/** Finds the best parameters, and the best overall scale, for a given tree. */
import { maximise } from '../../numerics/maximise';
import { freeSizes, scaled } from '../chain/moves/parameters';
import { bound, unbound } from '../learned/parameter-model';
import { logPrior, type Sample } from '../recorder';
import type { Workspace } from '../workspace';

type State = Pick<Sample, 'tree' | 'values'>;

/** Maximises the likelihood, or the posterior density on the unbounded scales, until a pass gains less than `tolerance`. */
export function fitParameters(
  workspace: Workspace,
  { tree, values }: State,
  aim: 'likelihood' | 'posterior',
  tolerance: number,
): State {
  const { model } = workspace;
  const decode = ([growth, ...point]: number[]) => ({
    tree: scaled(tree, Math.exp(growth)),
    values: bound(model.parameters, point),
  });
  const objective = (point: number[]) => {
    const state = decode(point);
    const logLikelihood = workspace.logLikelihood(state.tree, state.values);
    if (aim === 'likelihood') return logLikelihood;
    const logJacobian = point[0] * freeSizes(workspace) - unbound(model.parameters, state.values).logJacobian;
    return logLikelihood + logPrior(model, state) + logJacobian;
  };
  return decode(maximise(objective, [0, ...unbound(model.parameters, values).point], tolerance));
}
