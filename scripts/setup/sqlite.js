// The addon that better-sqlite3 ships needs Node-API 10 (Node 22.14, and not Electron 33) and, on Linux, glibc 2.34.
// Elsewhere these scripts compile one for Node-API 8, which src-main/store/sqlite.ts loads only if the shipped one fails.
// It must not be built as NAPI_EXPERIMENTAL: Node then frees its objects inside garbage collection, and can abort.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { missingBuildTools } from './compiler.js';
import { withProgress } from './progress.js';
import { CACHE, inScratchFolder, npmInBackground, readJson, SetupError } from './system.js';

/** Within better-sqlite3's folder. src-main/store/sqlite.ts looks there. */
export const COMPILED_ADDON = 'compiled/better_sqlite3.node';

const SHIPPED_NODE_API = 10;
const COMPILED_NODE_API = 8;
/** The package's own -O3 takes three times as long to compile. */
const QUICK_TO_COMPILE = '-O1';
const STRING_REFERENCES = new URL('string-references.h', import.meta.url);
const WITHOUT_COMPILING =
  'Nothing needs compiling with Node 22.14 or later and the official Electron, on Windows, macOS or glibc 2.34 or later.';

const load = createRequire(import.meta.url);

/** Where Coppice is itself installed as a package, npm puts this one beside it. */
const sqliteFolder = () => dirname(load.resolve('better-sqlite3/package.json'));

const shippedAddon = () => load(join(sqliteFolder(), 'lib', 'binding.js')).getPrebuildPath();

/** In a process of its own, so that a bad addon is a message here and not a crash later. Null if it works. */
function faultOf(addon) {
  const query = 'new (require("./"))(":memory:", { nativeBinding: process.argv[1] }).prepare("select 1").get()';
  const options = { cwd: sqliteFolder(), encoding: 'utf8' };
  const { status, signal, stderr } = spawnSync(process.execPath, ['-e', query, addon], options);
  return status === 0 ? null : (stderr.match(/^\w*Error.*/m)?.[0] ?? `It ended with ${signal ?? status}.`);
}

export function nodeNeedsMend() {
  const addon = shippedAddon();
  return Number(process.versions.napi) < SHIPPED_NODE_API || !addon || faultOf(addon) !== null;
}

/** The official Electron is new enough, so only the system's libraries can be too old. */
export function electronNeedsMend({ official }) {
  const addon = shippedAddon();
  if (!official || !addon) return true;
  return process.platform === 'linux' && /not found/.test(spawnSync('ldd', [addon]).output?.join() ?? '');
}

function replaceIn(file, text, replacement) {
  const source = readFileSync(file, 'utf8');
  if (!source.includes(text)) throw new Error(`${file} no longer holds "${text}", so it cannot be adapted.`);
  writeFileSync(file, source.replace(text, replacement));
}

function copyAdaptedSource(copy) {
  const folder = sqliteFolder();
  const headers = dirname(createRequire(join(folder, 'package.json')).resolve('node-addon-api'));
  cpSync(folder, copy, { recursive: true, dereference: true });
  cpSync(headers, join(copy, 'node_modules', 'node-addon-api'), { recursive: true, dereference: true });
  copyFileSync(STRING_REFERENCES, join(copy, 'src', 'string-references.h'));
  replaceIn(join(copy, 'binding.gyp'), `NAPI_VERSION=${SHIPPED_NODE_API}`, `NAPI_VERSION=${COMPILED_NODE_API}`);
  const include = '#include <napi.h>';
  replaceIn(join(copy, 'src', 'better_sqlite3.cpp'), include, `#include "string-references.h"\n${include}`);
}

async function compile(destination) {
  const missing = missingBuildTools();
  if (missing) throw new SetupError(`SQLite has to be compiled for this runtime. ${missing}\n${WITHOUT_COMPILING}`);
  console.error('SQLite has to be compiled for this runtime. It takes a few minutes, once.');
  await inScratchFolder(async (scratch) => {
    const copy = join(scratch, 'better-sqlite3');
    copyAdaptedSource(copy);
    try {
      const options = { cwd: copy, env: { CFLAGS: QUICK_TO_COMPILE, ...process.env, JOBS: 'max' } };
      await withProgress('Compiling SQLite', () => npmInBackground(['run', 'build-release'], options));
    } catch (error) {
      throw new SetupError(`${error.message}\n\nSQLite could not be compiled.\n${WITHOUT_COMPILING}`);
    }
    const addon = join(copy, 'build', 'Release', 'better_sqlite3.node');
    const fault = faultOf(addon);
    if (fault) throw new SetupError(`SQLite was compiled, but does not load. ${fault}\n${WITHOUT_COMPILING}`);
    renameSync(addon, destination);
  });
}

/** Named after all that goes into it, so that a change to any of that compiles afresh. */
function cachedAddon() {
  const { version } = readJson(join(sqliteFolder(), 'package.json'));
  const recipe = createHash('sha256').update(readFileSync(STRING_REFERENCES)).digest('hex').slice(0, 8);
  return join(
    CACHE,
    `better-sqlite3-${version}-napi${COMPILED_NODE_API}-${recipe}-${process.platform}-${process.arch}.node`,
  );
}

export async function mendSqlite() {
  const cached = cachedAddon();
  const installed = join(sqliteFolder(), COMPILED_ADDON);
  // A home folder may be shared with a machine whose libraries are newer.
  if (!existsSync(cached) || faultOf(cached)) await compile(cached);
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(cached))) return;
  // Renamed into place: overwriting an addon that a running process has mapped would crash that process.
  mkdirSync(dirname(installed), { recursive: true });
  copyFileSync(cached, `${installed}.new`);
  renameSync(`${installed}.new`, installed);
}
