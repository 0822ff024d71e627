/** LG+G4 against MrBayes. */
import { compareWithMrBayes } from './mrbayes';
import { simulatedAlignment } from './programs';

const simulation = { taxa: 8, sites: 60, treePrior: 'exponential:12', model: 'LG+G4{0.8}', seed: 2 };

export default ({ folder, file }) =>
  compareWithMrBayes(folder, file ?? simulatedAlignment(folder, simulation), { model: 'LG+G4' }, 60_000);
