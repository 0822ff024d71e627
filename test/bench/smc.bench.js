/** The speed, the use of a second core and the memory of forest SMC. */
import { median } from 'd3-array';
import { readFileSync } from 'node:fs';
import { readFile } from '../../src-shared/data/read-file';
import { sample } from '../support/sampling';
import { timedRun } from './support/coppice';
import { figure, megabytes } from './support/figures';
import { alignmentFile, numberSetting, row } from './support/setting';

const RDOUP = { method: 'smc', proposal: 'rdoup', model: 'K2P{2}', treePrior: 'coalescent:10', replicates: 1 };
const LONG_RUN = numberSetting('LONG_PARTICLES', 200_000);
const LARGE_RUN = numberSetting('MOST_PARTICLES', 1_000_000);

const run = (particles, workers, seed = 1) => timedRun(alignmentFile('sim30'), { ...RDOUP, particles, workers, seed });

async function wallTime(particles) {
  const seconds = [];
  for (const seed of [1, 2, 3]) seconds.push((await run(particles, 1, seed)).seconds);
  return median(seconds);
}

/** In this thread, without the command's start-up, summary and project file. The first run includes compiling. */
async function samplerTimes(request) {
  const { dataset } = readFile(readFileSync(alignmentFile('sim30')), 'sim30.fasta');
  const seconds = [];
  for (const seed of [1, 2, 3]) {
    const start = performance.now();
    const onStep = ({ finished }) => void (finished && seconds.push((performance.now() - start) / 1000));
    await sample(dataset, { ...RDOUP, ...request, particles: 10_000, seed }, { onStep });
  }
  return seconds;
}

export default async () => [
  await row('RDouP on sim30, 10,000 particles, one worker', 'under 1 s', async () => {
    const [whole, overhead] = [await wallTime(10_000), await wallTime(10)];
    const [sampler, papers] = [await samplerTimes({}), await samplerTimes({ defence: 0 })];
    return `${figure(median(sampler))} s for the sampler (${figure(sampler[0])} s the first time), and ${figure(median(papers))} s with \`--defence 0\`; ${figure(whole)} s for the whole command, which takes ${figure(overhead)} s with 10 particles`;
  }),
  await row(`The same with ${figure(LONG_RUN)} particles, on two workers`, '1.7 times faster', async () => {
    const [one, two] = [(await run(LONG_RUN, 1)).seconds, (await run(LONG_RUN, 2)).seconds];
    return `${figure(one / two)} times (${figure(one)} s, ${figure(two)} s)`;
  }),
  await row(`Peak memory with ${figure(LARGE_RUN)} particles, on two workers`, '2,000 MB for a million', async () => {
    const { bytes, seconds } = await run(LARGE_RUN, 2);
    return `${megabytes(bytes)}, in ${figure(seconds)} s`;
  }),
];
