/** Simulated morphology, with the awkward kinds of character that real matrices hold. */
import { range } from 'd3-array';
import { drawTree, evolve } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';

const TAXA = 10;
/** Mk with three or four states is a nucleotide model with equal rates and that many bases. */
const MODELS = { 2: 'Mk+ASC', 3: 'F81+F{0.333333,0.333333,0.333333,1e-12}+ASC', 4: 'JC+ASC' };

const inOneCell = (change) => (cells, random) => {
  const tip = random.integer(TAXA);
  return cells.with(tip, change(cells[tip]));
};

/** `states` are the symbols that a kind's characters are written in; `spoil` changes one character's cells. */
export const KINDS = {
  'two states': { states: '01' },
  'three states': { states: '012' },
  'four states': { states: '0123' },
  'states 0 and 2': { states: '02' },
  'states 0, 2 and 3': { states: '023' },
  'missing values and gaps': {
    states: '012',
    spoil: (cells, random) => cells.map((cell) => (random.uniform() < 0.2 ? '?-'[random.integer(2)] : cell)),
  },
  polymorphisms: { states: '012', spoil: inOneCell((cell) => (cell === '2' ? '(12)' : '(01)')) },
  'a state seen only in an ambiguity': { states: '01', spoil: inOneCell((cell) => `{${cell}2}`) },
  'constant characters': {
    states: '01',
    spoil: (cells, random) => (random.uniform() < 0.3 ? cells.map(() => cells[0]) : cells),
  },
  'constant but for a polymorphism': {
    states: '01',
    spoil: (cells, random) => (random.uniform() < 0.3 ? cells.map(() => cells[0]).with(0, '(01)') : cells),
  },
};

/** A NEXUS file with `count` characters of each of the kinds. */
export function simulatedMorphology(kinds, count) {
  const random = new Random(4);
  const tree = drawTree('exponential:8', TAXA, random);
  const characters = kinds.flatMap(({ states, spoil = (cells) => cells }) => {
    const { rows } = evolve(tree, MODELS[states.length], count, random);
    return range(count).map((site) =>
      spoil(
        rows.map((row) => states[row[site]]),
        random,
      ),
    );
  });
  const lines = range(TAXA).map((tip) => `taxon${tip} ${characters.map((cells) => cells[tip]).join('')}`);
  return `#NEXUS
begin data;
dimensions ntax=${TAXA} nchar=${characters.length};
format datatype=standard symbols="0123" missing=? gap=-;
matrix
${lines.join('\n')}
;
end;
`;
}
