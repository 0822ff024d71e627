/** Calling other programs, and handing them data. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFile } from '../../src-shared/data/read-file';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { writeDataset } from '../support/texts';

/** Runs a program in a folder, and gives what it printed. */
export function runProgram(folder, program, args, input = '') {
  const options = { cwd: folder, input, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { error, status, stdout, stderr } = spawnSync(program, args.map(String), options);
  if (error?.code === 'ENOENT') throw new Error(`${program} is not installed. See docs/validation.md.`);
  if (status !== 0) throw new Error(`${program} failed in ${folder}:\n${stdout.slice(-2000)}${stderr}`);
  return stdout;
}

export const readText = (folder, name) => readFileSync(join(folder, name), 'utf8');

export function writeText(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export const datasetIn = (path) => readFile(readFileSync(path), path).dataset;

/** Writes a simulated alignment, and gives its path. */
export function simulatedAlignment(folder, request) {
  return writeText(folder, 'data.fasta', writeDataset(simulateDataset(request).dataset, 'fasta'));
}
