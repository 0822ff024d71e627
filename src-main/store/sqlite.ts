/** Loads SQLite's addon on first use, and only where it can work: an addon that is too new crashes the process. */
import type Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What better-sqlite3's prebuilt addon asks for. Node has it from 22.14. */
const PREBUILT_NODE_API = 10;

export class SqliteUnavailableError extends Error {
  override readonly name = 'SqliteUnavailableError';
}

/** better-sqlite3 prefers an addon compiled here, in its own folder, to the prebuilt one. */
export const COMPILED_ADDON = 'build/Release/better_sqlite3.node';

const load = createRequire(import.meta.url);

export const sqliteFolder = (): string => dirname(load.resolve('better-sqlite3/package.json'));

export const needsCompiledAddon = (nodeApi = Number(process.versions.napi)): boolean => nodeApi < PREBUILT_NODE_API;

let loaded: typeof Database | undefined;

export function loadSqlite(): typeof Database {
  if (loaded) return loaded;
  requireUsableAddon(sqliteFolder());
  return (loaded = load('better-sqlite3') as typeof Database);
}

const MOST_RETAINED = 4000;
let retained: object[] = [];

/**
 * Pass every database and statement through this. The addon compiled for an older Node frees its objects during garbage
 * collection, and Node aborts if that happens just as SQLite throws an error. Letting go of them only in rare, large
 * batches takes them out of all but a few collections.
 */
export function retain<T extends object>(object: T): T {
  if (retained.push(object) > MOST_RETAINED) retained = [];
  return object;
}

export function requireUsableAddon(moduleFolder: string, nodeApi?: number): void {
  if (!needsCompiledAddon(nodeApi) || existsSync(join(moduleFolder, COMPILED_ADDON))) return;
  // An installed command line has no build script, only the one that mends SQLite.
  const script = fileURLToPath(import.meta.url).replace(/out[\\/]cli[\\/][^\\/]+$/, join('scripts', 'mend-sqlite.js'));
  const mend = script.endsWith('mend-sqlite.js') ? `node "${script}"` : 'npm run build';
  throw new SqliteUnavailableError(
    `Projects cannot be opened: the SQLite addon in ${moduleFolder} is too new for Node ${process.versions.node}. ` +
      `Use Node 22.14 or later, or compile the addon for this Node with: ${mend}`,
  );
}
