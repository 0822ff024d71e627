/**
 * Keeps two programs from owning one project. The project cannot itself be locked, since workers open it too, so
 * SQLite locks an empty file beside it. The system lifts that lock when the process dies, so none is ever stale.
 */
import { closeSync, openSync, rmSync, statSync } from 'node:fs';
import { InputError } from '../../src-shared/errors';
import { errorCode, explainFault } from './faults';
import { loadSqlite, retain } from './sqlite';

/** Tells one file from another that later takes its name. Undefined where there is no file. */
export function fileIdentity(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** Gives the function that unlocks it. */
export function lockProject(path: string): () => void {
  const Sqlite = loadSqlite();
  const file = `${path}-lock`;
  const openElsewhere = () =>
    new InputError(`${path} is already open in another Coppice window or command. Close it there first.`);
  let lock: InstanceType<typeof Sqlite> | undefined;
  try {
    // Closing any descriptor of a file drops the process's POSIX locks on it, so an existing one is left alone.
    if (fileIdentity(file) === undefined) closeSync(openSync(file, 'a'));
    const identity = fileIdentity(file);
    lock = retain(new Sqlite(file, { timeout: 0 }));
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    // The last owner may have removed the file just as we opened it.
    if (fileIdentity(file) !== identity) throw openElsewhere();
  } catch (error) {
    lock?.close();
    throw errorCode(error) === 'SQLITE_BUSY' ? openElsewhere() : explainFault(error, path);
  }
  return () => {
    // Removing it while it is held lets no one lock a file that is about to go; Windows allows only the other order.
    if (process.platform === 'win32') lock.close();
    try {
      rmSync(file, { force: true });
    } catch {
      // An unlocked file that is left behind does no harm.
    }
    lock.close();
  };
}
