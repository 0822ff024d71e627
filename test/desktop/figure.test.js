// From a partitioned file to a journal's figure, which a restart, a rerun and the command line all find again.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/setup/system.js';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { writeDataset } from '../support/texts';
import { useDesktop } from './harness.js';
import { heading, latestRun, region, setField } from './scenes.js';

const TAXA = 'alba nigra rubra flava minor major parva'.split(' ').map((epithet, tip) => `Avis_${epithet}_V${tip}`);
const SETS = 'begin sets; charset cytb = 1-600; charset rag1 = 601-1200; charpartition genes = 1:cytb, 2:rag1; end;';
const HOSTILE = '<img src=x onerror=alert(1)>';

const app = useDesktop();
const drawn = (part) => app.page.locator(`.drawing .${part} text`).allTextContents();
const clickName = (name) => app.page.locator('.drawing .names').getByText(name).first().click({ force: true });
const drawing = () => app.page.locator('.drawing').evaluate(({ children }) => [...children].map((g) => g.outerHTML));

/** Saves under the name that the dialog is offered, and gives that name and the file. */
async function exportAs(label) {
  await app.electron.evaluate(({ dialog }, folder) => {
    dialog.showSaveDialog = async (_, { defaultPath }) => ({
      filePath: `${folder}/${defaultPath.split(/[\\/]/).at(-1)}`,
    });
  }, app.folder);
  const before = readdirSync(app.folder);
  await app.button('Export').click();
  await app.page.getByRole('dialog').getByRole('button', { name: label }).click();
  await app.page.getByRole('dialog').waitFor({ state: 'detached' });
  const name = readdirSync(app.folder).find((each) => !before.includes(each));
  return { name, bytes: readFileSync(app.path(name)) };
}

async function showFinishedTree() {
  await expect.poll(async () => (await latestRun(app))?.state, { timeout: 90_000 }).toBe('finished');
  await app.menu('show-overview');
  await app.menu('show-tree');
  await app.page.locator('.drawing .names').waitFor();
}

let edited;

test('a partitioned file is run', async () => {
  const { dataset } = simulateDataset({
    taxa: TAXA.length,
    sites: 1200,
    model: 'K2P{4}',
    treePrior: 'uniform:0.08',
    seed: 3,
  });
  await app.drop(app.write('birds.nex', `${writeDataset({ ...dataset, taxa: TAXA }, 'nexus')}\n${SETS}\n`));
  await heading(app, 'birds');
  await app.button('Divide…').click();
  await app.button('By gene or charset').click();
  await app.page.getByLabel('Model of partition 2').waitFor();
  await app.button('Save').click();
  await app.page.getByRole('dialog').waitFor({ state: 'detached' });
  await app.button('Run').click();
  await app.page.locator('.drawing .names').waitFor({ timeout: 90_000 });
  expect((await latestRun(app)).settings.partitions.map(({ name }) => name)).toEqual(['cytb', 'rag1']);
  expect(await app.page.getByLabel('Root', { exact: true }).inputValue()).toBe('midpoint');
});

test('its tree is rooted, named and styled', async () => {
  await clickName('Avis_parva');
  await app.button('Root here').click();
  await setField(app, 'Show as', 'Corvus corax');
  expect((await drawn('names'))[0]).toBe('Corvus corax');

  const [penultimate, last] = (await drawn('names')).slice(-2);
  await clickName(last);
  await app.page.keyboard.press('ArrowLeft');
  await app.button('Rotate').click();
  expect((await drawn('names')).slice(-2)).toEqual([last, penultimate]);
  await setField(app, 'Clade name', 'Island clade');
  await setField(app, 'Marked by', 'box');
  await app.page.getByLabel('Mark colour: any other').fill('#123456');
  expect(await drawn('clades')).toEqual(['Island clade']);
  expect(await app.page.locator('.drawing .boxes path').getAttribute('fill')).toBe('#123456');
  await app.expectAccessible('figure-branch');

  await app.tab('Labels').click();
  await setField(app, 'Italics', 'species');
  const choosing = app.page.waitForEvent('filechooser');
  await app.button('Rename from a table').click();
  await (await choosing).setFiles(app.write('names.tsv', 'Avis alba V0\tTyto alba K7\nAvis_ignota\tStrix\n'));
  await app.see('Renamed 1 taxon');
  await app.see('Avis_ignota', region(app, 'Renaming'));
  expect(await app.page.locator('.drawing .names tspan').allTextContents()).toEqual(
    expect.arrayContaining(['Tyto alba', 'Corvus corax', 'Avis nigra']),
  );
  await app.expectAccessible('figure-labels');

  await app.tab('Page').click();
  await setField(app, 'Width', 120);
  await setField(app, 'Font', 'serif');
  await app.expectAccessible('figure-page');
});

test('a dropped table colours the tips, and its unmatched names are listed', async () => {
  const rows = TAXA.slice(1).map((taxon, at) => `${taxon},${at % 2 ? 'Peru' : HOSTILE},${at % 3 ? 'oak' : 'fig'}`);
  await app.dropAt(
    [500, 400],
    app.write('traits.csv', ['taxon,Country,Host', ...rows, 'Avis_extra,Peru,oak'].join('\n')),
  );
  await app.see('1 name not in this tree');
  await app.see('1 taxon not in the table');
  expect(await drawn('legend')).toEqual(['Country', HOSTILE, 'Peru', 'Host', 'fig', 'oak']);
  await region(app, 'Host').getByLabel('Column').selectOption('text');
  expect(await drawn('traits')).toHaveLength(6);
  expect(await app.page.locator('main img').count()).toBe(0);
  await app.expectAccessible('figure-traits');
});

test('its labels stay apart and on the page, whatever fonts this computer has', async () => {
  const boxesOf = (elements) => elements.map((element) => element.getBoundingClientRect().toJSON());
  const [page] = await app.page.locator('.drawing').evaluateAll(boxesOf);
  const labels = await app.page.locator('.drawing :is(.names, .clades, .traits, .legend) text').evaluateAll(boxesOf);
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(labels.filter((label) => label.right > page.right)).toEqual([]);
  expect(labels.filter((label, at) => labels.slice(0, at).some((other) => overlap(label, other)))).toEqual([]);
});

test('every edit is undone and redone, and a reset keeps the root and the colours', async () => {
  edited = await drawing();
  await app.tab('Page').click();
  await app.button('Reset sizes and font').click();
  expect((await drawn('names'))[0]).toBe('Corvus corax');
  expect(await drawn('clades')).toEqual(['Island clade']);
  await app.page.keyboard.press('ControlOrMeta+z');
  expect(await drawing()).toEqual(edited);

  let steps = 0;
  for (; await app.button('Undo').isEnabled(); steps++) await app.button('Undo').click();
  expect((await drawn('names')).sort()).toEqual(TAXA.toSorted());
  for (; steps > 0; steps--) await app.menu('redo');
  await expect.poll(drawing).toEqual(edited);
});

test('the exports have the stated width, and names that say what they are', async () => {
  const [svg, pdf, png] = [await exportAs('SVG figure'), await exportAs('PDF figure'), await exportAs('PNG figure')];
  expect(pdf.name).toMatch(/^birds-.*-consensus-120mm\.pdf$/);
  expect(String(svg.bytes)).toMatch(/^<svg [^>]*width="120mm".*Island clade/);

  const text = pdf.bytes.toString('latin1');
  expect(text.match(/\/Type \/Page\b/g)).toHaveLength(1);
  expect(Number(/MediaBox \[0 0 ([\d.]+)/.exec(text)[1]) * (25.4 / 72)).toBeCloseTo(120, 0);
  expect(text).toMatch(/\/FontName \/\S*Italic/);

  const [pixels, pixelsPerMetre] = [16, png.bytes.indexOf('pHYs') + 4].map((at) => png.bytes.readUInt32BE(at));
  expect([pixels, (1000 * pixels) / pixelsPerMetre]).toEqual([2835, expect.closeTo(120, 1)]);

  const words = [join(ROOT, 'out/cli/coppice.js'), 'export', app.path('projects', 'birds.coppice'), '--format', 'svg'];
  expect(execFileSync(process.execPath, words, { encoding: 'utf8' })).toBe(String(svg.bytes));
});

test('the figure is found again after a restart, and another run keeps its style', async () => {
  await app.restart();
  await showFinishedTree();
  await expect.poll(drawing).toEqual(edited);

  await app.call('run.start', { datasetId: 1, settings: { model: 'JC', iterations: 100, excludeTaxa: [TAXA[0]] } });
  await showFinishedTree();
  await expect.poll(() => drawn('names')).toHaveLength(6);
  expect((await drawn('names'))[0]).toBe('Corvus corax');
  expect(await drawn('legend')).toContain('Peru');
});

test('a tree file opens without a run, with its own support and no verdict', async () => {
  await app.drop(app.write('published.nwk', '((a:1,b:1)0.87:1,(c:1,d:3)0.64:1,e:1);'));
  await expect.poll(async () => (await drawn('names')).sort()).toEqual([...'abcde']);
  expect(new Set(await drawn('support'))).toEqual(new Set(['0.87', '0.64']));
  expect(await drawn('warning')).toEqual([]);
  await app.tab('Unrooted').click();
  await setField(app, 'Unit', 'substitutions');
  expect(await drawn('scale')).toEqual([expect.stringContaining('substitutions per site')]);
  await app.expectAccessible('figure-file');
});
