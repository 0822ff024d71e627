/** The window's log, which "Copy diagnostics" quotes. */
import { app } from 'electron';
import { join } from 'node:path';
import { Log, loggable } from '../runs/log';

export const log = new Log(join(app.getPath('userData'), 'logs', 'coppice.log'));

export function logFault(place: string, error: unknown): void {
  console.error(`Fault in ${place}:`, error);
  log.write(`Fault in ${place}: ${loggable(error)}`);
}
