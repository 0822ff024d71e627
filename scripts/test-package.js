// `npm run test:package`: tests what users get, outside the checkout. That is the Linux archive in release/, and the
// command line as npm installs it.
import { flipFuses, FuseV1Options, FuseVersion, getCurrentFuseWire } from '@electron/fuses';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inScratchFolder, npm, readJson, ROOT, run, runScript, SetupError } from './setup/system.js';

const TESTS = ['test/desktop/journey', 'test/desktop/cluster'];
const FUSES_OFF = ['RunAsNode', 'EnableNodeOptionsEnvironmentVariable', 'EnableNodeCliInspectArguments'];
const LICENCES = ['Coppice.txt', 'better-sqlite3.txt', 'command-line.md', 'main-process.md', 'window.md'];

function findArchive() {
  const folder = join(ROOT, 'release');
  const { productName, version } = readJson(join(ROOT, 'package.json'));
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const name = names.find((each) => each.startsWith(`${productName}-${version}-`) && each.endsWith('.tar.gz'));
  if (!name) throw new SetupError('There is no Linux archive of this version. Make one with: npm run package');
  return join(folder, name);
}

async function testArchive(scratch) {
  run('tar', ['-xzf', findArchive(), '--strip-components=1'], { cwd: scratch });
  const executable = join(scratch, 'coppice');
  assert.deepEqual(readdirSync(join(scratch, 'resources', 'licences')).sort(), LICENCES);
  const fuses = await getCurrentFuseWire(executable);
  const stateOf = (name) => String.fromCharCode(fuses[FuseV1Options[name]]);
  for (const name of FUSES_OFF) assert.equal(stateOf(name), '0', `The fuse ${name} must be off.`);
  assert.equal(stateOf('OnlyLoadAppFromAsar'), '1', 'The fuse OnlyLoadAppFromAsar must be on.');

  // Playwright drives the app through the inspector, so this copy alone allows it.
  await flipFuses(executable, { version: FuseVersion.V1, [FuseV1Options.EnableNodeCliInspectArguments]: true });
  const vitest = join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
  run(process.execPath, [vitest, 'run', ...TESTS], {
    cwd: ROOT,
    env: { ...process.env, COPPICE_PACKAGED: executable },
  });
}

function testInstall(folder, source) {
  console.log(`Installing the command line from ${source}…`);
  const here = { cwd: folder, quiet: true };
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(['install', source], here);
  assert.ok(!existsSync(join(folder, 'node_modules', 'electron')), 'The command line must not bring Electron.');
  const coppice = (...args) => run(join(folder, 'node_modules', '.bin', 'coppice'), args, here);
  coppice('simulate', '--taxa', '6', '--out', 'example');
  coppice('run', 'example/data.fasta', '--model', 'JC', '--out', 'result');
  assert.ok(readJson(join(folder, 'result', 'summary.json')).converged, 'The installed command must finish a run.');
}

await runScript(async () => {
  await inScratchFolder(testArchive);
  await inScratchFolder((folder) => {
    npm(['pack', '--pack-destination', folder], { quiet: true });
    testInstall(folder, join(folder, readdirSync(folder)[0]));
  });
  await inScratchFolder((folder) => testInstall(folder, `git+${pathToFileURL(ROOT)}`));
  console.log('The archive and both ways to install the command line work.');
});
