/** The dataset that a first start offers. It is simulated on demand, so its true tree is known. */
import type { Dataset } from '../data/dataset';
import type { Tree } from '../trees/tree';
import { simulateDataset } from './simulate';

/** This seed's tree has one very short branch, so that a first result shows both certainty and doubt. */
const REQUEST = { taxa: 12, sites: 900, treePrior: 'yule:12', model: 'HKY{4}+F{0.3,0.2,0.2,0.3}+G4{0.6}', seed: 14 };

/** Invented, and ordered so that each genus is a clade of the true tree. */
const SPECIES = [
  'Arvenna montana',
  'Brisola pallida',
  'Dorvinia gracilis',
  'Dorvinia elegans',
  'Elsavia borealis',
  'Dorvinia fusca',
  'Dorvinia obscura',
  'Brisola insularis',
  'Arvenna riparia',
  'Elsavia australis',
  'Dorvinia tenella',
  'Calmira aurata',
];

export function exampleDataset(): { name: string; notes: string; dataset: Dataset; tree: Tree } {
  const { dataset, tree } = simulateDataset(REQUEST);
  return {
    name: 'Example: twelve invented species',
    notes: `Simulated by Coppice under ${REQUEST.model}. In the true tree, each genus is a clade.`,
    dataset: { ...dataset, taxa: [...SPECIES] },
    tree,
  };
}
