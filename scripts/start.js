// `npm start [-- FILE…]`: installs, builds and opens the app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { build } from './setup/build.js';
import { electronArguments, hasDisplay, provideElectron } from './setup/electron.js';
import { installPackages } from './setup/packages.js';
import { mendSqlite } from './setup/sqlite.js';
import { runScript, SetupError } from './setup/system.js';

await runScript(async () => {
  // npm runs scripts in the project's root, but file arguments are meant from where the user stands.
  const cwd = process.env.INIT_CWD ?? process.cwd();
  installPackages();
  const electron = provideElectron();
  if (!hasDisplay()) {
    throw new SetupError(
      'There is no display to open the window on. Use a virtual one (xvfb-run -a npm start),\n' +
        'or the command line (npm run build, then npx coppice --help).',
    );
  }
  if (!electron.official) await mendSqlite();
  await build();
  const app = spawn(electron.executable, [...electronArguments(), ...process.argv.slice(2)], { cwd, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.kill(signal));
  const [status] = await once(app, 'exit');
  process.exitCode = status ?? 1;
});
