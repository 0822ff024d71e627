/** What partitions cost in effective samples per second, against the same data unpartitioned. */
import { min } from 'd3-array';
import { timedRun } from './support/coppice';
import { figure } from './support/figures';
import { chosenCases, numberSetting, row, studyFile } from './support/setting';
import { STUDIES } from './support/studies';

const SECONDS = numberSetting('PARTITIONS_SECONDS', 30);
const CASES = [{ name: 'wolfsnakes' }, { name: 'bees' }];

async function lowestEssPerSecond({ file, model }, options) {
  const { summary, seconds } = await timedRun(studyFile(file), {
    model,
    seconds: SECONDS,
    noAutoStop: true,
    seed: 1,
    ...options,
  });
  return min(Object.values(summary.parameters), ({ ess }) => ess) / seconds;
}

async function compare(study) {
  const whole = await lowestEssPerSecond(study, {});
  const divided = await lowestEssPerSecond(study, { partitions: 'charsets' });
  return `${figure(divided / whole)} (${figure(divided)} against ${figure(whole)})`;
}

export default async function () {
  const rows = [];
  for (const { name } of chosenCases(CASES)) {
    const what = `The lowest ESS per second on ${name}, with partitions over without`;
    rows.push(await row(what, 'at least 0.5', () => compare(STUDIES[name])));
  }
  return rows;
}
