/** Whether Mk counts a character's states as MrBayes does: any other count changes the likelihood. */
import { mrBayesFile } from '../../src-shared/exports/mrbayes';
import { prepareAnalysis } from '../../src-shared/samplers/analysis';
import { MACHINE } from '../support/sampling';
import { KINDS, simulatedMorphology } from './morphology';
import { likelihoodRow, runMrBayes } from './mrbayes';
import { datasetIn, writeText } from './programs';

export default ({ folder }) =>
  Object.entries(KINDS).flatMap(([name, kind]) => {
    const dataset = datasetIn(writeText(folder, 'data.nex', simulatedMorphology([kind], 30)));
    return ['Mk+ASC', 'Mk'].map((model) => {
      const analysis = prepareAnalysis(dataset, { model }, MACHINE);
      runMrBayes(folder, [...mrBayesFile(analysis, dataset)].join(''), 100);
      return likelihoodRow(`${model}, ${name}`, folder, analysis);
    });
  });
