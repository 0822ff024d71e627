/** The one pool of a command. */
import { thisMachine } from '../runs/machine';
import { Pool } from '../runs/pool';
import { threadSpawner } from '../runs/threads';

export const MOST_WORKERS = 1024;

let pool: Pool | undefined;
let log: ((line: string) => void) | undefined;

export function workerPool(workers?: number): Pool {
  // Every chunk of the bundle lies in one folder, with the worker's entry.
  const spawn = threadSpawner(new URL('./worker.js', import.meta.url));
  return (pool ??= new Pool(spawn, thisMachine(workers).workers, (line) => log?.(line)));
}

export function reportWorkerDeaths(report: (line: string) => void): void {
  log = report;
}

export async function stopWorkers(): Promise<void> {
  await pool?.close();
}
