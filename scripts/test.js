// `npm test [-- --require-desktop --long] [Vitest's arguments]`: installs, builds and runs the tests.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from './setup/build.js';
import { findElectron, hasDisplay, provideElectron } from './setup/electron.js';
import { installPackages } from './setup/packages.js';
import { electronNeedsMend, mendSqlite, nodeNeedsMend } from './setup/sqlite.js';
import { isOnPath, ROOT, runScript, SetupError } from './setup/system.js';

const REQUIRE_DESKTOP = '--require-desktop';
const LONG = '--long';

/** Why the window cannot be tested on this machine, or null if it can. */
function desktopObstacle() {
  try {
    provideElectron();
  } catch (error) {
    if (error instanceof SetupError) return error.message;
    throw error;
  }
  return hasDisplay() || isOnPath('Xvfb') ? null : 'There is no display. On Debian:\n\n    sudo apt-get install xvfb';
}

await runScript(async () => {
  const args = process.argv.slice(2);
  // Taken now, because building sets NODE_ENV to production.
  const env = { ...process.env };
  if (args.includes(LONG)) env.COPPICE_LONG_TESTS = '1';
  installPackages();
  const obstacle = desktopObstacle();
  if (obstacle && args.includes(REQUIRE_DESKTOP)) throw new SetupError(obstacle);
  if (nodeNeedsMend() || (!obstacle && electronNeedsMend(findElectron()))) await mendSqlite();
  await build();

  const projects = obstacle ? ['--project=!desktop'] : [];
  const vitest = [join(ROOT, 'node_modules', 'vitest', 'vitest.mjs'), 'run', ...projects];
  const filters = args.filter((argument) => argument !== REQUIRE_DESKTOP && argument !== LONG);
  process.exitCode = spawnSync(process.execPath, [...vitest, ...filters], { env, stdio: 'inherit' }).status ?? 1;
  if (obstacle) {
    const rule = '!'.repeat(80);
    console.warn(`${rule}\nTHE DESKTOP TESTS WERE SKIPPED: nothing above tested the window.\n\n${obstacle}\n${rule}`);
  }
});
