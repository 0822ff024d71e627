/** The Brownian likelihood against PHYLIP's CONTML, on the true tree and with its branch lengths. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { mean, range } from 'd3-array';
import { fixedTreeLogLikelihood } from '../../src-shared/likelihood/fixed-tree';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { childrenOf, rootOf } from '../../src-shared/trees/tree';
import { datasetIn, readText, runProgram, writeText } from './programs';

const SIZES = [
  { taxa: 5, sites: 4 },
  { taxa: 20, sites: 300 },
  { taxa: 50, sites: 11_511 },
];

/** CONTML wants a three-way root, so one of the root's branches is added to the other. */
function unrootedNewick(tree, taxa) {
  const children = childrenOf(tree);
  const text = (node, extra = 0) =>
    `${taxa[node] ?? `(${children[node].map((child) => text(child))})`}:${(tree.length[node] + extra).toFixed(14)}`;
  const [other, inner] = children[rootOf(tree)];
  return `(${children[inner].map((child) => text(child))},${text(other, tree.length[inner])});\n`;
}

/** Gives the table as Coppice reads CONTML's file, and CONTML's figure with the constant that it leaves out. */
function contml(folder, { dataset: { taxa, sites, values }, tree }, frequencies) {
  const rows = taxa.map((taxon, tip) => {
    const row = [...values.subarray(tip * sites, (tip + 1) * sites)];
    return `${taxon.padEnd(10)} ${row.map((value) => value.toFixed(10)).join(' ')}`;
  });
  const alleles = frequencies ? [new Array(sites).fill(2).join(' ')] : [];
  const file = writeText(folder, 'infile', [`${taxa.length} ${sites}`, ...alleles, ...rows, ''].join('\n'));
  writeText(folder, 'intree', unrootedNewick(tree, taxa));
  for (const name of ['outfile', 'outtree']) rmSync(join(folder, name), { force: true });
  runProgram(folder, 'phylip', ['contml'], `${frequencies ? '' : 'C\n'}U\nL\nY\n`);
  const printed = Number(/Ln Likelihood = *(\S+)/.exec(readText(folder, 'outfile'))[1]);
  return { table: datasetIn(file), theirs: printed - ((taxa.length - 1) * sites * Math.log(2 * Math.PI)) / 2 };
}

/** CONTML's transform, for two alleles: 2 tan(d / 2), where d is the arcsine's distance from that of the mean. */
function stereographic(table) {
  const { taxa, sites, values } = table;
  const angle = (frequency) => Math.asin(Math.sqrt(frequency));
  const centres = range(sites).map((site) => angle(mean(taxa, (_, tip) => values[tip * sites + site])));
  return { ...table, values: values.map((value, cell) => 2 * Math.tan((angle(value) - centres[cell % sites]) / 2)) };
}

export default ({ folder }) =>
  SIZES.flatMap((size) => {
    const simulated = simulateDataset({ ...size, model: 'BM{1}', treePrior: 'yule:100', frequencies: true });
    const [plain, projected] = [false, true].map((frequencies) => contml(folder, simulated, frequencies));
    const row = (what, table, theirs, transform) => {
      const ours = fixedTreeLogLikelihood(table, simulated.tree, 'BM{1}', transform);
      return {
        what: `${size.taxa} × ${size.sites}, ${what}`,
        measured: `${ours.toFixed(5)}, CONTML ${theirs.toFixed(5)}`,
        passed: transform ? undefined : Math.abs(ours - theirs) < 1e-3,
      };
    };
    return [
      row('no transform', plain.table, plain.theirs),
      row("CONTML's transform in both", stereographic(projected.table), projected.theirs),
      row("arcsine against CONTML's transform", projected.table, projected.theirs, 'arcsine'),
    ];
  });
