// Steps that several desktop tests share, on data from Coppice's simulator.
import { expect } from 'vitest';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { writeDataset } from '../support/texts';

/** Writes simulated data, as FASTA or CSV by the name's ending, and gives the path. */
export function simulatedFile(app, name, request) {
  return app.write(name, writeDataset(simulateDataset(request).dataset, name.split('.').at(-1)));
}

export const heading = (app, name) => app.page.getByRole('heading', { level: 1, name }).waitFor();

export const region = (app, name) => app.page.getByRole('region', { name, exact: true });

/** Drops simulated data on the window, and gives the new dataset's id. */
export async function dropSimulated(app, name, request) {
  await app.drop(simulatedFile(app, name, request));
  await heading(app, name.split('.')[0]);
  return (await app.call('project.current')).datasets.at(-1).id;
}

export const latestRun = async (app) => (await app.call('project.current')).runs.findLast((run) => !run.evidenceFor);

/** Starts a run without the form, and shows it. */
export async function startRun(app, datasetId, settings) {
  const runId = await app.call('run.start', { datasetId, settings });
  const { name } = (await app.call('project.current')).runs.find(({ id }) => id === runId);
  await app.page.getByRole('navigation').getByRole('button', { name }).click();
  return runId;
}

/** Waits until the header gives the run on show this standing. */
export const standing = (app, label) =>
  app.page.locator('header').getByText(label, { exact: true }).waitFor({ timeout: 90_000 });

export async function samplesPlotted(app, column) {
  const caption = await app.page.getByRole('figure', { name: `Trace of ${column}` }).innerText();
  return Number(/([\d,]+) sample/.exec(caption)[1].replaceAll(',', ''));
}

export async function expectTraceToGrow(app, column) {
  await expect.poll(() => samplesPlotted(app, column)).toBeGreaterThan(0);
  const before = await samplesPlotted(app, column);
  await expect.poll(() => samplesPlotted(app, column)).toBeGreaterThan(before);
}

/** Types into a field and leaves it, or chooses in a list. */
export async function setField(app, label, value, within = app.page) {
  const field = within.getByLabel(label, { exact: true });
  if (await field.evaluate(({ tagName }) => tagName === 'SELECT')) return field.selectOption(value);
  await field.fill(String(value));
  return field.blur();
}
