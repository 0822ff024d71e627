import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { fasta, read, rowsOf } from '../support/files';
import { useDesktop } from './harness.js';
import { readTrees, writeDataset } from '../support/texts';

const app = useDesktop();
const HOSTILE = '<img src=x onerror=alert(1)>';

const datasets = async () => (await app.call('project.current')).datasets;
const selection = async () => (await datasets()).at(-1).selection;
const field = (label) => app.page.getByLabel(label, { exact: true });
const simulated = (request) => simulateDataset({ treePrior: 'yule:20', ...request }).dataset;

async function enter(label, text) {
  await field(label).fill(text);
  await field(label).press('Enter');
}

/** The middle of a cell, counted from the first in view, at the first zoom. */
async function cellAt(row, column) {
  const { x, y } = await app.page.locator('canvas').boundingBox();
  return [x + 14 * column + 7, y + 32 + 20 * row + 10];
}

/** The matrix takes its size a frame after it appears, so the pointer is aimed anew until the status bar has the text. */
function pointUntil(text, aim) {
  const isShown = async () => {
    await app.page.mouse.move(...(await aim()));
    return app.page.getByText(text).isVisible();
  };
  return expect.poll(isShown, { message: `The status bar shows “${text}”` }).toBe(true);
}

const gene = rowsOf(simulated({ taxa: 6, sites: 90 }));

test('a faulty file is refused with its cause, and is read again once mended', async () => {
  const path = app.write('cox1.fasta', fasta({ ...gene, taxon3: gene.taxon3.slice(3) }));
  await app.drop(path);
  await app.see('cox1.fasta, line 5: “taxon3” has 87 sites');
  await app.expectAccessible('import-refused');
  expect(await datasets()).toEqual([]);

  app.write('cox1.fasta', fasta({ ...gene, [HOSTILE]: gene.taxon1 }));
  await app.button('Read again').click();
  await app.see('DNA · 7 taxa × 90 sites');
  await app.see(`identical, so the data cannot order them in the tree: “taxon1” and “${HOSTILE}”`);
  await app.see('Variable sites');
  expect(await app.page.locator('main img').count()).toBe(0);
});

test('taxa and sites are excluded, and included again', async () => {
  await field(HOSTILE).uncheck();
  await pointUntil(`taxon2 · site 3 · ${gene.taxon2[2]}`, () => cellAt(1, 2));
  await app.page.mouse.down();
  await app.page.mouse.move(...(await cellAt(3, 8)));
  await app.page.mouse.up();
  await app.button('Exclude').click();
  await expect.poll(selection).toMatchObject({ excludeTaxa: [HOSTILE], excludeSites: '3-9' });

  await enter('Go to site', '9');
  await app.button('Include').click();
  await app.see('84 of 90 sites remain');
  await enter('Excluded sites', '3-8 91');
  await app.see('“91” lies outside the data');
  expect((await selection()).excludeSites).toBe('3-8');
  await enter('Excluded sites', '1-3, 2-6');
  await expect.poll(() => field('Excluded sites').inputValue()).toBe('1-6');
});

test('partitions come from a file, from codon positions and by hand', async () => {
  await app.button('Divide…').click();
  await app.answerDialogs(app.write('parts.txt', 'HKY+G4, exon = 1-60\nDNA, intron = 61-80'));
  await app.button('From a file…').click();
  await app.see('form the partition “rest”');
  await field('Model of partition 2').fill('LG');
  await app.button('Save').click();
  await app.see('The model LG of “intron” is for protein');
  await app.expectAccessible('dataset-partitions');

  await app.button('Remove partition 3').click();
  await app.button('Remove partition 2').click();
  await app.button('Split each by codon position').click();
  await expect.poll(() => field('Name of partition 3').inputValue()).toBe('exon_pos3');
  await app.button('Save').click();
  await app.see('exon_pos1', app.page.getByRole('complementary', { name: 'About this dataset' }));
  expect((await selection()).partitions[1]).toEqual({ name: 'exon_pos2', sites: '2-59\\3', model: 'HKY+G4' });
  await app.expectAccessible('dataset');
});

test('an export holds every name and the partitions', async () => {
  await app.answerDialogs(app.path('out.nex'));
  await app.choose('Export', 'NEXUS');
  await app.see('Exported all taxa');
  const { dataset } = read(readFileSync(app.path('out.nex')));
  expect(rowsOf(dataset)).toEqual({ ...gene, [HOSTILE]: gene.taxon1 });
  expect(dataset.charsets[0]).toEqual({ name: 'exon_pos1', sites: '1-58\\3' });
});

test('the data type is corrected, and notes and choices outlast a restart', async () => {
  await field('Notes on this dataset').fill('From the herbarium');
  await field('Data type').selectOption('continuous');
  await app.see('cannot be read as continuous traits');
  expect(await field('Data type').inputValue()).toBe('dna');
  await field('Data type').selectOption('protein');
  await app.see('read as protein, but look like DNA');
  await app.restart();
  await app.menu('show-dataset');
  await app.see('Protein · 7 taxa × 90 sites');
  expect(await field('Notes on this dataset').inputValue()).toBe('From the herbarium');
  expect(await field(HOSTILE).isChecked()).toBe(false);
});

test('gene files are joined, after a view of what is missing', async () => {
  const second = rowsOf(simulated({ taxa: 5, sites: 60 }));
  await app.drop(
    app.write('cytb.fasta', fasta(gene)),
    app.write('its.fasta', fasta(second)),
    app.write('memo.txt', 'Hello'),
  );
  await app.see('memo.txt: The format is not recognised');
  expect(await app.page.getByRole('row', { name: 'taxon6' }).innerText()).toMatch(/60%\s+missing/);
  await app.expectAccessible('import-join');
  await app.button('Join into one dataset').click();
  await app.see('DNA · 6 taxa × 150 sites');
  await app.see('“its” lacks 1 taxon');
  expect((await selection()).partitions).toEqual([
    { name: 'cytb', sites: '1-90' },
    { name: 'its', sites: '91-150' },
  ]);
});

test('far cells of a large alignment are fetched as they come into view', async () => {
  const dataset = simulated({ taxa: 150, sites: 5000 });
  await app.drop(app.write('large.phy', writeDataset(dataset, 'phylip')));
  await app.see('150 taxa × 5,000 sites');
  await field('Find a taxon').fill('taxon150');
  await field('taxon150').waitFor();
  await enter('Go to site', '5000');
  await pointUntil(`taxon150 · site 5,000 · ${rowsOf(dataset).taxon150.at(-1)}`, async () => {
    const [canvas, name] = [await app.page.locator('canvas').boundingBox(), await field('taxon150').boundingBox()];
    return [canvas.x + canvas.width - 5, name.y + 5];
  });
});

test('a trait table shows its values', async () => {
  await app.drop(app.write('birds.csv', 'Table 1\nspecies;mass;wing\n=SUM(A1);1,5;20\nb;2,25;NA\nc;3;22'));
  await app.see('Continuous · 3 taxa × 2 traits');
  await pointUntil('=SUM(A1) · mass · 1.5', () => cellAt(0, 1));
  await app.expectAccessible('dataset-traits');
});

test('trees are passed on to become a run', async () => {
  await app.drop(app.write('sample.nwk', '((a:1,b:1):1,(c:1,d:1):1);\n'.repeat(20)));
  await app.tab('Tree').waitFor();
});

test('a simulation gives a dataset and its true tree', async () => {
  await app.menu('simulate');
  await field('Kind of data').selectOption('Gene frequencies');
  await field('Taxa').fill('8');
  await field('Model').fill('BM');
  await app.button('Simulate').click();
  await app.page.getByRole('alert').waitFor();
  await app.expectAccessible('simulate');
  await field('Model').fill('BM{0.1}');
  await app.answerDialogs(app.path('true.nwk'));
  await app.button('Save the true tree…').click();
  await app.see('Saved the true tree');
  await app.button('Simulate').click();
  await app.see('Continuous · 8 taxa × 500 traits');
  await app.see('choose the arcsine transform');
  const newick = readFileSync(app.path('true.nwk'), 'utf8').trim();
  expect(readTrees(newick)[0].taxa).toHaveLength(8);
  expect((await datasets()).at(-1).notes).toContain(newick);
});

test('without files, the screen offers the examples', async () => {
  await app.button('Add data').click();
  await app.expectAccessible('import-empty');
  await app.choose('Try an example', 'One gene');
  await field('Arvenna montana').waitFor();
});

test('a type chosen beforehand applies to the next file alone', async () => {
  const path = app.write('counts.csv', 'taxon,a,b\nx,0,1\ny,2,1\nz,0,3');
  await app.button('Add data').click();
  await field('Read as').selectOption('continuous');
  await app.drop(path);
  await app.see('Continuous · 3 taxa');
  await app.drop(path);
  await app.see('Morphology · 3 taxa');
});
