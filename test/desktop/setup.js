// Gives the desktop tests an Electron, and a virtual display where the machine has none.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasDisplay, provideElectron } from '../../scripts/setup/electron.js';
import { mendSqlite } from '../../scripts/setup/sqlite.js';

let server;

export async function setup() {
  if (!provideElectron().official) await mendSqlite();
  if (hasDisplay()) return;
  server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
}

export function teardown() {
  server?.kill();
}
