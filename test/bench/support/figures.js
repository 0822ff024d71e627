/** Taking figures, and writing them for the table. */
import { existsSync, readFileSync } from 'node:fs';

/** Gives a function that tells the seconds since this call. */
export function stopwatch() {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

/** The same in processor time, of this process and all its threads. */
export function processorSeconds() {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
}

/** Of this process and all its threads. On Linux, getrusage would also count the parent's memory at the fork. */
export function peakBytes() {
  const status = '/proc/self/status';
  const kibibytes = existsSync(status) && /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))?.[1];
  return 1024 * Number(kibibytes || process.resourceUsage().maxRSS);
}

export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
