// From an alignment to a posterior tree, and back to it after a restart, by the window alone.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { treeDistances } from '../../src-shared/trees/distances';
import { renumberTips } from '../../src-shared/trees/read-tips';
import { useDesktop } from './harness.js';
import { expectTraceToGrow, heading, samplesPlotted, setField, simulatedFile, standing } from './scenes.js';
import { readTrees } from '../support/texts';

const TRUTH = { taxa: 7, sites: 3000, model: 'K2P{4}', treePrior: 'uniform:0.08', seed: 3 };

const app = useDesktop();
const drawn = (part) => app.page.locator(`.drawing .${part} text`).allTextContents();
const kappaRow = () => app.page.getByRole('row', { name: /^κ/ }).getByRole('cell').allTextContents();

async function exportAs(label, name) {
  await app.answerDialogs(app.path(name));
  await app.button('Export').click();
  await app.page.getByRole('dialog').getByRole('button', { name: label }).click();
  await app.see(`Saved ${name}`);
  return readFileSync(app.path(name), 'utf8');
}

let before;

test('a project is created, and an alignment imported', async () => {
  await app.restart(`--log-net-log=${app.path('network.json')}`);
  await app.button('New project').click();
  await app.page.keyboard.type('Journey');
  await app.button('Create').click();
  await heading(app, 'Overview');
  await app.answerDialogs(simulatedFile(app, 'finches.fasta', TRUTH));
  await app.button('Choose a file').click();
  await heading(app, 'finches');
  await app.see('DNA · 7 taxa × 3,000 sites');
});

test('the traces of κ and the log-likelihood grow until the run is paused', async () => {
  await app.tab('New analysis').click();
  await setField(app, 'Model', 'K2P');
  await setField(app, 'Tree prior', 'coalescent');
  await app.page.getByText('Advanced').click();
  await app.page.getByLabel('Stop when converged').uncheck();
  await setField(app, 'Iterations', 1e9);
  await app.button('Run').click();
  await expectTraceToGrow(app, 'κ');
  await expectTraceToGrow(app, 'Log-likelihood');
  await app.button('Pause, keep progress').click();
  await standing(app, 'Paused');
});

test('a run that is waited for converges, and finds the κ of the simulation', async () => {
  await app.menu('show-analysis');
  await app.see(/up to \d+ MB/);
  await app.page.getByText('Advanced').click();
  await app.page.getByLabel('Stop when converged').check();
  await app.button('Run').click();
  await standing(app, 'Converged');
  await app.see(/^Converged: the \d+ chains agree/);
  await expect.poll(async () => Number((await kappaRow())[0])).toBeCloseTo(4, 0);
  await app.expectAccessible('run-converged');
});

test('the consensus is the true tree, with its support, on screen and as Newick', async () => {
  await app.button('View tree').click();
  await expect.poll(() => drawn('support')).toHaveLength(TRUTH.taxa - 2);
  const [{ tree, taxa }] = readTrees(await exportAs('Newick', 'consensus.nwk'));
  const truth = simulateDataset(TRUTH);
  expect(treeDistances(renumberTips(tree, taxa, truth.dataset.taxa), truth.tree).partition).toBe(0);

  before = { support: await drawn('support'), newick: readFileSync(app.path('consensus.nwk'), 'utf8') };
  await app.tab('Run').click();
  await expect.poll(kappaRow).toHaveLength(4);
  await expect.poll(() => samplesPlotted(app, 'κ')).toBeGreaterThan(0);
  Object.assign(before, { kappa: await kappaRow(), samples: await samplesPlotted(app, 'κ') });
});

test('all of that made no network request', async () => {
  await app.restart();
  const { constants, events } = JSON.parse(readFileSync(app.path('network.json'), 'utf8'));
  const names = new Map(Object.entries(constants.logEventTypes).map(([name, type]) => [type, name]));
  const networking = /^(URL_REQUEST|HOST_RESOLVER|TCP_|UDP_|SOCKET_|QUIC_SESSION(?!_POOL)|DNS_TRANSACTION)/;
  expect([...names.values()].filter((name) => networking.test(name))).not.toEqual([]);
  expect(events.filter(({ type }) => networking.test(names.get(type)))).toEqual([]);
});

test('after a restart it is all still there', async () => {
  const runs = app.page.getByRole('region', { name: 'Runs' });
  await app.see('Paused', runs);
  await app.expectAccessible('overview');
  await runs.getByRole('button', { name: 'Run 2' }).click();
  await expect.poll(kappaRow).toEqual(before.kappa);
  await expect.poll(() => samplesPlotted(app, 'κ')).toBe(before.samples);
  await app.tab('Tree').click();
  await expect.poll(() => drawn('support')).toEqual(before.support);
  expect(await exportAs('Newick', 'again.nwk')).toBe(before.newick);
});

test('a newcomer gets from a dropped file to a figure in three actions', async () => {
  await app.menu('close-project');
  await app.see('Drop an alignment');
  await app.drop(app.path('finches.fasta'));
  await app.button('Run').click();
  await app.page.locator('.drawing').waitFor({ timeout: 90_000 });
  expect(await exportAs('SVG figure', 'figure.svg')).toContain('taxon7');
});

test('an example opens without a project, and says what Run will do', async () => {
  await app.menu('close-project');
  await app.choose('Try an example', 'A partitioned study');
  await heading(app, 'Example: three genes');
  await app.see('Run uses 3 partitions, HKY+G4, unrooted tree');
  await app.button('Add data').click();
  await app.choose('Try an example', 'A dated study');
  await app.see('Run uses HKY+G4, dated tree');
  await app.tab('New analysis').click();
  await app.page.getByRole('img', { name: 'Distance from the root against date' }).waitFor();
  expect(await app.page.getByLabel('Tree prior', { exact: true }).inputValue()).toBe('constant');
});
