/** Mk for variable characters against MrBayes, on a matrix that mixes every kind of character. */
import { KINDS, simulatedMorphology } from './morphology';
import { compareWithMrBayes } from './mrbayes';
import { writeText } from './programs';

export default ({ folder, file }) => {
  const data = file ?? writeText(folder, 'data.nex', simulatedMorphology(Object.values(KINDS), 6));
  return compareWithMrBayes(folder, data, { model: 'Mk+ASC+G4' }, 200_000);
};
