// A worker with jobs that misbehave on request, for the pool's tests.
import { parentPort, threadId } from 'node:worker_threads';
import { serveJobs } from '../../../src-main/runs/worker';
import { InputError } from '../../../src-shared/errors';

const seen = new Set();

/** `counter` and `gate` are shared with the test. */
const jobs = {
  echo(input, context) {
    context.progress(0.5, 'Halfway');
    return input;
  },
  refuse(message) {
    throw new InputError(message);
  },
  wait(gate) {
    Atomics.wait(gate, 0, 0);
    return threadId;
  },
  die({ counter, times }) {
    if (Atomics.add(counter, 0, 1) < times) process.exit(9);
    return 'survived';
  },
  hoard() {
    for (const hoard = []; ;) hoard.push(new Array(100_000).fill(hoard));
  },
  copiesOfAnalysis: (_, { analysis }) => [analysis.taxa, seen.add(analysis).size],
};

parentPort.on(
  'message',
  serveJobs((message) => parentPort.postMessage(message), { test: async () => jobs }),
);
