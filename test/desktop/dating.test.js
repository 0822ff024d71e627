// From a file with dates in its names to an exported dated figure, and a calibration with the ages that it implies.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useDesktop } from './harness.js';
import { dropSimulated, region, setField, standing } from './scenes.js';

const app = useDesktop();
const unfold = (name) => app.page.locator('summary', { hasText: name }).click();

async function openDating(model) {
  await app.tab('New analysis').click();
  await region(app, 'Command line').waitFor();
  await setField(app, 'Model', model);
  await unfold('Dating');
}

test('dates in the names lead to a figure with a calendar axis', async () => {
  await dropSimulated(app, 'virus.fasta', { taxa: 10, sites: 1500, dateSpan: 25, seed: 2 });
  await openDating('K2P');
  await app.button('From the names').click();
  await app.see(/^Read from the last field of each name/);
  const plot = app.page.getByRole('img', { name: 'Distance from the root against date' });
  await expect.poll(() => plot.locator('circle').count()).toBe(10);
  await expect.poll(() => app.page.getByLabel('Tree prior', { exact: true }).inputValue()).toBe('constant');
  await plot.scrollIntoViewIfNeeded();
  await app.expectAccessible('dating-tips');

  await unfold('Advanced');
  await setField(app, 'Iterations', 150);
  await app.button('Run').click();
  await standing(app, /onverged$|^Usable$/);
  await app.button('View tree').click();
  await expect.poll(() => app.page.locator('.drawing .scale text').allTextContents()).toContain('2010');
  await app.answerDialogs(app.path('dated.svg'));
  await app.button('Export').click();
  await app.page.getByRole('dialog').getByRole('button', { name: 'SVG figure' }).click();
  await app.see('Saved dated.svg');
  expect(readFileSync(app.path('dated.svg'), 'utf8')).toContain('>2010<');
});

test('a calibration’s clade is picked on a tree. It shows its density, and beside it the age that all priors imply', async () => {
  await dropSimulated(app, 'birds.fasta', { taxa: 5, sites: 50 });
  await openDating('JC');
  await app.button('Add a calibration').click();
  await app.button('Pick on a tree…').click();
  await app.page.locator('dialog .names text').last().click({ force: true });
  await app.see('A clade needs two taxa');
  expect(await app.button('Use this clade').isDisabled()).toBe(true);
  await app.page.getByRole('application').press('ArrowLeft');
  const cherry = (await app.page.locator('dialog .names text').allTextContents()).slice(-2).sort();
  await app.expectAccessible('dating-clade');
  await app.button('Use this clade').click();
  const members = app.page.getByRole('button', { name: /^Remove taxon/ });
  await expect.poll(() => members.allInnerTexts()).toEqual(cherry);
  await setField(app, 'Clade', { index: 1 });
  expect(await members.count()).toBe(3);
  for (const [label, value] of Object.entries({ 'Prior of its age': 'uniform', From: 10, To: 12 }))
    await setField(app, label, value);
  await app.page.getByRole('img', { name: /^Density of the prior of Clade 1: median 11/ }).waitFor();
  await app.button('Show the implied ages').click();
  const table = app.page.getByRole('table', { name: 'Ages under the priors' });
  await table.waitFor({ timeout: 90_000 });
  const [, implied] = await table.getByRole('cell').allInnerTexts();
  expect(Math.abs(parseFloat(implied) - 11)).toBeLessThan(0.4);
  await table.scrollIntoViewIfNeeded();
  await app.expectAccessible('dating-calibrations');
});

test('a constraint is picked on the same tree, from the other side of a branch', async () => {
  await unfold('Advanced');
  await app.button('Add a constraint').click();
  const constraints = app.page.getByRole('group', { name: 'Constraints' });
  await constraints.getByRole('button', { name: 'Pick on a tree…' }).click();
  await app.page.locator('dialog .names').getByText('taxon3').click({ force: true });
  await app.page.getByLabel('Take the other side').check();
  await app.button('Use this clade').click();
  await setField(app, 'Name', 'ingroup', constraints);
  await expect
    .poll(() => region(app, 'Command line').locator('code').textContent())
    .toContain('ingroup=taxon1,taxon2,taxon4,taxon5');
});
