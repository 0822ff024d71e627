/** Preloaded into the command line, whose workers are threads: prints the peak memory of them all as it exits. */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakBytes } from './figures.js';

if (isMainThread) process.on('exit', () => writeSync(2, `\npeak bytes: ${peakBytes()}\n`));
