/** Effective samples per second on dated trees, beside BEAST 2 on the same analysis, as Coppice exports it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coppice } from '../support/cli';
import { runBeast } from './support/beast';
import { compareEss, errorsApart, estimate, sampleForEss, withoutBurnIn } from './support/ess';
import { figure } from './support/figures';
import {
  alignmentFile,
  chosenCases,
  inScratchFolder,
  numberSetting,
  row,
  standardFile,
  studyFile,
} from './support/setting';

const SECONDS = numberSetting('DATING_SECONDS', 60);
/** Few enough iterations, and room for enough samples, that thinning is not what limits Coppice's ESS. */
const OWN_SECONDS = SECONDS / 3;
const KEPT_SAMPLES = 100_000;
const INFLUENZA_SECONDS = numberSetting('INFLUENZA_SECONDS', 600);
const BEAST_LOGS_EVERY = 200;

const K2P = { model: 'K2P', kappaPrior: 'gamma:2,0.2' };
const AFRICAN_APES = 'Human,Chimpanzee,Gorilla';
const dengue = (options) => ({
  file: alignmentFile('dating/dengue4'),
  options: { ...K2P, tipDates: standardFile('data/dating/dengue4.dates.tsv'), ...options },
});
const primates = (options) => ({ file: alignmentFile('primates'), options: { ...K2P, ...options } });

const SMALL_CASES = {
  'dengue-strict': () =>
    dengue({ clock: 'strict', treePrior: 'constant', prior: ['clockRate=lognormal:-7,1', 'popSize=gamma:3,0.1'] }),
  'dengue-lognormal': () =>
    dengue({
      clock: 'lognormal',
      treePrior: 'growth',
      prior: ['clockRate=lognormal:-7,1', 'popSize=gamma:2,0.04', 'growthRate=normal:0,0.05'],
    }),
  'primates-strict': () =>
    primates({
      clock: 'strict',
      treePrior: 'yule',
      calibrate: [
        `AfricanApes=${AFRICAN_APES}:lognormal:1,0.5+6`,
        `Catarrhini=${AFRICAN_APES},Orangutan,Gibbon,Macaque:normal:29,2.5`,
      ],
      prior: ['clockRate=lognormal:-5,1', 'birthRate=gamma:4,60'],
    }),
  'primates-lognormal': () =>
    primates({
      clock: 'lognormal',
      treePrior: 'birth-death',
      calibrate: [`GreatApes=${AFRICAN_APES},Orangutan:gamma:3,0.8+12`, 'Primates=*:normal:70,6'],
      prior: [
        'clockRate=lognormal:-5,1',
        'clockSpread=gamma:3,8',
        'birthRate=gamma:2,20',
        'extinctionFraction=beta:2,2',
      ],
    }),
};

const EPOCH_OPERATORS = `
  <operator spec="EpochFlexOperator" tree="@tree" scaleFactor="0.1" weight="2"/>
  <operator spec="EpochFlexOperator" tree="@tree" scaleFactor="0.1" fromOldestTipOnly="false" weight="2"/>`;

/** The export leaves out two of BEAUti's operators where tips are dated, since they shift the root's age. */
const withAllOperators = (xml) =>
  xml.includes('EpochFlexOperator') ? xml : xml.replace('<operator ', `${EPOCH_OPERATORS}<operator `);

/** The export of the run in `out`, made to go on until it is stopped. */
async function exportOf(out) {
  const place = join(out, 'export');
  const { status, stderr } = await coppice(['export', out, '--format', 'beast', '--out', place]);
  if (status !== 0) throw new Error(stderr);
  return readFileSync(join(place, 'beast.xml'), 'utf8')
    .replace(/chainLength="\d+"/, 'chainLength="1000000000"')
    .replace(/"\$\(filebase\)\.log" logEvery="\d+"/, `"$(seed).log" logEvery="${BEAST_LOGS_EVERY}"`)
    .replace('$(filebase).trees', '$(seed).trees');
}

async function beastOn(xml, seconds) {
  const { chains, ...rest } = await inScratchFolder((folder) => runBeast(folder, xml, seconds));
  const renamed = chains.map((samples) => samples.map((sample) => ({ ...sample, rootAge: sample.treeHeight })));
  return { chains: renamed, ...rest };
}

async function compareSmall(folder, { file, options }) {
  const out = join(folder, 'run');
  const ours = await sampleForEss(file, { ...options, seconds: OWN_SECONDS, keptSamples: KEPT_SAMPLES }, out);
  const columns = ['rootAge', 'clockRate', 'logLikelihood', ...(options.clock === 'strict' ? [] : ['clockSpread'])];
  const xml = await exportOf(out);
  const timed = await beastOn(withAllOperators(xml), SECONDS);
  return compareEss(ours, timed, columns, withAllOperators(xml) === xml ? timed : await beastOn(xml, SECONDS));
}

async function compareInfluenza(folder) {
  const options = { model: 'HKY+G4', tipDates: 'names', clock: 'lognormal', treePrior: 'skyline' };
  const estimates = (chains) => ['rootAge', 'clockRate'].map((column) => estimate(chains, column));
  const sampleWith = async (seed) => {
    const seeded = { ...options, seed, seconds: INFLUENZA_SECONDS };
    return estimates((await sampleForEss(studyFile('influenza.nex'), seeded, join(folder, `run${seed}`))).chains);
  };
  const [first, second] = [await sampleWith(1), await sampleWith(2)];
  const { chains } = await beastOn(withAllOperators(await exportOf(join(folder, 'run1'))), INFLUENZA_SECONDS);
  const told = (all) => all.map((each) => `${each.column} ${figure(each.mean)} (ESS ${figure(each.ess)})`).join(', ');
  const gap = Math.max(...first.map((each, at) => errorsApart(each, second[at])));
  return (
    `Seed 1: ${told(first)}. Seed 2: ${told(second)}. They agree within ${gap.toFixed(1)} standard errors. ` +
    `BEAST: ${told(estimates(withoutBurnIn(chains)))}`
  );
}

const CASES = [
  ...Object.entries(SMALL_CASES).map(([name, describe]) => ({
    name,
    what: 'lowest ESS per second',
    target: '10 times BEAST 2’s',
    measure: (folder) => compareSmall(folder, describe()),
  })),
  { name: 'influenza', what: `ESS in ${INFLUENZA_SECONDS} s`, target: '200 in 600 s', measure: compareInfluenza },
];

export default async function () {
  const rows = [];
  for (const { name, what, target, measure } of chosenCases(CASES)) {
    rows.push(await row(`${name}: ${what}`, target, () => inScratchFolder(measure)));
  }
  return rows;
}
