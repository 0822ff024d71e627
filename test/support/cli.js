/** Calls the built command line, as a user would. */
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const COPPICE = fileURLToPath(new URL('../../out/cli/coppice.js', import.meta.url));

/** Gives the process, and the promise of how it ended. `prefix` is a command that goes on to run its arguments. */
export function start(args, { prefix = [], ...options } = {}) {
  const [program, ...words] = [...prefix, process.execPath, COPPICE, ...args.map(String)];
  const child = spawn(program, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, ended };
}

export function coppice(args, options) {
  return start(args, options).ended;
}

/** What a command that must succeed prints with --json. */
export async function answer(args, options) {
  const { status, stdout, stderr } = await coppice([...args, '--json'], options);
  if (status !== 0) throw new Error(`coppice ${args.join(' ')} ended with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** All that a run left in its folder and that must repeat exactly, which is everything but how long it took. */
export function resultIn(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const names = readdirSync(folder);
  const samples = names.filter((name) => /^(chain|consensus)/.test(name)).map((name) => [name, read(name)]);
  return { names, summary: { ...JSON.parse(read('summary.json')), seconds: 0 }, ...Object.fromEntries(samples) };
}
