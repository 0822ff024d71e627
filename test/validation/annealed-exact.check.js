/** The coverage of `annealed`'s standard error where the answer is known exactly. */
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { coverageRows } from './coverage';
import { exactLogMarginalLikelihood, TREE_PRIOR } from './four-taxa';

export default () => {
  const model = { model: 'JC', treePrior: TREE_PRIOR };
  const { dataset } = simulateDataset({ ...model, taxa: 4, sites: 24 });
  return coverageRows(dataset, model, 100, exactLogMarginalLikelihood(dataset));
};
