import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { answer, coppice } from '../../support/cli';
import { temporaryFolder } from '../../support/folders';

const cwd = mkdtempSync(join(tmpdir(), 'coppice-test-'));
const ask = (words) => answer(words.split(' '), { cwd });
const call = (words, options) => coppice(words.split(' '), { cwd, ...options });
const write = (name, text) => writeFileSync(join(cwd, name), text);
let summary;

beforeAll(async () => {
  await ask('simulate --taxa 5 --sites 2000 --model K2P{4} --tree-prior exponential:10 --seed 2 --out .');
  summary = await ask('run data.fasta --model K2P --method mcmc --out first');
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('run recovers what simulate drew, and leaves its files', async () => {
  expect(summary.converged).toBe(true);
  expect(summary.parameters.kappa.mean).toBeCloseTo(4, 0);
  expect(await ask('compare tree.nwk first/consensus.nwk')).toMatchObject({ partition: 0, trees: 1 });
  expect(JSON.parse(readFileSync(join(cwd, 'first/summary.json'), 'utf8'))).toEqual(summary);
  expect(readdirSync(join(cwd, 'first')).join(' ')).toBe(
    'analysis.coppice chain-1.log chain-1.trees chain-2.log chain-2.trees consensus.nwk consensus.tre report.html summary.json',
  );
});

test('run without a folder prints a readable summary, and leaves nothing behind', async () => {
  const scratch = temporaryFolder();
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch };
  const { status, stdout, stderr } = await call('run data.fasta --model K2P --method mcmc --iterations 20', { env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^kappa +\d/m);
  expect(stderr).toContain('Warning: The run has not converged');
  expect(readdirSync(scratch)).toEqual([]);
});

test('summarize finds the same splits in the exported samples, and resume extends the run', async () => {
  const again = await ask(
    'summarize first/chain-1.trees first/chain-1.log first/chain-2.trees first/chain-2.log --out again',
  );
  const certain = ({ splits }) => splits.filter(({ probability }) => probability > 0.9).map(({ taxa }) => taxa.join());
  expect(certain(again).sort()).toEqual(certain(summary).sort());
  expect(again.parameters.kappa.mean).toBeCloseTo(summary.parameters.kappa.mean, 1);
  const iterations = summary.iterations + 50;
  expect(await ask(`resume first --iterations ${iterations}`)).toMatchObject({ iterations });
});

test('export writes new files only, unless forced', async () => {
  const command = 'export first --format nexus --tree mcc --outgroup taxon3 --out exported';
  expect(await ask(command)).toEqual({ files: [join('exported', 'mcc.tre')] });
  expect(await call(command)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
});

test('inspect joins gene files, and keeps a name from giving orders to the terminal', async () => {
  write('one.fasta', '>a\nACGT\n>b\nACGA\n>c\nACTT\n');
  write('two.fasta', '>a\nAC\n>b\nAG\n>d\nTT\n');
  expect(await ask('inspect one.fasta two.fasta')).toMatchObject({ taxa: ['a', 'b', 'c', 'd'], sites: 6 });
  write('odd.nwk', "(a,b,'c\x1b[2J');");
  expect((await call('inspect odd.nwk')).stdout).not.toContain('\x1b');
});

test('loglik agrees with the formula for a star tree under JC', async () => {
  write('star.fasta', '>a\nA\n>b\nA\n>c\nA\n');
  write('star.nwk', '(c:0.3,a:0.3,b:0.3);');
  const same = 0.25 + 0.75 * Math.exp(-0.4);
  const { logLikelihood } = await ask('loglik star.fasta --tree star.nwk --model JC --data-type dna');
  expect(logLikelihood).toBeCloseTo(Math.log((same ** 3 + 3 * ((1 - same) / 3) ** 3) / 4), 5);
});

test('models prefers one with a transition bias, and advise answers', async () => {
  expect((await ask('models data.fasta')).ranking[0].model).toMatch(/^(K2P|HKY)/);
  expect((await ask('advise data.fasta --model JC --exclude-sites 3-.')).particles).toBeGreaterThan(1);
});

test.each([
  ['inspect missing.fasta', 'missing.fasta: There is no such file'],
  ['run data.fasta --model NOPE --out never', 'NOPE'],
  ['inspect data.fasta --jsno', 'Did you mean --json?'],
])('%s is refused with status 2 and no stack trace', async (words, message) => {
  const { status, stdout, stderr } = await call(words);
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(readdirSync(cwd)).not.toContain('never');
});

test('help has examples, and the version is the package’s', async () => {
  expect((await call('--help')).stdout).toMatch(/summarize.*Examples:\n {2}coppice run/s);
  expect((await call('--version')).stdout).toBe(`${version}\n`);
});
