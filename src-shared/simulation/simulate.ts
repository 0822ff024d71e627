/** Makes a dataset whose true tree is known: a tree from a prior, and characters evolved along it. */
import { alphabetOf } from '../data/alphabets';
import type { Dataset } from '../data/dataset';
import { InputError } from '../errors';
import { drawTree, evolve, type Characters } from '../models/simulate';
import { sin, square } from '../numerics/elementary';
import { Random } from '../numerics/random';
import { checkMatrixSize } from '../text/limits';
import { durationsOf } from '../trees/dated-tree';
import type { Tree } from '../trees/tree';
import { drawDated } from './dated';
import { simulationRequestSchema, type SimulationRequest } from './request';

export { simulationRequestSchema, type SimulationRequest } from './request';

/** Every node's row is held at once, as doubles for traits. */
const MOST_CELLS = 25_000_000;

export interface Simulation {
  dataset: Dataset;
  /** In substitutions. */
  tree: Tree;
  /** The same in units of time, if it is dated. */
  timeTree?: Tree;
}

export function simulateDataset(request: SimulationRequest): Simulation {
  const parsed = simulationRequestSchema.safeParse(request);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`The simulation cannot use this value of ${path.join('.') || 'its request'}. ${message}.`);
  }
  const { taxa, sites, treePrior, model, frequencies, seed, clock, dateSpan } = parsed.data;
  checkMatrixSize(taxa, sites, MOST_CELLS);
  // Separate streams, so that another model or length keeps the tree.
  const random = new Random(seed, 0);
  const dated = clock !== 'none' || dateSpan > 0 ? drawDated(parsed.data, random) : null;
  const tree = dated?.tree ?? drawTree(treePrior, taxa, random);
  const characters = evolve(tree, model, sites, new Random(seed, 1));
  if (frequencies && characters.dataType !== 'continuous') {
    throw new InputError(`Gene frequencies need Brownian motion, not ${model}. Use a model such as BM{0.1}.`);
  }
  const dataset = datasetOf(characters, sites, frequencies);
  if (!dated) return { dataset, tree };
  const names = dataset.taxa.map((name, tip) => (dated.dates[tip] ? `${name}_${dated.dates[tip]}` : name));
  const timeTree = { tipCount: taxa, parent: tree.parent, length: durationsOf(dated.tree) };
  return { dataset: { ...dataset, taxa: names }, tree, timeTree };
}

export function datasetOf(characters: Characters, sites: number, frequencies = false): Dataset {
  const matrix = { taxa: numbered('taxon', characters.rows.length), sites, charsets: [] };
  const size = characters.rows.length * sites;
  if (characters.dataType !== 'continuous') {
    const cells = new Uint8Array(size);
    characters.rows.forEach((row, taxon) => cells.set(row, taxon * sites));
    return { ...matrix, ...alphabetOf(characters.dataType, characters.states), cells };
  }
  const values = new Float64Array(size);
  characters.rows.forEach((row, taxon) => values.set(frequencies ? row.map(toFrequency) : row, taxon * sites));
  return { ...matrix, dataType: 'continuous', traits: numbered(frequencies ? 'locus' : 'trait', sites), values };
}

/** The root's frequency is one half, furthest from 0 and 1, where sin² folds the Brownian value back. */
function toFrequency(value: number): number {
  return square(sin(Math.PI / 4 + value));
}

function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${stem}${String(index + 1).padStart(String(count).length, '0')}`);
}
