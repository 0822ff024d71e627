/** Runs the built command line, and reads the samples that it stores. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProject } from '../../../src-main/store/project';
import { simulateDataset } from '../../../src-shared/simulation/simulate';
import { isKept } from '../../../src-shared/summary/input';
import { COPPICE, start } from '../../support/cli';
import { stopwatch } from './figures';
import { Absent } from './setting';
import { writeDataset } from '../../support/texts';

const REPORT_MEMORY = `--import=${new URL('report-memory.js', import.meta.url)}`;

/**
 * `options` are flags in camel case. True stands for a flag without a value, and a list repeats its flag.
 * Gives the process and its ending.
 */
export function startRun(file, options) {
  if (!existsSync(COPPICE)) throw new Absent('the command line is not built; run npm run build');
  const flags = Object.entries(options).flatMap(([name, values]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [values].flat().flatMap((value) => (value === true ? [flag] : [flag, value]));
  });
  return start(['run', file, ...flags, '--json'], { env: { ...process.env, NODE_OPTIONS: REPORT_MEMORY } });
}

/** The summary, the wall time of the whole command and its peak memory. */
export async function timedRun(file, options) {
  const elapsed = stopwatch();
  const { status, signal, stdout, stderr } = await startRun(file, options).ended;
  const seconds = elapsed();
  if (status !== 0) throw new Error(`Coppice ended with ${signal ?? status}: ${stderr.slice(-400)}`);
  return { summary: JSON.parse(stdout), seconds, bytes: Number(/peak bytes: (\d+)/.exec(stderr)[1]) };
}

/**
 * Each chain's samples after warm-up and after the first `burnIn` share of the run, as `pick(block, index)` gives
 * them. They come from the project, as the exported logs are thinned. The run may still be going on.
 */
export function storedChains(out, burnIn, pick) {
  const path = join(out, 'analysis.coppice');
  if (!existsSync(path)) return [];
  return readProject(path, ({ runs, samples }) => {
    const [run] = runs.list();
    if (!run?.status) return [];
    const from = Math.max(run.status.warmUp, burnIn * run.status.iteration);
    const chains = [];
    for (const block of samples.blocks(run.id)) {
      for (let index = 0; index < block.iterations.length; index++) {
        if (isKept(run.status, from, block, index)) (chains[block.chain] ??= []).push(pick(block, index, run));
      }
    }
    return chains;
  });
}

/** DNA on an unrooted tree with a mean branch of 0.02, so that some splits stay in doubt as they do in real data. */
export const simulatedDna = (taxa, sites) =>
  simulateDataset({ taxa, sites, treePrior: 'exponential:50', model: 'HKY{4}+F{0.3,0.2,0.2,0.3}+G4{1}' }).dataset;

export function simulatedFile(folder, taxa, sites) {
  const file = join(folder, 'simulated.fasta');
  writeFileSync(file, writeDataset(simulatedDna(taxa, sites), 'fasta'));
  return file;
}
