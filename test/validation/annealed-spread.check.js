/** The coverage of `annealed`'s standard error with more taxa, uncertain splits and estimated parameters. */
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { coverageRows } from './coverage';
import { datasetIn } from './programs';

const SIMULATION = { taxa: 14, sites: 250, treePrior: 'exponential:25', model: 'HKY{4}+F{0.3,0.2,0.2,0.3}' };

export default ({ file }) =>
  coverageRows(file ? datasetIn(file) : simulateDataset(SIMULATION).dataset, { model: 'HKY' }, 30);
