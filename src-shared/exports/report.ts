/** The report: one HTML page that needs no other file and runs no script. */
import { spanningPair, type CladeAge } from '../figures/clade-ages';
import { markup, Markup } from '../figures/markup';
import { diagnosticPlots, plotsSvg, tracePlots } from '../figures/plots';
import { UNIT_NAMES } from '../figures/tree-units';
import type { TreeView } from '../figures/tree-view';
import { columnName } from '../results/column-names';
import { inPlainWords } from '../results/plain-words';
import type { RunSummary } from '../results/summary';
import { priorsInUse } from '../samplers/planning/analysis';
import { SHORT_METHOD_NAMES } from '../settings/methods';
import { abridgeNames } from '../summary/assess';
import { formatCount, formatInterval, formatValue } from '../text/numbers';
import { plural, taxaCount } from '../text/wording';
import { agesOf, skylineOf } from './ages';
import { commandLineFor } from './command-line';
import { describePriors, describeTreePrior, reportRows } from './describe-model';
import { methodsText } from './methods-text';
import { REPORT_STYLE } from './report-style';
import { treeSection } from './report-tree';
import { describedRun, type ExportSource, type RunDescription } from './source';
import type { Series } from './thinning';

const MOST_TRACES = 12;
const MOST_SPLITS = 15;
const MOST_UNNAMED_CLADES = 15;
const DATA_NAMES = {
  dna: 'DNA',
  protein: 'Protein',
  standard: 'Discrete characters',
  continuous: 'Continuous traits',
  mixed: 'Mixed data',
};

const capitalised = (text: string) => text[0].toUpperCase() + text.slice(1);
const percent = (share: number) => (Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : '–');

/** Rows without a value are left out. */
function facts(rows: [string, string | false | null | undefined][]): Markup {
  const filled = rows.filter(([, value]) => value);
  return markup`<table class="facts"><tbody>${filled.map(([name, value]) => markup`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</tbody></table>`;
}

function figures(head: string[], rows: string[][]): Markup {
  const body = rows.map(
    ([name, ...cells]) => markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<table class="figures"><thead><tr>${head.map((name) => markup`<th scope="col">${name}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}

function verdictNotice({ summary: { converged, verdict, warnings }, analysis }: ExportSource): Markup {
  const pointer = warnings.length > 0 && ` See the ${plural(warnings.length, 'warning')} below.`;
  return markup`<div class="notice${converged ? '' : ' warning'}"><strong>${inPlainWords(verdict.headline, analysis.columns)}</strong>${pointer}</div>`;
}

/** These come after the tree, since a long list would push it off the first page. */
function warningsSection({ summary: { warnings }, analysis }: ExportSource): Markup | false {
  return (
    warnings.length > 0 &&
    markup`<h2>Warnings</h2><ul class="warnings">${warnings.map((warning) => markup`<li>${inPlainWords(warning, analysis.columns)}</li>`)}</ul>`
  );
}

function agesSection(source: ExportSource, view: TreeView): Markup {
  const { rows, units } = agesOf(source, view);
  const majority = rows.filter(({ probability }) => probability > 0.5);
  const unnamed = majority.filter(({ name }) => !name);
  const listed = [...rows.filter(({ name }) => name), ...unnamed.slice(0, MOST_UNNAMED_CLADES)];
  const nameOf = (clade: CladeAge) => clade.name || `Ancestor of ${spanningPair(clade, majority).join(' and ')}`;
  const cells = listed.map((clade) => [
    ...[nameOf(clade), formatCount(clade.taxa.length), clade.probability.toFixed(3)],
    ...[formatValue(clade.mean), formatValue(clade.median), formatInterval(clade.hpd)],
  ]);
  const note = [
    `In ${UNIT_NAMES[units.unit].label.toLowerCase()}, over the sampled trees that have the clade.`,
    unnamed.length > MOST_UNNAMED_CLADES &&
      ' These are the named clades and the oldest others; the export “Clade ages” has them all.',
  ];
  return markup`<h2>Ages of clades</h2>${[
    figures(['Clade', 'Taxa', 'Probability', 'Mean', 'Median', '95% HPD'], cells),
    markup`<p class="quiet">${note}</p>`,
    Boolean(source.summary.popSizes?.length) &&
      markup`<h2>Population history</h2><figure>${skylineOf(source, view)}<figcaption>The median size, within its 95% HPD interval. The dashed line is the root’s median age.</figcaption></figure>`,
  ]}`;
}

function modelSection({ dataset, datasetName }: ExportSource, run: RunDescription): Markup {
  const { settings, partitions, taxa } = run;
  const unit = dataset?.dataType === 'continuous' ? 'trait' : 'site';
  const models = partitions.map(({ name, model, sites }): [string, string] =>
    partitions.length > 1 ? [`Partition ${name}`, `${model}, ${plural(sites, unit)}`] : ['Model', model],
  );
  return markup`<h2>Data, model and priors</h2>${facts([
    ['File', datasetName],
    [
      'Data',
      dataset && `${DATA_NAMES[dataset.dataType]}, ${taxaCount(dataset.taxa.length)}, ${plural(dataset.sites, unit)}`,
    ],
    ...reportRows('data', settings),
    ...reportRows('priors', settings),
    ...models,
    ...reportRows('substitutionModel', settings),
    ['Trees', capitalised(describeTreePrior(settings, taxa.length))],
    ...reportRows('tree', settings),
    ...describePriors(run).map(({ subject, prior }): [string, string] => [`Prior of ${subject}`, capitalised(prior)]),
    ...reportRows('sampler', settings),
  ])}`;
}

function estimatesSection({ parameters, splits, logMarginalLikelihood: evidence, consensus }: RunSummary): Markup {
  const rows = Object.entries(parameters).map(([name, { mean, median, hpd, ess, rHat }]) => [
    ...[columnName(name), formatValue(mean), formatValue(median)],
    ...[formatInterval(hpd), formatCount(Math.floor(ess)), rHat?.toFixed(3) ?? '–'],
  ]);
  const uncertain = splits.filter(({ probability }) => probability >= 0.1 && probability < 0.95).slice(0, MOST_SPLITS);
  const splitRows = uncertain.map((s) => [abridgeNames(s.taxa), s.probability.toFixed(3), s.standardError.toFixed(3)]);
  return markup`<h2>Estimates</h2>${[
    figures(['Parameter', 'Mean', 'Median', '95% HPD', 'ESS', 'R-hat'], rows),
    evidence &&
      markup`<p>The log marginal likelihood is <strong>${formatValue(evidence.estimate)}</strong>, with a standard error of ${formatValue(evidence.standardError)}.</p>`,
    consensus.logLikelihood !== null &&
      markup`<p>At the parameters’ means, the majority-rule consensus has a log-likelihood of ${formatValue(consensus.logLikelihood)}.</p>`,
    uncertain.length > 0 &&
      markup`<h3>Uncertain splits</h3>${figures(['Smaller side', 'Probability', 'Standard error'], splitRows)}`,
  ]}`;
}

function convergenceSection({ summary, analysis }: ExportSource, series: Series[]): Markup {
  const criteria = summary.verdict.criteria.map(
    ({ name, met, detail }) =>
      markup`<tr><th scope="row">${name}</th><td class="${met ? 'met' : 'unmet'}">${met ? 'Met' : 'Not met'}</td><td>${inPlainWords(detail, analysis.columns)}</td></tr>`,
  );
  const traces = tracePlots(summary, analysis.columns, series).slice(0, MOST_TRACES);
  const plots = [...diagnosticPlots(summary), ...traces].map((plot) => plotsSvg([plot], 1));
  const moves = summary.moves.map(({ name, share, acceptance }) => [name, percent(share), percent(acceptance)]);
  return markup`<h2>Convergence</h2><table><tbody>${criteria}</tbody></table>${[
    plots.length > 0 &&
      markup`<h3>${summary.replicates.length > 0 ? 'The replicates, and their pooled draws' : 'Plots after burn-in, with a colour for each chain'}</h3><div class="plots">${plots}</div>`,
    moves.length > 0 &&
      markup`<h3>What did the sampling</h3>${figures(['Move', 'Share of the work', 'Accepted'], moves)}`,
  ]}`;
}

function commandBlock(line: string): Markup {
  // A word that wrapped at its hyphen would lose that when copied from a PDF.
  return markup`<pre>${line.split(' ').map((word, index) => markup`${index > 0 && ' '}<span>${word}</span>`)}</pre>`;
}

function kernelNote(kernels: string[] = []): string {
  if (kernels.length === 0) return '';
  return kernels.length === 1
    ? ` That holds for the likelihood kernel ${kernels[0]}, which this run used; another rounds differently, and draws other samples from the same posterior.`
    : ` This run, however, used the likelihood kernels ${kernels.join(' and ')}, which round differently, so a repeat will draw other samples from the same posterior.`;
}

function repeatSection({ datasetName, version, summary }: ExportSource, run: RunDescription): Markup {
  const { settings } = run;
  const [posix, cmd] = (['posix', 'cmd'] as const).map((shell) =>
    commandLineFor(settings, datasetName, priorsInUse(run), shell),
  );
  const command = [
    commandBlock(posix),
    cmd !== posix && markup`<p>In Windows’s Command Prompt:</p>${commandBlock(cmd)}`,
  ];
  const timed =
    settings.seconds !== null &&
    ` With a time limit, how many there are depends on the computer; this run had ${formatCount(summary.samples)} after burn-in.`;
  return markup`<h2>How to repeat it</h2><p>In Coppice ${version}, this command gives the same samples on any number of cores, unless the run was extended.${timed}${kernelNote(summary.kernels)}</p>${command}`;
}

export function reportHtml(source: ExportSource, view: TreeView, series: Series[]): string {
  const { summary, analysis, datasetName, version } = source;
  const run = describedRun(source);
  const { paragraph, references } = methodsText(source, view.kind);
  const byline = [
    `Coppice ${version}`,
    ...(run ? [SHORT_METHOD_NAMES[run.settings.method], `seed ${run.settings.seed}`] : ['imported samples']),
    plural(summary.samples, 'sample'),
    ...(run ? [`${summary.seconds.toFixed(1)} s of sampling`] : []),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${datasetName}: Coppice report</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body><main><h1>Bayesian phylogeny of ${datasetName}</h1><p class="quiet">${byline.join(' · ')}</p>
${verdictNotice(source)}
${analysis.taxa.length > 0 && summary.samples > 0 && treeSection(source, view)}
${warningsSection(source)}
${summary.timeScale && agesSection(source, view)}
${run && modelSection(source, run)}
${estimatesSection(summary)}
${convergenceSection(source, series)}
<h2>Methods</h2><p>${paragraph}</p><ul class="references">${references.map((reference) => markup`<li>${reference}</li>`)}</ul>
${run && repeatSection(source, run)}
</main></body></html>
`.text;
}
