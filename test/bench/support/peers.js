/** Starting other programs, and making sure that none outlives its benchmark. */
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Absent } from './setting';

const running = new Set();
process.on('exit', () => running.forEach((kill) => kill()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

/** The path of a program, which the variable `override` may name instead. */
export function findProgram(usual, override) {
  const name = process.env[override] || usual;
  const folders = name.includes('/') ? ['.'] : process.env.PATH.split(delimiter);
  const path = folders.map((folder) => resolve(folder, name)).find(existsSync);
  if (!path) throw new Absent(`${name} is not installed`);
  return path;
}

/** In a process group of its own, since a launcher script leaves its program running when it is killed alone. */
export function startPeer(program, args, folder) {
  const child = spawn(program, args.map(String), { cwd: folder, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const kill = () => process.kill(-child.pid, 'SIGKILL');
  running.add(kill);
  child.on('exit', () => running.delete(kill));
  const ended = new Promise((done, fail) => child.on('error', fail).on('close', () => done(output)));
  return {
    ended,
    requireRunning() {
      if (!running.has(kill)) throw new Error(`${program} stopped early: ${output.slice(-400)}`);
    },
    stop() {
      if (running.has(kill)) kill();
      return ended;
    },
  };
}

/** Lets peers that would never finish run for a time, and gives what each printed. */
export async function runFor(seconds, peers) {
  const timer = new AbortController();
  try {
    await Promise.race([sleep(1000 * seconds, null, { signal: timer.signal }), ...peers.map(({ ended }) => ended)]);
    for (const peer of peers) peer.requireRunning();
  } finally {
    timer.abort();
    await Promise.all(peers.map((peer) => peer.stop()));
  }
  return Promise.all(peers.map(({ ended }) => ended));
}
