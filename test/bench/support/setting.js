/** What benchmarks take from their surroundings: variables, the standard data sets, and scratch space. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { readFile } from '../../../src-shared/data/read-file';

/** A peer or a file that this machine lacks. It is told in the row, and is no failure. */
export class Absent extends Error {}

/** What `measure` says, or why it cannot be measured here. */
export async function unlessAbsent(measure) {
  try {
    return await measure();
  } catch (error) {
    if (error instanceof Absent) return `not measured: ${error.message}`;
    throw error;
  }
}

export async function row(what, target, measure) {
  return { what, target, measured: await unlessAbsent(measure) };
}

const variable = (name) => process.env[`COPPICE_BENCH_${name}`] || null;

export const isOn = (name) => ![null, '0'].includes(variable(name));

export function numberSetting(name, usual) {
  const value = Number(variable(name) ?? usual);
  if (!(value > 0)) throw new Error(`COPPICE_BENCH_${name} must be a positive number, such as ${usual}.`);
  return value;
}

/** Those of a benchmark's cases that COPPICE_BENCH_CASES lists; all of them if it lists none. */
export function chosenCases(cases) {
  const names = variable('CASES')?.split(',') ?? [];
  const chosen = cases.filter(({ name }) => names.includes(name));
  return chosen.length > 0 ? chosen : cases;
}

export function standardFile(path) {
  const folder = variable('DATA');
  if (!folder) throw new Absent(`set COPPICE_BENCH_DATA to a folder that holds ${path}`);
  const file = resolve(folder, path);
  if (!existsSync(file)) throw new Absent(`COPPICE_BENCH_DATA holds no ${path}`);
  return file;
}

export const alignmentFile = (name) => standardFile(`data/${name}.fasta`);
export const studyFile = (name) => standardFile(`data/studies/${name}`);
export const referenceSplits = (name) =>
  JSON.parse(readFileSync(standardFile(`reference/${name}.splits.json`), 'utf8'));
export const datasetIn = (file) => readFile(readFileSync(file), file).dataset;

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
