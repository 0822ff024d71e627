import { availableParallelism, totalmem } from 'node:os';
import type { Machine } from '../../src-shared/contracts/analysis';

/** This computer, within the limits of its container or batch job. */
export function thisMachine(workers?: number): Machine {
  const cores = availableParallelism();
  return {
    cores,
    workers: workers ?? cores,
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
}
