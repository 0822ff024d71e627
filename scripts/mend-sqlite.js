// Makes SQLite work on this Node, without building anything else.
import { mendSqlite, nodeNeedsMend } from './setup/sqlite.js';
import { runScript } from './setup/system.js';

if (nodeNeedsMend()) await runScript(mendSqlite);
