/** The time and memory that judging and summarising a run take. */
import { Random } from '../../src-shared/numerics/random';
import { assessRun } from '../../src-shared/summary/assess';
import { summariseRun } from '../../src-shared/summary/summarise';
import { chainBlocks, randomTree, summaryInput } from '../support/samples';

const COLUMNS = ['logPosterior', 'logLikelihood', 'logPrior', 'treeLength', 'kappa', 'alpha'];

/** Trees that differ from one tree by a few exchanges of neighbouring tips, made afresh on each pass. */
function syntheticRun(tipCount, samples, exchanges, streamed) {
  const base = randomTree(tipCount, new Random(1));
  function* blocks() {
    for (let chain = 0; chain < 4; chain++) {
      const random = new Random(2, chain);
      const draw = () => {
        const parent = base.parent.slice();
        for (let exchange = 0; exchange < exchanges; exchange++) {
          const tip = random.integer(tipCount - 1);
          [parent[tip], parent[tip + 1]] = [parent[tip + 1], parent[tip]];
        }
        const scale = 0.5 + random.uniform();
        const tree = { tipCount, parent, length: base.length.map((length) => length * scale) };
        return { tree, values: COLUMNS.map(() => random.normal()) };
      };
      for (let first = 0; first < samples / 4; first += 250) {
        const [block] = chainBlocks(chain, 250, draw);
        yield { ...block, iterations: block.iterations.map((iteration) => first + iteration) };
      }
    }
  }
  const input = summaryInput(streamed ? [blocks().next().value] : [...blocks()], { analysis: { columns: COLUMNS } });
  return streamed ? { ...input, blocks } : input;
}

function seconds(work) {
  const start = performance.now();
  work();
  return `${((performance.now() - start) / 1000).toFixed(3)} s`;
}

export default async function () {
  const usual = syntheticRun(40, 40_000, 1, false);
  assessRun(usual);
  return [
    { what: 'Assess 40,000 trees of 40 taxa', target: '0.1 s', measured: seconds(() => assessRun(usual)) },
    { what: 'Summarise 40,000 trees of 40 taxa', target: '0.2 s', measured: seconds(() => summariseRun(usual)) },
  ];
}
