/** What partitions cost in effective samples per second, against the same data unpartitioned. */
import { min } from 'd3-array';
import { timedRun } from './support/coppice';
import { figure } from './support/figures';
import { chosenCases, numberSetting, row } from './support/setting';
import { commandOf } from './support/studies';

const SECONDS = numberSetting('PARTITIONS_SECONDS', 30);
const CASES = [{ name: 'wolfsnakes' }, { name: 'bees' }];

async function lowestEssPerSecond(file, options) {
  const { summary, seconds } = await timedRun(file, { ...options, seconds: SECONDS, noAutoStop: true, seed: 1 });
  return min(Object.values(summary.parameters), ({ ess }) => ess) / seconds;
}

async function compare(name) {
  const { file, options } = commandOf(name);
  const whole = await lowestEssPerSecond(file, { model: options.model });
  const divided = await lowestEssPerSecond(file, options);
  return `${figure(divided / whole)} (${figure(divided)} against ${figure(whole)})`;
}

export default async function () {
  const rows = [];
  for (const { name } of chosenCases(CASES)) {
    const what = `The lowest ESS per second on ${name}, with partitions over without`;
    rows.push(await row(what, 'at least 0.5', () => compare(name)));
  }
  return rows;
}
