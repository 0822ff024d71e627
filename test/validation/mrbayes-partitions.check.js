/** Codon positions, each with its own model and rate, against MrBayes. */
import { range } from 'd3-array';
import { drawTree, evolve } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';
import { compareWithMrBayes } from './mrbayes';
import { writeText } from './programs';

const [TAXA, CODONS] = [10, 70];
const POSITIONS = [
  { name: 'first', model: 'HKY+G4', truth: 'HKY{3}+F{0.3,0.2,0.3,0.2}+G4{0.7}', rate: 0.7 },
  { name: 'second', model: 'K2P+I', truth: 'K2P{2}+I{0.4}', rate: 0.3 },
  { name: 'third', model: 'GTR', truth: 'GTR{1,6,1.5,0.5,8}+F{0.35,0.3,0.1,0.25}', rate: 2 },
];

function simulatedGene(folder) {
  const random = new Random(3);
  const tree = drawTree('exponential:15', TAXA, random);
  const positions = POSITIONS.map(({ truth, rate }) =>
    evolve({ ...tree, length: tree.length.map((length) => length * rate) }, truth, CODONS, random),
  );
  const sequence = (tip) =>
    range(CODONS).flatMap((codon) => positions.map(({ states, rows }) => states[rows[tip][codon]]));
  return writeText(
    folder,
    'data.fasta',
    range(TAXA)
      .map((tip) => `>taxon${tip}\n${sequence(tip).join('')}\n`)
      .join(''),
  );
}

export default ({ folder, file }) => {
  const partitions = POSITIONS.map(({ name, model }, index) => ({ name, model, sites: `${index + 1}-.\\3` }));
  return compareWithMrBayes(folder, file ?? simulatedGene(folder), { partitions }, 400_000);
};
