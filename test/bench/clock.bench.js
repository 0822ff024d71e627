/** Effective samples per second on clock trees, beside BEAST 2. Both get two cores. */
import { join } from 'node:path';
import { runBeast, undatedXml } from './support/beast';
import { compareEss, sampleForEss } from './support/ess';
import { alignmentFile, chosenCases, datasetIn, inScratchFolder, numberSetting, row } from './support/setting';

const COALESCENT_RATE = 10;
const CASES = [
  { name: 'cichlids', kappaRate: 0.1 },
  { name: 'sim30', kappa: 2 },
];
const SECONDS = numberSetting('CLOCK_SECONDS', 40);
/** Coppice stores a bounded number of samples, which in a longer run would be what limited its ESS. */
const OWN_SECONDS = SECONDS / 4;

async function compare(folder, { name, kappa, kappaRate }) {
  const file = alignmentFile(name);
  const xml = undatedXml(datasetIn(file), { kappa, kappaRate, coalescentRate: COALESCENT_RATE });
  const beast = await runBeast(folder, xml, SECONDS);
  const model = kappa ? { model: `K2P{${kappa}}` } : { model: 'K2P', kappaPrior: `exponential:${kappaRate}` };
  const options = { ...model, treePrior: `coalescent:${COALESCENT_RATE}`, seconds: OWN_SECONDS };
  const coppice = await sampleForEss(file, options, join(folder, 'run'));
  return compareEss(coppice, beast, ['logLikelihood', 'treeHeight', ...(kappa ? [] : ['kappa'])]);
}

export default async function () {
  const rows = [];
  for (const model of chosenCases(CASES)) {
    const what = `${model.name}: lowest ESS per second`;
    rows.push(await row(what, '10 times BEAST 2’s', () => inScratchFolder((folder) => compare(folder, model))));
  }
  return rows;
}
