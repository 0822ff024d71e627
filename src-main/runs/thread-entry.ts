/** What a worker thread runs. */
import { parentPort } from 'node:worker_threads';
import { serveJobs } from './worker';

parentPort?.on(
  'message',
  serveJobs((message) => parentPort?.postMessage(message)),
);
