/** Each fault is injected into the real process, and the run must then go on to the result of an undisturbed one. */
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readProject } from '../../../src-main/store/project';
import { answer, coppice, resultIn, start } from '../../support/cli';
import { temporaryFolder } from '../../support/folders';

const shared = mkdtempSync(join(tmpdir(), 'coppice-test-'));
const undisturbed = join(shared, 'undisturbed');
const projectIn = (folder) => join(folder, 'analysis.coppice');
/** Every verdict of a run that stops by itself is a checkpoint, so this has several however fast the machine is. */
const SETTINGS = ['--model', 'JC', '--method', 'mcmc', '--workers', 1];
const run = (folder, ...more) => ['run', join(shared, 'data.fasta'), ...SETTINGS, '--out', folder, ...more];
const ENDLESS = ['--no-auto-stop', '--iterations', 1e9, '--temperatures', 32];

beforeAll(async () => {
  await answer(['simulate', '--taxa', 4, '--sites', 60, '--seed', 3, '--out', shared]);
  await answer(run(undisturbed));
});
afterAll(() => rmSync(shared, { recursive: true }));

/** Starts a run, and waits until it has stored a checkpoint. */
async function startedRun(folder, ...more) {
  const started = start(run(folder, ...more));
  const status = () =>
    existsSync(projectIn(folder)) && readProject(projectIn(folder), ({ runs }) => runs.get(1).status);
  await expect.poll(status, { interval: 15, timeout: 60_000 }).toBeTruthy();
  return started;
}

async function expectSameResultOnResuming(folder) {
  const summary = await answer(['resume', folder, '--workers', 2]);
  expect(resultIn(folder)).toEqual(resultIn(undisturbed));
  expect({ ...summary, seconds: 0 }).toEqual(resultIn(undisturbed).summary);
}

function expectPlainMessage({ status, stderr }, expectedStatus, message) {
  expect({ status, stderr }).toEqual({ status: expectedStatus, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/\n\s+at /);
}

test('kill -9', async () => {
  const folder = temporaryFolder();
  const { child, ended } = await startedRun(folder);
  child.kill('SIGKILL');
  expect((await ended).signal).toBe('SIGKILL');
  await expectSameResultOnResuming(folder);
});

describe.skipIf(process.platform === 'win32')('under POSIX', () => {
  test('Ctrl-C, after another command was kept out of the open project', async () => {
    const folder = temporaryFolder();
    const { child, ended } = await startedRun(folder, ...ENDLESS);
    expectPlainMessage(await coppice(['resume', folder]), 2, /already open in another/);
    child.kill('SIGINT');
    expectPlainMessage(await ended, 1, `Interrupted. To go on: coppice resume ${folder}`);
    expect(readdirSync(folder)).toEqual(['analysis.coppice']);
    expect((await answer(['resume', folder, '--stop'])).iterations).toBeGreaterThan(0);
  });

  test('a disk that fills up', async () => {
    const folder = temporaryFolder();
    // Past this many blocks of 512 bytes, a write to any file fails.
    const prefix = ['sh', '-c', 'ulimit -f 800 && exec "$@"', 'sh'];
    expectPlainMessage(await coppice(run(folder), { prefix }), 1, /The run failed.*the disk is full/);
    await expectSameResultOnResuming(folder);
  });

  test('a folder that vanishes', async () => {
    const [folder, elsewhere] = ['here', 'elsewhere'].map((name) => join(temporaryFolder(), name));
    const { ended } = await startedRun(folder, ...ENDLESS);
    renameSync(folder, elsewhere);
    expectPlainMessage(await ended, 1, /The run failed.*no longer there/);
    expect((await answer(['resume', elsewhere, '--stop'])).iterations).toBeGreaterThan(0);
  });

  test('a read-only folder, from which a run can still be exported', async () => {
    const folder = temporaryFolder();
    cpSync(undisturbed, folder, { recursive: true });
    // Root may write anywhere, until it gives up the capability to.
    const prefix = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    chmodSync(folder, 0o555);
    try {
      expectPlainMessage(await coppice(['resume', folder], { prefix }), 2, /read-only/);
      expectPlainMessage(await coppice(run(join(folder, 'new')), { prefix }), 2, /read-only/);
      const { stdout } = await coppice(['export', folder, '--format', 'newick'], { prefix });
      expect(stdout).toBe(resultIn(undisturbed)['consensus.nwk']);
    } finally {
      chmodSync(folder, 0o755);
    }
    expect(readFileSync(projectIn(folder)).equals(readFileSync(projectIn(undisturbed)))).toBe(true);
  });
});

test('a likelihood that is not finite', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'traits.csv'), 'name,size\na,1e200\nb,-1e200\nc,3\nd,4\n');
  const ended = await coppice(['run', join(folder, 'traits.csv'), '--method', 'mcmc', '--workers', 1, '--out', folder]);
  expectPlainMessage(ended, 1, /The run failed. The log-likelihood became/);
  expect(readProject(projectIn(folder), ({ runs }) => runs.get(1).state)).toBe('failed');
});

test('a truncated or foreign file', async () => {
  const path = projectIn(temporaryFolder());
  cpSync(projectIn(undisturbed), path);
  truncateSync(path, 20_000);
  expectPlainMessage(await coppice(['resume', path]), 2, /is damaged: it is cut short/);
  expectPlainMessage(await coppice(['resume', join(shared, 'data.fasta')]), 2, /is not a Coppice project/);
});

test('a folder that holds an analysis is never overwritten', async () => {
  const before = resultIn(undisturbed);
  expectPlainMessage(await coppice(run(undisturbed, '--seed', 2)), 2, /never overwritten/);
  expect(resultIn(undisturbed)).toEqual(before);
});
