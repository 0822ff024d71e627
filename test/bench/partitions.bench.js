/** What partitions cost in effective samples per second, against the same data unpartitioned. */
import { median, min, range } from 'd3-array';
import { timedRun } from './support/coppice';
import { figure } from './support/figures';
import { chosenCases, numberSetting, row } from './support/setting';
import { commandOf } from './support/studies';

const SECONDS = numberSetting('PARTITIONS_SECONDS', 30);
const SEEDS = range(1, numberSetting('PARTITIONS_SEEDS', 3) + 1);
const CASES = [{ name: 'wolfsnakes' }, { name: 'bees' }];

async function lowestEssPerSecond(file, options) {
  const { summary, seconds } = await timedRun(file, { ...options, seconds: SECONDS, noAutoStop: true });
  return min(Object.values(summary.parameters), ({ ess }) => ess) / seconds;
}

async function compare(name) {
  const { file, options } = commandOf(name);
  const [whole, divided] = [[], []];
  // In turn, so that a change in the machine's speed affects both alike.
  for (const seed of SEEDS) {
    whole.push(await lowestEssPerSecond(file, { model: options.model, seed }));
    divided.push(await lowestEssPerSecond(file, { ...options, seed }));
  }
  const written = (rates) => rates.map((rate) => figure(rate)).join(', ');
  return `${figure(median(divided) / median(whole))} (${written(divided)} against ${written(whole)})`;
}

export default async function () {
  const rows = [];
  for (const { name } of chosenCases(CASES)) {
    const what = `The lowest ESS per second on ${name}, with partitions over without`;
    rows.push(await row(what, 'at least 0.5', () => compare(name)));
  }
  return rows;
}
