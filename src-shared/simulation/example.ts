/** The datasets that a first start offers. They are simulated on demand, so their true trees are known. */
import type { Dataset } from '../data/dataset';
import { joinDatasets } from '../data/join';
import { evolve } from '../models/simulate';
import { Random } from '../numerics/random';
import type { Tree } from '../trees/tree';
import type { ExampleKind } from './example-kinds';
import { datasetOf, simulateDataset, type Simulation } from './simulate';

/** Its charsets, if it has any, are its partitions. */
export interface Example extends Simulation {
  name: string;
  notes: string;
}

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

/** Rates are relative to the tree's own lengths. */
const GENES = [
  { name: 'mitochondrial', sites: 600, rate: 2, model: 'HKY{10}+F{0.33,0.3,0.12,0.25}+G4{0.4}' },
  { name: 'intron', sites: 450, rate: 1, model: 'HKY{3}+F{0.3,0.18,0.2,0.32}+G4{2}' },
  { name: 'exon', sites: 750, rate: 0.3, model: 'HKY{4}+F{0.23,0.27,0.28,0.22}+G4{0.7}' },
];

const VIRUS = { taxa: 16, sites: 1500, model: 'HKY{6}+G4{0.8}', dateSpan: 20, clockRate: 0.003, popSize: 8, seed: 3 };
const PLACES = ['Coast', 'Delta', 'Hills', 'Lakes'];

const OF_GENERA = 'In the true tree, each genus is a clade.';

function single(): Example {
  const { dataset, tree } = simulateDataset(REQUEST);
  return {
    name: 'Example: twelve invented species',
    notes: `Simulated by Coppice under ${REQUEST.model}. ${OF_GENERA}`,
    dataset: { ...dataset, taxa: [...SPECIES] },
    tree,
  };
}

function geneAlong(tree: Tree, { sites, rate, model }: (typeof GENES)[number], random: Random): Dataset {
  const scaled = { ...tree, length: tree.length.map((length) => rate * length) };
  return { ...datasetOf(evolve(scaled, model, sites, random), sites), taxa: [...SPECIES] };
}

function partitioned(): Example {
  const { tree } = single();
  const random = new Random(REQUEST.seed, 2);
  const genes = GENES.map((gene) => ({ name: gene.name, dataset: geneAlong(tree, gene, random) }));
  const rates = GENES.map(({ rate }) => rate).join(', ');
  return {
    name: 'Example: three genes',
    notes: `Simulated by Coppice. Each gene has its own model, and their relative rates are ${rates}. ${OF_GENERA}`,
    dataset: joinDatasets(genes).dataset,
    tree,
  };
}

function dated(): Example {
  const { dataset, ...trees } = simulateDataset(VIRUS);
  const taxa = dataset.taxa.map((name, tip) => name.replace(/^taxon/, `${PLACES[tip % PLACES.length]}-`));
  const instructions = { excludeTaxa: [], outgroup: [], excludeSites: '', ordered: '', datesInNames: '_:-1' };
  return {
    name: 'Example: a dated virus',
    notes:
      `Simulated by Coppice with a strict clock of ${VIRUS.clockRate} substitutions per site and year, and a ` +
      `population size of ${VIRUS.popSize}. Each name ends in its date.`,
    dataset: { ...dataset, taxa, instructions },
    ...trees,
  };
}

export const exampleDataset = (kind: ExampleKind = 'single'): Example => ({ single, partitioned, dated })[kind]();
