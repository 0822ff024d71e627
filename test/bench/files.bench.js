// Reading large files. Each is read in a process of its own, so that the peak memory is the reader's alone.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { readFile } from '../../src-shared/data/read-file';
import { InputError } from '../../src-shared/errors';
import { drawTree } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { writeNewick } from '../../src-shared/trees/newick';
import { streamTrees } from '../../src-shared/trees/read';
import { writeDataset } from '../support/texts';

const THIS_FILE = fileURLToPath(import.meta.url);

function sequences(taxa, sites) {
  const random = new Random(1);
  const base = () => 'ACGT'.charCodeAt(random.integer(4));
  const ancestor = Buffer.from(Uint8Array.from({ length: sites }, base));
  return Array.from({ length: taxa }, () => {
    const row = Buffer.from(ancestor);
    for (let change = 0; change < sites / 50; change++) row[random.integer(sites)] = base();
    return row.toString('latin1');
  });
}

const fasta = (rows) => rows.map((row, taxon) => `>t${taxon}\n${row.replace(/.{60}/g, '$&\n')}\n`).join('');

function blocks(rows, label) {
  const starts = Array.from({ length: Math.ceil(rows[0].length / 60) }, (_, block) => 60 * block);
  return starts
    .map((at) => rows.map((row, taxon) => `${label(taxon, at)}${row.slice(at, at + 60)}\n`).join(''))
    .join('\n');
}

function measureFile(path) {
  const start = performance.now();
  let outcome = 'read';
  try {
    readFile(readFileSync(path), path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = 'refused';
  }
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1e3);
  return `${outcome} in ${((performance.now() - start) / 1000).toFixed(1)} s, ${megabytes} MB`;
}

function measureTrees() {
  const taxa = Array.from({ length: 100 }, (_, tip) => String(tip + 1));
  const random = new Random(1);
  const chunk = Array.from(
    { length: 100 },
    () => `tree t = [&R] ${writeNewick(drawTree('yule:10', 100, random), taxa)}\n`,
  ).join('');
  const start = performance.now();
  let tips = 0;
  for (const { tree } of streamTrees(['#NEXUS\nbegin trees;\n', ...Array(1000).fill(chunk)])) tips += tree.tipCount;
  return `${tips / 100} trees in ${((performance.now() - start) / 1000).toFixed(1)} s`;
}

export default async function benchmark() {
  const rows = sequences(1000, 100_000);
  const header = '#NEXUS\nbegin data; dimensions ntax=1000 nchar=100000; format datatype=dna interleave; matrix\n';
  const large = 'read in 10 s, 1000 MB';
  const cases = [
    ['FASTA, 1,000 × 100,000', large, () => fasta(rows)],
    ['the same, gzipped', large, () => gzipSync(fasta(rows), { level: 1 })],
    ['the same, interleaved NEXUS', large, () => `${header}${blocks(rows, (taxon) => `t${taxon} `)};\nend;`],
    [
      'the same, interleaved PHYLIP',
      large,
      () => `1000 100000\n${blocks(rows, (taxon, at) => (at ? '' : `t${taxon} `))}`,
    ],
    [
      '4 rows of 5,000,000 sites, each on one line',
      large,
      () =>
        sequences(4, 5e6)
          .map((row, at) => `>t${at}\n${row}\n`)
          .join(''),
    ],
    [
      'CSV, 53 × 11,511 frequencies',
      large,
      () =>
        writeDataset(simulateDataset({ taxa: 53, sites: 11_511, model: 'BM{0.1}', frequencies: true }).dataset, 'csv'),
    ],
    [
      'gzip that expands to 1 GB',
      'refused in 10 s, 1000 MB',
      () => Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(1e7, 'A')))),
    ],
  ];
  const folder = mkdtempSync(join(tmpdir(), 'coppice-bench-'));
  try {
    const results = cases.map(([what, target, content]) => {
      const path = join(folder, 'input');
      writeFileSync(path, content());
      const measured = execFileSync(process.execPath, ['--import', 'tsx', THIS_FILE, path], { encoding: 'utf8' });
      return { what, target, measured: measured.trim() };
    });
    return [
      ...results,
      { what: 'Streaming 100,000 trees of 100 taxa', target: 'a few seconds', measured: measureTrees() },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === THIS_FILE) console.log(measureFile(process.argv[2]));
