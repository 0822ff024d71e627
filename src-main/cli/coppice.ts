#!/usr/bin/env node
/** The command line's entry. It starts a run's workers before it loads anything else, so that all get ready at once. */
import { parseArgs } from 'node:util';
import { startWorkers, stopWorkers } from './workers';

const args = process.argv.slice(2);
if (args[0] === 'run' || args[0] === 'resume') {
  const { values } = parseArgs({ args, strict: false, options: { workers: { type: 'string' } } });
  const workers = values.workers === undefined ? undefined : Number(values.workers);
  // The real parser reports a bad value.
  if (workers === undefined || (Number.isInteger(workers) && workers > 0 && workers <= 64)) startWorkers(workers);
}

const { main } = await import('./program');
process.exitCode = await main(args);
await stopWorkers();
