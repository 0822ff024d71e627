/** How the time, the counted work and the memory of the samplers grow with the taxa and with the site patterns. */
import { Random } from '../../src-shared/numerics/random';
import { Workspace } from '../../src-shared/samplers/base/workspace';
import { learn } from '../../src-shared/samplers/learned/approximation';
import { learnHops } from '../../src-shared/samplers/learned/hop-table/learn-hops';
import { annealReplicate } from '../../src-shared/samplers/methods/annealed-replicate';
import { PILOT_BUDGET } from '../../src-shared/samplers/methods/annealed';
import { openingSchedule } from '../../src-shared/samplers/methods/schedules';
import { drawStart } from '../../src-shared/samplers/methods/starts';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { Engine } from '../../src-shared/samplers/run/engine';
import { stepSampler } from '../../src-shared/samplers/run/stepper';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { MACHINE } from '../support/sampling';
import { callApart } from './support/apart';
import { simulatedDna, simulatedFile, timedRun } from './support/coppice';
import { figure, megabytes, peakBytes, processorSeconds } from './support/figures';
import { chosenCases, inScratchFolder, numberSetting, row } from './support/setting';

const MODEL = 'HKY+G4';
const CHAINS = 2;
const [FEW_TAXA, MANY_TAXA, SITES] = [200, 2000, 300];
/** About DS7's 59 taxa and 1,037 patterns, and ten times the patterns. More sites make fewer of them distinct. */
const [SHORT, LONG] = [
  { taxa: 59, sites: 1560 },
  { taxa: 59, sites: 18_600 },
];
const ITERATIONS = numberSetting('GROWTH_ITERATIONS', 50);
/** Smaller trees get more repeats, so that both sizes are timed for about as long. */
const repeatsFor = (taxa, most) => Math.ceil((most * FEW_TAXA) / taxa);
const [STARTS, PARTICLES] = [10, 60];

const STARTED = {
  unrooted: {},
  clock: { treePrior: 'coalescent' },
  dated: { treePrior: 'constant', clock: 'lognormal', priors: { clockRate: 'fixed:0.001' } },
};

const measure = (name, size) => callApart(import.meta.url, name, size);
const each = ({ seconds, work }, count) => ({ seconds: seconds / count, work: work / count });

function costIn({ likelihood }, action) {
  likelihood.resetCounts();
  const elapsed = processorSeconds();
  action();
  return { seconds: elapsed(), work: likelihood.work };
}

/** The first start is not timed, since it compiles the code. */
export function measureStart({ taxa, kind }) {
  const onClock = { taxa, sites: SITES, treePrior: 'yule:10', model: 'HKY{4}+G4{1}' };
  const dataset = kind === 'unrooted' ? simulatedDna(taxa, SITES) : simulateDataset(onClock).dataset;
  const workspace = new Workspace(prepareAnalysis(dataset, { model: MODEL, ...STARTED[kind] }, MACHINE));
  const count = 1 + repeatsFor(taxa, STARTS);
  drawStart(workspace, new Random(0));
  const drawAll = () => {
    for (let seed = 1; seed <= count; seed++) drawStart(workspace, new Random(seed));
  };
  return each(costIn(workspace, drawAll), count);
}

/** Gives a function that steps `auto` in this thread while a condition holds, after any changes to its state. */
function autoRun(analysis) {
  const engine = new Engine(analysis);
  const blocks = [];
  let state = null;
  return async (goesOn, changes) => {
    if (changes) state = { ...state, method: { ...state.method, ...changes } };
    const elapsed = processorSeconds();
    let work = 0;
    const perform = async (task) => {
      const result = engine.perform(task);
      work += engine.workspace.likelihood.work;
      return result;
    };
    while (!state || goesOn(state.method)) {
      const step = await stepSampler(analysis, state, perform);
      state = step.state;
      blocks.push(...step.samples);
    }
    return { seconds: elapsed(), work, chains: state.method, blocks };
  };
}

/** Warm-up shares work by what each size needs, so both are timed on the table's own sweep, with no move left to chance. */
function fullSweep(analysis) {
  return Object.fromEntries(
    Object.entries(openingSchedule(analysis, true)).map(([id, times]) => [id, Math.ceil(times)]),
  );
}

/** The second step of a replicate. `auto` gives up whole trees of this size, so they are fitted afresh to its samples. */
function annealedSweep(dataset, { chains: { progress, chainStates }, blocks }) {
  const particles = repeatsFor(dataset.taxa.length, PARTICLES);
  const request = { model: MODEL, method: 'annealed', replicates: 1, particles };
  const workspace = new Workspace(prepareAnalysis(dataset, request, MACHINE));
  const schedule = fullSweep(workspace.analysis);
  const counted = blocks.filter(({ iterations }) => iterations[0] >= progress.countsFrom);
  const training = { blocks: counted, parametersFrom: 0, surveyed: [], mostEdges: PILOT_BUDGET.edges };
  const learned = { ...learn.run(workspace, training), hops: learnHops.run(workspace, { blocks: counted, held: [] }) };
  const input = { index: 0, learned, schedule, steps: chainStates[0].steps, mostWork: Infinity };
  const { replicate } = annealReplicate.run(workspace, { ...input, replicate: null });
  const cost = costIn(workspace, () => annealReplicate.run(workspace, { ...input, replicate }));
  return each(cost, particles);
}

/** Only the memory that `auto` adds is counted. */
export async function measureRun({ taxa, sites, anneals }) {
  const dataset = simulatedDna(taxa, sites);
  const before = process.memoryUsage.rss();
  const analysis = prepareAnalysis(dataset, { model: MODEL, chains: CHAINS }, MACHINE);
  const advanceWhile = autoRun(analysis);
  const warmUp = await advanceWhile(({ stage }) => stage !== null);
  const sampled = ({ progress }) => progress.iteration - progress.warmUp;
  const iterations = Math.min(ITERATIONS, repeatsFor(taxa, ITERATIONS));
  const schedule = fullSweep(analysis);
  const sampling = await advanceWhile((chains) => sampled(chains) < iterations, { schedule });
  return {
    patterns: analysis.data[0].weights.length,
    warmUp: { seconds: warmUp.seconds, work: warmUp.work },
    sweep: each(sampling, CHAINS * sampled(sampling.chains)),
    bytes: peakBytes() - before,
    annealed: anneals && annealedSweep(dataset, sampling),
  };
}

const times = (small, large) => `${figure(large / small)} times`;
const duration = (seconds) => (seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`);

function growthOf(small, large) {
  const seconds = `${duration(small.seconds)} to ${duration(large.seconds)}`;
  return `${times(small.seconds, large.seconds)} the time (${seconds}), ${times(small.work, large.work)} the work`;
}

const memoryOf = (small, large) =>
  `${times(small.bytes, large.bytes)} the memory (${megabytes(small.bytes)} to ${megabytes(large.bytes)})`;

const byTaxa = (what, measured) => ({
  what: `${what}, from ${FEW_TAXA} to ${figure(MANY_TAXA)} taxa × ${SITES} sites`,
  target: 'at most 15 times',
  measured,
});

async function startRows() {
  const rows = [];
  for (const kind of Object.keys(STARTED)) {
    const small = await measure('measureStart', { taxa: FEW_TAXA, kind });
    const large = await measure('measureStart', { taxa: MANY_TAXA, kind });
    rows.push(byTaxa(`A start, ${kind}`, growthOf(small, large)));
  }
  return rows;
}

async function taxonRows() {
  const small = await measure('measureRun', { taxa: FEW_TAXA, sites: SITES, anneals: true });
  const large = await measure('measureRun', { taxa: MANY_TAXA, sites: SITES, anneals: true });
  return [
    byTaxa('Warm-up with its starts', growthOf(small.warmUp, large.warmUp)),
    byTaxa('A sweep of `auto`', `${growthOf(small.sweep, large.sweep)}, ${memoryOf(small, large)}`),
    byTaxa('A sweep of `annealed`', growthOf(small.annealed, large.annealed)),
  ];
}

async function patternRows() {
  const small = await measure('measureRun', SHORT);
  const large = await measure('measureRun', LONG);
  const [few, many] = [small, large].map(({ patterns }) => patterns.toLocaleString('en'));
  const what = `A sweep of \`auto\` on ${SHORT.taxa} taxa, from ${few} to ${many} patterns`;
  return [{ what, target: 'linear', measured: `${growthOf(small.sweep, large.sweep)}, ${memoryOf(small, large)}` }];
}

async function largeRun(folder) {
  const { bytes, seconds } = await timedRun(simulatedFile(folder, 1000, 5000), {
    model: MODEL,
    workers: 2,
    iterations: 4,
  });
  return `${megabytes(bytes)}, in ${figure(seconds)} s`;
}

async function memoryRows() {
  const what = `Peak memory of 1,000 taxa × 5,000 sites under ${MODEL}, on two workers`;
  return [await row(what, '4,000 MB', () => inScratchFolder(largeRun))];
}

const CASES = [
  { name: 'starts', rowsOf: startRows },
  { name: 'taxa', rowsOf: taxonRows },
  { name: 'patterns', rowsOf: patternRows },
  { name: 'memory', rowsOf: memoryRows },
];

export default async function () {
  const rows = [];
  for (const { rowsOf } of chosenCases(CASES)) rows.push(...(await rowsOf()));
  return rows;
}
