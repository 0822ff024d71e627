/** GTR+I+G4 against MrBayes. The alignment is short, so that several splits stay uncertain. */
import { compareWithMrBayes } from './mrbayes';
import { simulatedAlignment } from './programs';

const model = 'GTR{1.5,4,0.7,1.2,6}+F{0.3,0.2,0.15,0.35}+I{0.25}+G4{0.8}';

export default ({ folder, file }) => {
  const data = file ?? simulatedAlignment(folder, { taxa: 12, sites: 250, treePrior: 'exponential:12', model });
  return compareWithMrBayes(folder, data, { model: 'GTR+I+G4' }, 400_000);
};
