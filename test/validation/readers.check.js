/** Other programs read Coppice's exports: DendroPy and ape the trees, with awkward names, and BEAST 2 the logs. */
import { join } from 'node:path';
import { tsvParse } from 'd3-dsv';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { plainNames } from '../../src-shared/trees/newick';
import { answer } from '../support/cli';
import { runProgram, writeText } from './programs';
import { writeDataset } from '../support/texts';

const AWKWARD = [
  'Homo sapiens',
  'Pan_paniscus',
  'A/duck/1 (H5N1):2',
  'Müller’s gibbon',
  '=SUM(A1)',
  '<img src=x onerror=alert(1)>',
];
/** ape cuts these characters out of a NEXUS name, however it is quoted. */
const BEYOND_APE = ["O'Brien's frog", 'clone [7], "b"; c'];
const BEAST_JARS = '/usr/share/beast2-mcmc/*:/usr/share/java/*';

const DENDROPY = `import dendropy, sys
trees = dendropy.TreeList.get(path=sys.argv[1], schema=sys.argv[2], preserve_underscores=True)
print("\\n".join(leaf.taxon.label for leaf in trees[-1].leaf_nodes()))`;
const APE = `given <- commandArgs(TRUE)
trees <- if (given[2] == "newick") ape::read.tree(given[1], keep.multi = TRUE) else ape::read.nexus(given[1], force.multi = TRUE)
writeLines(trees[[length(trees)]]$tip.label, useBytes = TRUE)`;
const READERS = {
  // Debian's own Python, which is the one that has its packages.
  DendroPy: (folder, ...file) => runProgram(folder, '/usr/bin/python3', ['-X', 'utf8', '-c', DENDROPY, ...file]),
  ape: (folder, ...file) =>
    runProgram(folder, 'env', ['LC_ALL=C.UTF-8', 'Rscript', writeText(folder, 'read.R', APE), ...file]),
};

async function runOn(folder, name, taxa) {
  const { dataset } = simulateDataset({ taxa: taxa.length, sites: 300 });
  const data = writeText(folder, `${name}.fasta`, writeDataset({ ...dataset, taxa }, 'fasta'));
  const out = join(folder, name);
  return {
    out,
    summary: await answer(['run', data, '--model', 'K2P', '--iterations', 1000, '--no-auto-stop', '--out', out]),
  };
}

function namesRow(reader, out, file, expected, note = '') {
  const found = READERS[reader](out, file, file.endsWith('.nwk') ? 'newick' : 'nexus')
    .trimEnd()
    .split('\n');
  const intact = expected.filter((name) => found.includes(name)).length;
  return {
    what: `${reader}, ${file}${note}`,
    measured: `${intact} of ${expected.length} names intact`,
    passed: intact === expected.length,
  };
}

function logRow(out, summary) {
  const printed = runProgram(out, 'java', [
    '-cp',
    BEAST_JARS,
    'beastfx.app.tools.LogAnalyser',
    '-b',
    0,
    '-oneline',
    'chain-1.log',
  ]);
  const [row] = tsvParse(printed.slice(printed.search(/^sample\t/m)));
  const [theirs, ours] = [Number(row['kappa.mean']), summary.parameters.kappa.mean];
  return {
    what: 'BEAST 2’s log analyser, κ in one chain',
    measured: `${theirs.toFixed(3)}; ${ours.toFixed(3)} in all`,
    passed: Math.abs(theirs / ours - 1) < 0.05,
  };
}

export default async ({ folder }) => {
  const all = [...AWKWARD, ...BEYOND_APE];
  const [usual, worst] = [await runOn(folder, 'usual', AWKWARD), await runOn(folder, 'worst', all)];
  const plain = join(folder, 'plain');
  for (const format of ['newick', 'nexus'])
    await answer(['export', worst.out, '--format', format, '--plain-names', '--out', plain]);
  const keepingQuotes = AWKWARD.map((name) => (name === 'Pan_paniscus' ? name : `'${name}'`));
  return [
    ...['consensus.nwk', 'consensus.tre', 'chain-1.trees'].map((file) => namesRow('DendroPy', worst.out, file, all)),
    ...['consensus.tre', 'chain-1.trees'].map((file) => namesRow('ape', usual.out, file, AWKWARD)),
    namesRow('ape', usual.out, 'consensus.nwk', keepingQuotes, ', from which it keeps the quotes'),
    ...['consensus.nwk', 'consensus.tre'].map((file) =>
      namesRow('ape', plain, file, plainNames(all), ' with plain names'),
    ),
    logRow(usual.out, usual.summary),
  ];
};
