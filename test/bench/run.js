/** `npm run bench [NAME…]`: runs benchmarks one after another, and prints one Markdown table of their results. */
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { callApart } from './support/apart';

const SUFFIX = '.bench.js';

const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named “${unknown}”. Choose from ${known.join(', ')}.`);
  process.exit(2);
}

const lineOf = (cells) => `| ${cells.map((cell) => cell.replace(/\s+/g, ' ').replaceAll('|', '\\|')).join(' | ')} |`;
const lines = [lineOf(['Benchmark', 'What', 'Target', 'Measured']), lineOf(['---', '---', '---', '---'])];

for (const name of named.length > 0 ? named : known) {
  const start = performance.now();
  console.error(`Running ${name}…`);
  const rows = await callApart(new URL(name + SUFFIX, import.meta.url)).catch((error) => {
    process.exitCode = 1;
    return [{ what: 'The whole benchmark', target: '', measured: `failed: ${error.message}` }];
  });
  // Shown as they come too, so that an interruption loses nothing.
  for (const { what, measured } of rows) console.error(`  ${what}: ${measured}`);
  console.error(`  (${Math.round((performance.now() - start) / 1000)} s)`);
  lines.push(...rows.map(({ what, target, measured }) => lineOf([name, what, target, measured])));
}

const hardware = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${lines.join('\n')}\n\nMeasured on ${hardware}; ${type()} ${process.arch}, Node ${process.version}.`);
