/**
 * BEAST 2.7 on a strict clock tree under K2P and the coalescent. The operators and their weights are those that
 * BEAUti's Standard template gives this model.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rowText } from '../../../src-shared/data/write';
import { readLog } from '../../../src-shared/summary/import-log';
import { findProgram, runFor, startPeer } from './peers';

const NAMESPACE = [
  ...['core', 'inference', 'inference.parameter', 'inference.distribution', 'evolution.alignment', 'evolution.tree'],
  ...['evolution.tree.coalescent', 'evolution.operator', 'evolution.sitemodel', 'evolution.substitutionmodel'],
  'evolution.likelihood',
].map((name) => `beast.base.${name}`);

const TREE_OPERATORS = `
    <operator spec="EpochFlexOperator" tree="@tree" scaleFactor="0.1" weight="2"/>
    <operator spec="EpochFlexOperator" tree="@tree" scaleFactor="0.1" fromOldestTipOnly="false" weight="2"/>
    <operator spec="TreeStretchOperator" tree="@tree" scaleFactor="0.01" weight="2"/>
    <operator spec="kernel.BactrianScaleOperator" tree="@tree" scaleFactor="0.1" rootOnly="true" weight="3"/>
    <operator spec="kernel.BactrianNodeOperator" tree="@tree" weight="30"/>
    <operator spec="kernel.BactrianSubtreeSlide" tree="@tree" size="1.0" weight="15"/>
    <operator spec="Exchange" tree="@tree" isNarrow="true" weight="15"/>
    <operator spec="Exchange" tree="@tree" isNarrow="false" weight="3"/>
    <operator spec="WilsonBalding" tree="@tree" weight="3"/>`;

const KAPPA_OPERATOR = `
    <operator spec="AdaptableOperatorSampler" weight="0.05">
      <parameter idref="kappa"/>
      <operator spec="kernel.AdaptableVarianceMultivariateNormalOperator" weight="0.1" coefficient="1.0"
          scaleFactor="1" beta="0.05" initial="800" burnin="400" every="1" allowNonsense="true">
        <transformations spec="operator.kernel.Transform$LogTransform"><f idref="kappa"/></transformations>
        <transformations spec="operator.kernel.Transform$NoTransform"><f idref="tree"/></transformations>
      </operator>
      <operator spec="kernel.BactrianScaleOperator" parameter="@kappa" scaleFactor="0.1" weight="0.1"/>
    </operator>`;

export function undatedXml(dataset, { coalescentRate, kappa, kappaRate }) {
  const rows = dataset.taxa.map((_, taxon) => rowText(dataset, taxon));
  const ifEstimated = (text) => (kappa === undefined ? text : '');
  // BEAST is faster when it may read every ambiguity as missing, so it is told to heed them only if there are any.
  const ambiguous = rows.some((row) => /[^ACGTN?-]/.test(row));
  return `<beast version="2.7" namespace="${NAMESPACE.join(':')}">
  <data id="alignment" dataType="nucleotide">
    ${rows.map((row, taxon) => `<sequence taxon="t${taxon}" value="${row}"/>`).join('\n    ')}
  </data>
  <input id="kappa" spec="RealParameter" value="${kappa ?? 2}" lower="0"/>
  <input id="population" spec="ConstantPopulation" popSize="${1 / coalescentRate}"/>
  <run spec="MCMC" chainLength="1000000000">
    <state>
      <stateNode id="tree" spec="Tree"><taxonset spec="TaxonSet" alignment="@alignment"/></stateNode>
      ${ifEstimated('<stateNode idref="kappa"/>')}
    </state>
    <init spec="RandomTree" initial="@tree" taxa="@alignment" populationModel="@population" estimate="false"/>
    <distribution id="posterior" spec="CompoundDistribution">
      <distribution spec="Coalescent" populationModel="@population">
        <treeIntervals spec="TreeIntervals" tree="@tree"/>
      </distribution>
      ${ifEstimated(`<distribution spec="Prior" x="@kappa"><distr spec="Exponential" mean="${1 / kappaRate}"/></distribution>`)}
      <distribution id="likelihood" spec="TreeLikelihood" data="@alignment" tree="@tree" useAmbiguities="${ambiguous}">
        <siteModel spec="SiteModel">
          <substModel spec="HKY" kappa="@kappa">
            <frequencies spec="Frequencies" frequencies="0.25 0.25 0.25 0.25"/>
          </substModel>
        </siteModel>
      </distribution>
    </distribution>${TREE_OPERATORS}${ifEstimated(KAPPA_OPERATOR)}
    <logger fileName="$(seed).log" logEvery="200">
      <log idref="likelihood"/>
      <log spec="TreeStatLogger" tree="@tree"/>
      ${ifEstimated('<log idref="kappa"/>')}
    </logger>
  </run>
</beast>
`;
}

const OUR_NAMES = { 'tree.height': 'treeHeight', 'tree.treeLength': 'treeLength' };

function samplesIn(path) {
  const text = readFileSync(path, 'utf8');
  // The last line may have been cut short.
  const { columns, runs } = readLog(path, [text.slice(0, text.lastIndexOf('\n') + 1)], console.error);
  return runs[0].rows.map((row) =>
    Object.fromEntries(columns.map((name, column) => [OUR_NAMES[name] ?? name, row[column]])),
  );
}

/**
 * Two independent runs at once, one for each core, of a file that logs to `$(seed).log`.
 * Gives each one's samples, by our names for the columns.
 */
export async function runBeast(folder, xml, seconds) {
  const program = findProgram('beast2-mcmc', 'BEAST');
  writeFileSync(join(folder, 'clock.xml'), xml);
  const seeds = [1, 2];
  const flags = (seed) => ['-beagle_SSE', '-seed', seed, '-statefile', `${seed}.state`, 'clock.xml'];
  const [output] = await runFor(
    seconds,
    seeds.map((seed) => startPeer(program, flags(seed), folder)),
  );
  const chains = seeds.map((seed) => samplesIn(join(folder, `${seed}.log`)));
  return { chains, seconds, beagle: /Using BEAGLE/.test(output) };
}
