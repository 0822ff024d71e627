import { expect, test } from 'vitest';
import { useDesktop } from './harness.js';
import { dropSimulated, expectTraceToGrow, heading, latestRun, setField, standing, startRun } from './scenes.js';

const ENDLESS = { model: 'K2P', autoStop: false, iterations: 1e9 };

const app = useDesktop();
const slider = () => app.page.getByRole('slider', { name: 'Iterations on show' }).first();
const shownRange = async () => (await slider().getAttribute('aria-valuetext')).split(' to ').map(Number);
const keepsAwake = () =>
  app.electron.evaluate(({ powerSaveBlocker }) => [...Array(50).keys()].some((id) => powerSaveBlocker.isStarted(id)));
let datasetId;

test('a run waits while an earlier one has every core, and the computer is kept awake meanwhile', async () => {
  datasetId = await dropSimulated(app, 'larks.fasta', { taxa: 6, sites: 120 });
  const chains = await app.electron.evaluate(() => process.getBuiltinModule('os').availableParallelism());
  const first = await app.call('run.start', { datasetId, settings: { ...ENDLESS, chains } });
  await startRun(app, datasetId, ENDLESS);
  await standing(app, 'Queued');
  await app.see('Waiting for Run 1');
  await app.see('No samples yet');
  await app.expectAccessible('run-queued');
  expect(await keepsAwake()).toBe(true);
  await app.call('project.removeRun', { runId: first });
  await standing(app, 'Running');
});

test('a run is paused and resumed, then stopped and summarised', async () => {
  await expectTraceToGrow(app, 'κ');
  await app.see(/^(Converged|Usable|Not converged) so far/);
  await app.expectAccessible('run-live');
  await app.tab('Trees').click();
  await app.see(/^Majority rule, of [\d,]+ trees$/);
  await app.see('Consensus so far');
  await app.tab('Traces').click();
  await app.button('Pause, keep progress').click();
  await standing(app, 'Paused');
  await expect.poll(keepsAwake).toBe(false);
  await app.button('Resume').click();
  await expectTraceToGrow(app, 'κ');
  await expect.poll(async () => (await latestRun(app)).verdict?.converged).toBe(true);
  await app.button('Finish with samples so far').click();
  await standing(app, /onverged$|^Usable$/);
  await app.see('Stopped by you');
});

test('traces zoom and pan by pointer and by keys, and any parameter can be plotted', async () => {
  const { iteration } = (await latestRun(app)).status;
  await expect.poll(async () => (await shownRange())[1]).toBeGreaterThan(0.99 * iteration);
  const whole = await shownRange();
  const { x, y, width } = await slider().locator('.u-over').boundingBox();
  await app.page.mouse.move(x + width / 4, y + 20);
  await app.page.mouse.down();
  await app.page.mouse.move(x + width / 2, y + 20, { steps: 3 });
  await app.page.mouse.up();
  const [from, to] = await shownRange();
  expect(from / whole[1]).toBeCloseTo(0.25, 1);
  expect(to / whole[1]).toBeCloseTo(0.5, 1);
  await slider().press('ArrowRight');
  expect((await shownRange())[0]).toBeGreaterThan(from);
  await app.button('Show all').click();
  expect(await shownRange()).toEqual(whole);

  await app.button('Tree length').click();
  await app.page.getByRole('figure', { name: 'Trace of Tree length' }).locator('canvas').waitFor();
});

test('the chosen parameter is remembered, and shown as densities and against another', async () => {
  await app.menu('show-overview');
  await app.menu('show-run');
  await app.page.getByRole('figure', { name: 'Trace of Tree length' }).waitFor();
  await app.tab('Densities').click();
  await app.button('κ (kappa)').click();
  const density = app.page.getByRole('img', { name: 'Density of κ' });
  await density.locator('.prior').waitFor({ state: 'attached' });
  expect(await density.locator('.posterior').count()).toBe((await latestRun(app)).settings.chains);
  await app.expectAccessible('run-densities');
  await app.tab('Joint plot').click();
  await app.page.getByRole('img', { name: 'κ (kappa) against Tree length' }).waitFor();
  await app.see(/^Correlation −?0\.\d\d$/);
  await app.button('Mean').click();
  const cells = await app.page.getByRole('table', { name: 'Parameters' }).locator('td:nth-child(2)').allInnerTexts();
  const means = cells.map((text) => Number(text.replace('−', '-')));
  expect(means).toHaveLength(5);
  expect(means).toEqual(means.toSorted((a, b) => a - b));
  await app.tab('Traces').click();
});

test('the manual opens at the page for the screen, and its links stay inside it', async () => {
  await app.menu('manual');
  const manual = app.page.getByRole('dialog', { name: 'Manual' });
  await manual.getByRole('heading', { name: 'The Run tab' }).waitFor();
  await manual.getByRole('link', { name: 'learned proposal' }).click();
  await manual.getByRole('heading', { name: 'The learned proposal' }).waitFor();
  await app.button('Close the manual').click();
});

test('the burn-in can be overruled, and left to Coppice again', async () => {
  const { id: runId, status } = await latestRun(app);
  const automatic = await app.call('run.figures', { runId });
  const burnIn = status.iteration - 20 * status.interval;
  await setField(app, 'Burn-in', burnIn);
  await app.see(/^Not converged: there are too few samples/);
  expect((await app.call('run.figures', { runId })).burnIn).toBe(burnIn);
  await app.expectAccessible('run-unconverged');
  await app.button('Automatic').click();
  await expect.poll(() => app.call('run.figures', { runId })).toEqual(automatic);
});

test('splits are set against each other, and moves are accounted for', async () => {
  await app.tab('Splits').click();
  await expect.poll(() => app.page.locator('main svg[role=img] circle').count()).toBeGreaterThanOrEqual(3);
  await app.expectAccessible('run-splits');
  await app.tab('Moves').click();
  const { moves } = (await latestRun(app)).status;
  expect(await app.page.getByRole('rowheader').allTextContents()).toEqual(moves.map(({ name }) => name));
  await app.expectAccessible('run-moves');
});

test('a finished run is extended, and a user who has looked away is notified of its end', async () => {
  await app.electron.evaluate(({ Notification, BrowserWindow }) => {
    globalThis.notified = [];
    BrowserWindow.getAllWindows()[0].isFocused = () => false;
    Notification.prototype.show = function () {
      globalThis.notified.push(this.title);
    };
  });
  const iterations = (await latestRun(app)).status.iteration + 200;
  await app.button('Extend').click();
  await setField(app, 'Iterations in all', iterations);
  await app.button('Go on').click();
  await expect
    .poll(() => app.electron.evaluate(() => globalThis.notified))
    .toEqual([expect.stringMatching(/^Run 2: K2P.* has finished$/)]);
  expect((await latestRun(app)).status.iteration).toBe(iterations);
});

test('one click gives the marginal likelihood, with its error', async () => {
  await app.button('Estimate marginal likelihood').click();
  await app.see(/^−\d+\.\d+ ± \d\.\d+$/, app.page.getByRole('group', { name: 'Marginal likelihood' }));
  await app.tab('Settings').click();
  await app.expectAccessible('run-settings');
});

test('advice has its buttons, and the estimate of the marginal likelihood took no run’s number', async () => {
  const first = await startRun(app, datasetId, { model: 'K2P', method: 'mcmc', iterations: 20 });
  await standing(app, 'Not converged');
  await app.button('Run longer').waitFor();
  await app.button('Use the automatic method').waitFor();
  await app.button('Try a second seed').click();
  await heading(app, 'Run 4: K2P, MCMC, seed 2');
  await standing(app, 'Not converged');
  await app.call('project.removeRun', { runId: first });
});

test('the end of a run moves nothing under the pointer, and its reasons follow when that leaves', async () => {
  const runId = await startRun(app, datasetId, { model: 'K2P', method: 'mcmc', iterations: 1e9, chains: 1 });
  await app.see(/^Not converged so far/);
  await app.tab('Splits').hover();
  const place = await app.tab('Splits').boundingBox();
  await app.call('run.stop', { runId });
  await app.button('View tree').waitFor();
  await app.see(/^Not converged: /);
  expect(await app.tab('Splits').boundingBox()).toEqual(place);
  await app.button('View tree').hover();
  await app.button('Run longer').waitFor();
});

test('a run and its dataset are renamed and deleted', async () => {
  await app.choose('More for this run', 'Rename');
  await app.page.keyboard.type('<img src=x onerror=alert(1)>');
  await app.page.keyboard.press('Enter');
  await app.see('<img src=x onerror=alert(1)>', app.page.getByRole('navigation'));
  await app.call('run.start', { datasetId, settings: ENDLESS });
  await app.menu('show-dataset');
  await app.choose('More for this dataset', 'Delete');
  await app.see('Its 4 runs will go with it');
  await app.button('Delete').click();
  await app.see('This project has no data yet');
  await expect.poll(keepsAwake).toBe(false);
});
