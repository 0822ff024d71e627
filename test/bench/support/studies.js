/** The published studies, each with the model that its users would choose. */
import { partitionsFromCharsets } from '../../../src-shared/settings/partitions';
import { datasetIn, studyFile } from './setting';

const STUDIES = {
  cynmix: { file: 'cynmix.nex', model: 'GTR+I+G4', isPartitioned: true },
  wolfsnakes: { file: 'wolfsnakes.nex', model: 'GTR+G4', isPartitioned: true },
  'fossil-fishes': { file: 'fossil-fishes.nex' },
  ovomucoids: { file: 'ovomucoids.nex', model: 'WAG+G4' },
  bees: { file: 'bees.nex', model: 'GTR+G4', isPartitioned: true },
  braconids: { file: 'braconids.nex', model: 'GTR+I+G4', isPartitioned: true },
  maples: { file: 'maples.phy', model: 'GTR+G4' },
  rbcL500: { file: 'rbcL500.phy', model: 'GTR+G4' },
};

/** As `timedRun` takes them. */
export function commandOf(name) {
  const { file, model, isPartitioned } = STUDIES[name];
  return { file: studyFile(file), options: { model: model ?? [], partitions: isPartitioned ? 'charsets' : [] } };
}

/** As `prepareAnalysis` takes them. */
export function studyOf(name) {
  const { file, model, isPartitioned } = STUDIES[name];
  const dataset = datasetIn(studyFile(file));
  return { dataset, request: { model, partitions: isPartitioned ? partitionsFromCharsets(dataset) : [] } };
}
