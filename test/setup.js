// Lets Vitest be started by itself, as editors do, without SQLite crashing an older Node.
import { mendSqlite, nodeNeedsMend } from '../scripts/setup/sqlite.js';

export async function setup() {
  if (nodeNeedsMend()) await mendSqlite();
}
