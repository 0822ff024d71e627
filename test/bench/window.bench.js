/** How the real window responds: with every core sampling, and with a very long trace, a large tree and a large alignment. */
import { setTimeout as sleep } from 'node:timers/promises';
import { writeNewick } from '../../src-shared/trees/newick';
import { Random } from '../../src-shared/numerics/random';
import { Desktop } from '../desktop/harness.js';
import { dropSimulated, heading, standing, startRun } from '../desktop/scenes.js';
import { setup, teardown } from '../desktop/setup.js';
import { randomTree } from '../support/samples';
import { chosenCases } from './support/setting';

const SAMPLING_SECONDS = 20;
const PAN_FRAMES = 60;
const EDIT_MILLISECONDS = 1500;
const LOOKING_MILLISECONDS = 2000;
const SAMPLERS = [
  ['auto', { autoStop: false, iterations: 1e9 }],
  [
    'smc with 200,000 particles',
    { method: 'smc', proposal: 'merge', model: 'K2P{2}', treePrior: 'coalescent:10', particles: 200_000 },
  ],
];

const milliseconds = (value) => `${value.toFixed(0)} ms`;

const panel = (app) => app.page.locator('aside');

const whileSampling = (name, settings) => async (app) => {
  const datasetId = await dropSimulated(app, `${name.split(' ')[0]}.fasta`, {
    taxa: 60,
    sites: 2000,
    model: 'HKY{4}+G4{0.5}',
  });
  await startRun(app, datasetId, settings);
  await standing(app, 'Running');
  await app.electron.evaluate(() => {
    globalThis.delays = process.getBuiltinModule('perf_hooks').monitorEventLoopDelay({ resolution: 5 });
    globalThis.delays.enable();
  });
  const inPage = await app.page.evaluate(async (seconds) => {
    const durations = [0];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    return Math.max(...durations);
  }, SAMPLING_SECONDS);
  const inMain = await app.electron.evaluate(() => globalThis.delays.max / 1e6);
  await app.button('Pause, keep progress').click();
  const target = 'at most 100 ms';
  return [
    { what: `Longest task of the main process, while ${name} samples`, target, measured: milliseconds(inMain) },
    // Chromium reports only tasks of 50 ms or more.
    {
      what: `Longest task of the page, while ${name} samples`,
      target,
      measured: inPage ? milliseconds(inPage) : 'under 50 ms',
    },
  ];
};

/** Times `open` until the selector is drawn, then turns the wheel over it once a frame. */
async function openAndPan(app, what, open, selector, wheel) {
  await app.menu('show-overview');
  await heading(app, 'Overview');
  const start = performance.now();
  await open();
  await app.page.waitForFunction((drawn) => document.querySelector(drawn), selector);
  await app.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const opening = performance.now() - start;

  await app.page.locator(selector).first().hover({ force: true });
  await wheel.first?.();
  const frames = [];
  for (let frame = 0; frame < PAN_FRAMES; frame++) {
    const before = performance.now();
    await app.page.mouse.wheel(...wheel.step);
    await app.page.evaluate(() => new Promise(requestAnimationFrame));
    frames.push(performance.now() - before);
  }
  frames.sort((a, b) => a - b);
  return [
    { what: `Opening ${what}`, target: 'at most 1000 ms', measured: milliseconds(opening) },
    {
      what: `Panning ${what}, from the wheel to the next frame`,
      target: 'at most 100 ms',
      measured: `${milliseconds(frames[PAN_FRAMES / 2])} median, ${milliseconds(frames.at(-1))} at worst`,
    },
  ];
}

async function importSamples(app, name, lines) {
  await app.drop(app.write(name, lines.join('\n')));
  await heading(app, name.split('.')[0]);
  await standing(app, /onverged$/);
}

async function longTrace(app) {
  const random = new Random(1);
  const rows = Array.from(
    { length: 1e6 },
    (_, state) => `${state}\t${random.normal().toFixed(4)}\t${random.gamma(9).toFixed(4)}`,
  );
  await importSamples(app, 'long.log', ['state\tlikelihood\tkappa', ...rows, '']);
  // Importing shows the run, so only a fresh start opens it for the first time.
  await app.restart();
  await heading(app, 'Overview');
  await sleep(LOOKING_MILLISECONDS);
  const wheel = { first: () => app.button('Zoom in').evaluate((button) => button.click()), step: [3, 0] };
  return openAndPan(app, 'a trace of a million points', () => app.menu('show-run'), 'figure + figure .u-over', wheel);
}

async function largeTree(app) {
  const taxa = Array.from({ length: 2000 }, (_, tip) => `taxon${tip}`);
  await importSamples(app, 'large.trees', Array(20).fill(writeNewick(randomTree(taxa.length, new Random(2)), taxa)));
  const rows = await openAndPan(app, 'a tree of 2,000 tips', () => app.menu('show-tree'), '.drawing', {
    step: [0, 60],
  });
  return [...rows, ...(await editFigure(app, taxa))];
}

/** Every kind of edit, each left until its figure is complete. */
async function editFigure(app, taxa) {
  const traits = taxa.map((taxon, tip) => `${taxon},country ${tip % 7},${tip % 97}`);
  const edits = [
    () => app.dropAt([500, 400], app.write('traits.csv', ['taxon,Country,Mass', ...traits].join('\n'))),
    () => app.page.getByRole('application').press('ArrowDown'),
    () => app.page.keyboard.press('ArrowLeft'),
    ...['Colour green', 'Rotate', 'Root here'].map(
      (name) => () => panel(app).getByRole('button', { name, exact: true }).click(),
    ),
    () => panel(app).getByLabel('Clade name', { exact: true }).pressSequentially('Clade'),
    () => panel(app).getByRole('tab', { name: 'Labels' }).click(),
    () => panel(app).getByLabel('Italics').selectOption('all'),
    ...['Circular', 'Unrooted'].map((name) => () => app.page.locator('.toolbar').getByRole('tab', { name }).click()),
    () => app.page.keyboard.press('ControlOrMeta+z'),
  ];
  await app.page.evaluate(() => {
    window.gaps = [];
    let last = performance.now();
    requestAnimationFrame(function note() {
      window.gaps.push(-last + (last = performance.now()));
      requestAnimationFrame(note);
    });
  });
  for (const edit of edits) {
    await edit();
    await sleep(EDIT_MILLISECONDS);
    await app.page.locator('.figure[aria-busy=false]').waitFor();
  }
  const gaps = (await app.page.evaluate(() => window.gaps)).sort((a, b) => a - b);
  return [
    {
      what: 'Frames while a figure of 2,000 tips is edited',
      target: 'at most 100 ms',
      measured: `${milliseconds(gaps[Math.floor(0.99 * gaps.length)])} at the 99th percentile, ${milliseconds(gaps.at(-1))} at worst`,
    },
  ];
}

async function largeAlignment(app) {
  const random = new Random(3);
  const bases = Array.from({ length: 101_000 }, () => 'ACGT'[random.integer(4)]).join('');
  const rows = Array.from({ length: 1000 }, (_, taxon) => `>taxon${taxon}\n${bases.slice(taxon, taxon + 100_000)}\n`);
  await app.drop(app.write('wide.fasta', rows.join('')));
  await heading(app, 'wide');
  const open = async () => {
    await app.menu('show-dataset');
    // The canvas is there before its cells are, so wait for the colour of a base.
    await app.page.waitForFunction(() => {
      const pixels = document.querySelector('main canvas')?.getContext('2d').getImageData(100, 100, 40, 4).data ?? [];
      return pixels.some((red, at) => at % 4 === 0 && Math.abs(red - pixels[at + 1]) > 20);
    });
  };
  return openAndPan(app, 'an alignment of 1,000 × 100,000', open, 'main canvas', { step: [120, 20] });
}

const SCENES = [
  ...SAMPLERS.map((sampler) => ({ name: 'sampling', measure: whileSampling(...sampler) })),
  { name: 'trace', measure: longTrace },
  { name: 'figure', measure: largeTree },
  { name: 'alignment', measure: largeAlignment },
];

export default async function () {
  await setup();
  const app = new Desktop();
  try {
    await app.launch();
    const rows = [];
    for (const { measure } of chosenCases(SCENES)) rows.push(...(await measure(app)));
    return rows;
  } finally {
    await app.dispose();
    teardown();
  }
}
