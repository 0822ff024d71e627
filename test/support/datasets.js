import { readFile } from '../../src-shared/data/read-file';
import { drawTree, evolve } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';

/** An alignment of taxa t0, t1, … from its rows. */
export function alignmentOf(rows, dataType = 'dna') {
  const text = rows.map((row, taxon) => `>t${taxon}\n${row}\n`).join('');
  return readFile(new TextEncoder().encode(text), 'rows.fasta', { dataType }).dataset;
}

export function traitsOf(rows) {
  const traits = Array.from(rows[0], (_, trait) => `x${trait}`);
  const values = Float64Array.from(rows.flatMap((row) => [...row]));
  return {
    dataType: 'continuous',
    taxa: rows.map((_, taxon) => `t${taxon}`),
    sites: traits.length,
    charsets: [],
    traits,
    values,
  };
}

/** A dataset evolved along a tree; `noise` is the share of cells replaced by one of the `symbols`. */
export function evolved(tree, model, sites, random, { noise = 0, symbols = '' } = {}) {
  const { dataType, states, rows } = evolve(tree, model, sites, random);
  if (dataType === 'continuous') return traitsOf(rows);
  const cell = (state) => (random.uniform() < noise ? symbols[random.integer(symbols.length)] : states[state]);
  return alignmentOf(
    rows.map((row) => Array.from(row, cell).join('')),
    dataType,
  );
}

export function simulated({ taxa, sites, model, treePrior = 'exponential:10', seed = 1, ...options }) {
  const random = new Random(seed);
  const tree = drawTree(treePrior, taxa, random);
  return { tree, dataset: evolved(tree, model, sites, random, options) };
}
