/** How the time of a sweep and the memory of the default method grow with the taxa and with the site patterns. */
import { sample } from '../support/sampling';
import { callApart } from './support/apart';
import { simulatedDna, simulatedFile, timedRun } from './support/coppice';
import { figure, megabytes, peakBytes, stopwatch } from './support/figures';
import { inScratchFolder, numberSetting, row } from './support/setting';

const MODEL = 'HKY+G4';
/** About DS7's 59 taxa and 1,037 patterns. More taxa make more of the sites distinct, and more sites make fewer. */
const BASE = { taxa: 59, sites: 1560 };
const GROWN = [
  { grown: 'taxa', taxa: 590, sites: 1050 },
  { grown: 'patterns', taxa: 59, sites: 18_600 },
];
const ITERATIONS = numberSetting('GROWTH_ITERATIONS', 60);
const CHAINS = 2;

/** In one thread. Only sweeps after warm-up are timed, and only the memory that sampling adds is counted. */
export async function measureSweeps({ taxa, sites }) {
  const dataset = simulatedDna(taxa, sites);
  const before = process.memoryUsage.rss();
  const elapsed = stopwatch();
  const steps = [];
  const onStep = ({ status }) => void steps.push({ iteration: status.iteration, seconds: elapsed() });
  const request = { model: MODEL, chains: CHAINS, iterations: ITERATIONS, autoStop: false };
  const { analysis, status } = await sample(dataset, request, { onStep });
  const [first, last] = [steps.findLast(({ iteration }) => iteration <= status.warmUp), steps.at(-1)];
  return {
    taxa,
    patterns: analysis.data[0].weights.length,
    seconds: (last.seconds - first.seconds) / (CHAINS * (last.iteration - first.iteration)),
    bytes: peakBytes() - before,
  };
}

const sizeOf = ({ taxa, patterns }) => `${taxa} taxa, ${patterns.toLocaleString('en')} patterns`;
const costOf = ({ seconds, bytes }) => `${figure(1000 * seconds)} ms a sweep, ${megabytes(bytes)}`;

async function largeRun(folder) {
  const { bytes, seconds } = await timedRun(simulatedFile(folder, 1000, 5000), {
    model: MODEL,
    workers: 2,
    iterations: 4,
  });
  return `${megabytes(bytes)}, in ${figure(seconds)} s`;
}

export default async function () {
  const measure = (size) => callApart(import.meta.url, 'measureSweeps', size);
  const base = await measure(BASE);
  const rows = [{ what: `${MODEL}, ${sizeOf(base)}`, target: 'the base for the next two', measured: costOf(base) }];
  for (const size of GROWN) {
    const result = await measure(size);
    const times = (name) => `${figure(result[name] / base[name])} times`;
    rows.push({
      what: `${times(size.grown)} the ${size.grown}: ${sizeOf(result)}`,
      target: 'linear',
      measured: `${times('seconds')} the time, ${times('bytes')} the memory (${costOf(result)})`,
    });
  }
  const what = `Peak memory of 1,000 taxa × 5,000 sites under ${MODEL}, on two workers`;
  return [...rows, await row(what, '4,000 MB', () => inScratchFolder(largeRun))];
}
