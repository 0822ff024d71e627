#!/usr/bin/env node
/** The command line's entry. It starts a run's workers before it loads anything else, so that all get ready at once. */
import { parseArgs } from 'node:util';
import { chooseKernel } from '../kernel/load';
import { relaunchUnderAddressLimit } from './relaunch';
import { MOST_WORKERS, stopWorkers, workerPool } from './workers';

/** Any more are started as tasks call for them: a run of four chains has no use for all of a large server. */
const EARLY_WORKERS = 4;

await relaunchUnderAddressLimit();

const args = process.argv.slice(2);
if (args[0] === 'run' || args[0] === 'resume') {
  const { values } = parseArgs({ args, strict: false, options: { workers: { type: 'string' } } });
  const workers = values.workers === undefined ? undefined : Number(values.workers);
  // The real parser reports a bad value.
  if (workers === undefined || (Number.isInteger(workers) && workers > 0 && workers <= MOST_WORKERS)) {
    const pool = workerPool(workers);
    pool.warmUp('sampling', Math.min(EARLY_WORKERS, pool.size));
  }
}

chooseKernel(new URL('./', import.meta.url));
const { main } = await import('./program');
const status = await main(args);
process.exitCode ||= status;
await stopWorkers();
