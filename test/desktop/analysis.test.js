import { expect, test } from 'vitest';
import { METHODS, SETTINGS } from '../../src-shared/settings/settings';
import { useDesktop } from './harness.js';
import { dropSimulated, latestRun, region, setField, standing } from './scenes.js';

const app = useDesktop();
const set = (label, value) => setField(app, label, value);
const command = async () => (await region(app, 'Command line').locator('code').allTextContents()).join();
const refusal = () => region(app, 'This analysis').getByRole('alert').innerText();
const hasField = async (label) => (await app.page.getByLabel(label, { exact: true }).count()) > 0;

async function openForm(preset) {
  await app.menu('show-analysis');
  await set('Preset', { label: preset });
  await app.page.locator('details', { hasText: /^\s*Advanced/ }).evaluate((details) => (details.open = true));
}

async function runToEnd() {
  await app.button('Run').click();
  await standing(app, /^(Converged|Usable|Not converged|Failed)$/);
  const run = await latestRun(app);
  expect(run.failure).toBeNull();
  return run;
}

test('the defaults are ready to run, with their memory and their command line', async () => {
  await dropSimulated(app, 'wrens.fasta', { taxa: 10, sites: 300, model: 'HKY{6}+F{0.4,0.1,0.1,0.4}' });
  await app.tab('New analysis').click();
  await app.see(/up to \d+ MB/);
  await app.button('Copy').click();
  await expect.poll(() => app.clipboard()).toMatch(/^coppice run wrens.fasta --model HKY\+G4 .*--method auto/);
  await app.expectAccessible('analysis');
});

test('every setting is offered with its help, for the methods that read it', async () => {
  await openForm('Recommended');
  expect([await hasField('Chains'), await hasField('Proposal'), await hasField('Nodes')]).toEqual([true, false, false]);
  await app.page.locator('summary', { hasText: 'Dating' }).click();
  await app.see('For samples from different times');
  let texts = '';
  for (const method of METHODS) {
    await set('Method', method);
    texts += await app.page.getByRole('main').innerText();
  }
  const unexplained = Object.entries(SETTINGS).filter(([, { help, formHelp = help }]) => !texts.includes(formHelp));
  expect(texts).not.toMatch(/ --[a-z]|\b(auto|smc|pg|pgas|ipmcmc|pmmh|mcmc|rdoup|[a-z]+[A-Z][a-z]+)\b/);
  await app.page.locator('summary', { hasText: 'Dating' }).click();
  // Dates, calibrations and priors are several fields with help of their own, and the others are for other kinds of data or file.
  expect(unexplained.map(([name]) => name)).toEqual([
    'link',
    'treePrior',
    'datesInNames',
    'tipDates',
    'dateFormat',
    'calibrations',
    'priors',
    'transform',
    'ordered',
    'fileSetUp',
  ]);
});

test.each(['gamma-dirichlet', 'coalescent'])('the form holds still while %s is being checked', async (treePrior) => {
  await openForm('Recommended');
  await set('Tree prior', treePrior);
  await app.tab('Data').click();
  const heights = await app.page.evaluateHandle(() => {
    const seen = new Set();
    const note = () => seen.add(document.querySelector('summary')?.getBoundingClientRect().top);
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
    return seen;
  });
  await app.tab('New analysis').click();
  await app.see(/up to \d+ MB/);
  expect(await heights.evaluate((seen) => [...seen].filter(Boolean))).toHaveLength(1);
  expect(await hasField('Outgroup')).toBe(treePrior === 'gamma-dirichlet');
});

test('defaults that arrive late neither move the Run button nor replace what is being typed', async () => {
  await openForm('Recommended');
  await app.tab('Data').click();
  const places = await app.page.evaluateHandle(() => {
    const seen = new Set();
    const note = () => {
      const model = document.querySelector('input[list]');
      if (!model) return;
      if (seen.size === 0) {
        model.focus();
        model.value = 'K2';
      }
      seen.add(document.querySelector('.side .primary').getBoundingClientRect().top);
    };
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
    return seen;
  });
  await app.tab('New analysis').click();
  await app.see(/up to \d+ MB/);
  expect(await places.evaluate((seen) => seen.size)).toBe(1);
  expect(await app.page.getByLabel('Model', { exact: true }).inputValue()).toBe('K2');
  await set('Model', '');
});

test('a prior is edited and drawn, and a wrong one is refused in place', async () => {
  await openForm('Recommended');
  const kappa = app.page.getByRole('group', { name: 'Prior of κ' });
  await set('κ (kappa)', 'exponential');
  await setField(app, 'Rate', 0.1, kappa);
  await app.see('median 6.9, 95% in 0.25 to 37');
  await expect.poll(command).toContain('--kappa-prior exponential:0.1');
  await app.expectAccessible('analysis-advanced');
  await setField(app, 'Rate', -1, kappa);
  await app.see('Give numbers above 0', kappa);
  await set('κ (kappa)', { label: 'Back to the default' });
  await expect.poll(command).toContain('--kappa-prior "beta-prime:1,1"');
});

test.each([
  ['PostPost on DNA', 'Proposal', 'post-post', /Brownian/],
  ['smc with a parameter to estimate', 'Model', 'HKY', /kappa|κ/],
  ['a run that would not fit', 'Particles', 100_000_000, /memory/],
  ['an unknown model', 'Model', 'XYZ', /XYZ/],
])('%s is refused, and starts nothing', async (name, label, value, reason) => {
  await openForm('PosetSMC');
  await set(label, value);
  await expect.poll(refusal).toMatch(reason);
  await app.button('Run').click();
  await app.page.locator('button[aria-busy=true]').waitFor({ state: 'detached' });
  expect(await latestRun(app)).toBeUndefined();
  if (label === 'Proposal') await app.expectAccessible('analysis-refused');
});

test('a method that is refused still shows its own defaults', async () => {
  await openForm('Recommended');
  await set('Method', 'smc');
  await expect.poll(refusal).toMatch(/kappa|κ/);
  const shown = (label) => app.page.getByLabel(label, { exact: true }).inputValue();
  expect([await shown('Proposal'), await shown('Particles'), await shown('Replicates')]).toEqual(['learned', '', '8']);
});

test('a model is chosen for the user', async () => {
  await openForm('Recommended');
  await app.button('Choose a model for me').click();
  await app.see(/ranked by .*BIC/);
  await app.expectAccessible('analysis-models');
  await app.page.getByRole('button', { name: /^Use HKY/ }).click();
  await expect.poll(command).toMatch(/--model HKY(\+F)? /);
});

test('collapsed particles are called so, and the run points to the automatic method', async () => {
  await openForm('PosetSMC');
  await set('Particles', 200);
  await runToEnd();
  await standing(app, 'Not converged');
  await app.see('The particles have collapsed');
  await app.see('Use the method “Automatic”');
  await app.see('Not to be trusted', app.page.getByRole('group', { name: 'Marginal likelihood' }));
  await app.tab('Particles').click();
  await app.see('ESS by rank');
  await app.see('Log Z by rank');
  await app.expectAccessible('run-particles');
  await app.tab('Tree').click();
  await app.see('Do not trust this tree');
});

test.each([
  ['CSMC-RDouP', { Particles: 100, Extension: 'nj' }, { method: 'smc', proposal: 'rdoup', extension: 'nj' }],
  ['Particle Gibbs', { Particles: 20, Iterations: 20 }, { method: 'pg' }],
  ['Particle Gibbs with ancestor sampling', { Particles: 20, Iterations: 20 }, { method: 'pgas' }],
  ['Interacting particle MCMC', { Particles: 20, Iterations: 20 }, { method: 'ipmcmc', nodes: 4, chains: 2 }],
  ['Particle Gibbs', { Method: 'pmmh', Particles: 20, Iterations: 20 }, { method: 'pmmh' }],
  ['MCMC baseline', { Temperatures: 2, Iterations: 50 }, { method: 'mcmc', temperatures: 2 }],
  ['Recommended', { Model: 'JC', Method: 'annealed', Particles: 16 }, { method: 'annealed' }],
])('%s runs from the form with %o', async (preset, fields, expected) => {
  await openForm(preset);
  for (const [label, value] of Object.entries(fields)) await set(label, value);
  expect((await runToEnd()).settings).toMatchObject(expected);
  await app.page.getByRole('slider', { name: 'Iterations on show' }).first().waitFor();
});

test('a run’s settings are copied into a new analysis', async () => {
  await app.choose('More for this run', 'New analysis with these settings');
  await expect.poll(command).toMatch(/--model JC .*--method annealed .*--particles 16/);
});

test('PostPost runs on gene frequencies, with the arcsine transform', async () => {
  await dropSimulated(app, 'loci.csv', { taxa: 6, sites: 40, model: 'BM{0.05}', frequencies: true });
  await openForm('PosetSMC');
  await set('Transform', 'arcsine');
  await set('Proposal', 'post-post');
  await set('Particles', 200);
  expect((await runToEnd()).settings).toMatchObject({ model: 'BM{1}', proposal: 'post-post', transform: 'arcsine' });
});

test('a pilot advises on particles, and its advice is taken', async () => {
  await dropSimulated(app, 'tiny.fasta', { taxa: 4, sites: 10 });
  await openForm('PosetSMC');
  await app.button('How many particles?').click();
  await app.see(/standard deviation/, app.page.getByRole('dialog'));
  const use = app.page.getByRole('button', { name: /^Use \d/ });
  const advised = (await use.innerText()).replace(/\D/g, '');
  await use.click();
  await expect.poll(command).toContain(`--particles ${advised} `);
});
