// A bundle on the real Slurm that scripts/with-slurm.sh starts.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { savedBundle } from '../support/bundles';
import { resultIn } from '../support/cli';

const call = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const PATIENTLY = { interval: 50, timeout: 200_000 };

test('one task is requeued and one fails, and after a second submission the result is the local run’s', async () => {
  const { folder, localResult } = await savedBundle(['--model', 'K2P', '--chains', 3, '--iterations', 20_000], {
    taxa: 10,
  });
  const submit = () => call('bash', join(folder, 'submit.sh'), '--comment=a b');
  const logOf = (name) => readFileSync(join(folder, 'logs', `${name}.log`), 'utf8');
  const atWork = (task) =>
    expect.poll(() => existsSync(join(folder, 'parts', `${task}.checkpoint`)), PATIENTLY).toBe(true);
  const emptyQueue = () => expect.poll(() => call('squeue', '--noheader'), { ...PATIENTLY, interval: 500 }).toBe('');

  const [, array] = /tasks 1,2,3 as job array (\d+)/.exec(submit());
  expect(submit).toThrow(/still has jobs in the queue/);
  await atWork(3);
  call('scancel', '--batch', '--signal=USR1', `${array}_3`);
  await atWork(2);
  call('scancel', '--full', '--signal=KILL', `${array}_2`);
  await emptyQueue();
  expect(logOf(1)).not.toMatch(/Interrupted|REQUEUE/);
  expect(logOf(3)).toMatch(/Interrupted[^]*Requeueing[^]*Done/);
  expect(logOf('merge')).toMatch(/cannot be merged yet\.\nTask 2 has come to \d+%.*\nOnce/);

  expect(submit()).toMatch(/^Submitted tasks 2 as/);
  await emptyQueue();
  expect(resultIn(join(folder, 'result'))).toEqual(await localResult());
}, 400_000);
