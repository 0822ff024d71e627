/** A local log of what happened, for bug reports. Nothing that a user's data file holds is written to it. */
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { errorCode } from '../store/faults';

const MOST_BYTES = 500_000;

/** An `InputError` may quote the user's data, so only its kind is told. */
export function loggable(error: unknown): string {
  if (error instanceof InputError) return `InputError ${errorCode(error.cause)}`.trim();
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

export class Log {
  constructor(readonly path: string) {}

  /** Never throws: a log that cannot be written must not stop the work. A full log replaces the one before it. */
  readonly write = (line: string): void => {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      if (existsSync(this.path) && statSync(this.path).size > MOST_BYTES) renameSync(this.path, `${this.path}.old`);
      appendFileSync(this.path, `${new Date().toISOString()} ${withoutHome(line)}\n`);
    } catch {
      // Nowhere is left to tell of it.
    }
  };

  lastLines(count: number): string[] {
    const texts = [`${this.path}.old`, this.path].filter(existsSync).map((path) => readFileSync(path, 'utf8'));
    return texts.join('').split('\n').filter(Boolean).slice(-count);
  }
}

/** A home folder's name is usually its owner's. */
function withoutHome(line: string): string {
  return homedir().length > 1 ? line.replaceAll(homedir(), '~') : line;
}
