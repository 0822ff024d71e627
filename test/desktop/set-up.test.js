import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { drawTree, evolve } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';
import { useDesktop } from './harness.js';
import { heading, latestRun, region, setField, standing } from './scenes.js';

const app = useDesktop();
const command = async () => (await region(app, 'Command line').locator('code').allTextContents()).join();

function study() {
  const random = new Random(4);
  const tree = drawTree('exponential:8', 7, random);
  const truths = Object.entries({ 'Mk+ASC': 20, 'K2P{6}': 240 });
  const parts = truths.map(([model, sites]) => evolve(tree, model, sites, random));
  const row = (tip) => parts.flatMap(({ states, rows }) => Array.from(rows[tip], (state) => states[state])).join('');
  return `#NEXUS
    begin data; dimensions ntax=7 nchar=260; format datatype=mixed(standard:1-20,dna:21-260);
    matrix\n${range(7)
      .map((tip) => `wasp${tip + 1} ${row(tip)}\n`)
      .join('')}; end;
    begin mrbayes;
      charset wings = 1-20; charset COI = 21-140; charset EF1a = 141-260;
      partition genes = 3: wings, COI, EF1a; set partition=genes;
      lset applyto=(2) nst=6 rates=gamma; lset applyto=(3) nst=2 rates=gamma covarion=yes;
      unlink statefreq=(all); prset ratepr=variable brlenspr=unconstrained:exp(20);
      delete wasp7; outgroup wasp1; mcmc ngen=50000;
    end;`;
}

test('a mixed matrix is shown with the partitions of its MrBayes block', async () => {
  await app.drop(app.write('wasps.nex', study()));
  await heading(app, 'wasps');
  await app.see('Morphology: 1-20; DNA: 21-260');
  await app.see('GTR+G4', region(app, 'Partitions'));
  await app.see(/^Run uses Mk\+ASC, GTR\+G4, HKY\+G4; unrooted tree/);
  await app.expectAccessible('mixed data');
});

test('the form says what was taken from the file and what was not, and can ignore it', async () => {
  await app.tab('New analysis').click();
  const card = region(app, 'From the file');
  await app.see('exponential branches (20)', card);
  await app.see(/covarion=yes is not offered/, card);
  await app.expectAccessible('set-up from a file');
  await card.getByRole('checkbox').uncheck();
  await expect.poll(command).toMatch(/--model HKY\+G4 --tree-prior gamma-dirichlet/);
  await card.getByRole('checkbox').check();
  await expect.poll(command).toMatch(/--link shape --tree-prior exponential:20.*--exclude-taxon wasp7/);
});

test('parameters are shared by switches', async () => {
  await app.page.locator('details', { hasText: /^\s*Advanced/ }).evaluate((details) => (details.open = true));
  await app.page.getByRole('group', { name: 'Shared among partitions' }).getByLabel('Overall rate').check();
  await expect.poll(command).toContain('--link "shape, relative-rate"');
  await app.expectAccessible('shared parameters');
});

test('the chooser merges partitions, and the run keeps the file’s warnings', async () => {
  await app.button('Choose a model for me').click();
  await app.see('COI, EF1a', app.page.getByRole('dialog'));
  await app.expectAccessible('choice of partitions');
  await app.page.getByLabel('Merge partitions that are alike').uncheck();
  await app.button('Use 3 partitions').click();
  await expect.poll(command).toContain('--partition COI=21-140:K2P');
  await setField(app, 'Iterations', 30);
  await app.button('Run').click();
  await standing(app, /^(Converged|Not converged|Usable.*)$/);
  expect((await latestRun(app)).warnings.join()).toMatch(/mcmc ngen=50000.*covarion=yes/);
});
