// Installs the locked packages where they are missing or out of date.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, readJson, ROOT } from './system.js';

function installedAsLocked() {
  const record = join(ROOT, 'node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(join(ROOT, 'package-lock.json')).packages).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

export function installPackages() {
  if (installedAsLocked()) return;
  console.log('Installing packages…');
  // `npm ci` would start afresh, which is slow where a pull changed a package or two.
  const command = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  // No package needs its install script, and the warnings are only about engines that these scripts make up for.
  npm([...command, '--include=dev', '--ignore-scripts', '--loglevel=error']);
}
