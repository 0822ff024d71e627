// The addon that better-sqlite3 ships asks for Node-API 10, and crashes Node before 22.14 and Electron 33. Those offer
// the same features as "experimental", so an addon compiled that way serves them and newer runtimes alike.
// better-sqlite3 loads an addon in its build/Release folder in place of the one it ships.
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CACHE, inScratchFolder, npm, readJson, run, SetupError } from './system.js';

const ADDON = join('build', 'Release', 'better_sqlite3.node');

export const nodeNeedsMend = () => Number(process.versions.napi) < 10;

async function compile(folder, destination) {
  console.log('Compiling SQLite for this runtime. It takes a few minutes, once.');
  await inScratchFolder((scratch) => {
    const copy = join(scratch, 'better-sqlite3');
    const headers = dirname(createRequire(join(folder, 'package.json')).resolve('node-addon-api'));
    cpSync(folder, copy, { recursive: true, dereference: true });
    cpSync(headers, join(copy, 'node_modules', 'node-addon-api'), { recursive: true, dereference: true });
    const recipe = join(copy, 'binding.gyp');
    writeFileSync(recipe, readFileSync(recipe, 'utf8').replace('NAPI_VERSION=10', 'NAPI_EXPERIMENTAL'));
    try {
      npm(['run', 'build-release'], { cwd: copy, quiet: true, env: { ...process.env, JOBS: 'max' } });
    } catch (error) {
      throw new SetupError(
        `${error.message}\n\nSQLite could not be compiled. Install Python and a C++ compiler, ` +
          'or use Node 22.14 or later with the official Electron, which need no compiling.',
      );
    }
    // In a process of its own, so that a bad addon is a message here and not a crash later.
    run(process.execPath, ['-e', 'new (require("./"))(":memory:").prepare("select 1").get()'], {
      cwd: copy,
      quiet: true,
    });
    renameSync(join(copy, ADDON), destination);
  });
}

export async function mendSqlite() {
  // Where Coppice is itself installed as a package, npm puts this one beside it.
  const manifest = createRequire(import.meta.url).resolve('better-sqlite3/package.json');
  const { version } = readJson(manifest);
  const cached = join(CACHE, `better-sqlite3-${version}-${process.platform}-${process.arch}.node`);
  const installed = join(dirname(manifest), ADDON);
  if (!existsSync(cached)) await compile(dirname(manifest), cached);
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(cached))) return;
  // Renamed into place: overwriting an addon that a running process has mapped would crash that process.
  mkdirSync(dirname(installed), { recursive: true });
  copyFileSync(cached, `${installed}.new`);
  renameSync(`${installed}.new`, installed);
}
