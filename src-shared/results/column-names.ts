/** The names under which a run's columns are shown. Others, such as an imported log's, are shown as they are. */
const NAMES = new Map([
  ['logPosterior', 'Log posterior'],
  ['logLikelihood', 'Log-likelihood'],
  ['logPrior', 'Log prior'],
  ['treeLength', 'Tree length'],
  ['treeHeight', 'Tree height'],
  ['rootAge', 'Root age'],
  ['clockRate', 'Clock rate'],
  ['clockSpread', 'Clock spread'],
  ['popSize', 'Population size'],
  ['growthRate', 'Growth rate'],
  ['birthRate', 'Birth rate'],
  ['extinctionFraction', 'Extinction fraction'],
  ['treeRate', 'Branching rate'],
  ['kappa', 'κ (kappa)'],
  ['alpha', 'α (gamma shape)'],
  ['pInvariant', 'Invariant sites'],
  ['variance', 'Variance'],
  ['relativeRate', 'Relative rate'],
]);

/** Of the columns that come in a series. */
const PATTERNS: [RegExp, string][] = [
  [/^freq([A-Z])$/, 'Frequency of $1'],
  [/^rate([ACGT]{2})$/, 'Rate $1'],
  [/^popSize(\d+)$/, 'Population size $1'],
  [/^groupSize(\d+)$/, 'Merges in group $1'],
  [/^weight(\d+)$/, 'Weight of rate $1'],
  [/^rateStep(\d+)$/, 'Step to rate $1'],
];

export function columnName(column: string): string {
  const [base, ...partition] = column.split('.');
  const name = NAMES.get(base) ?? PATTERNS.reduce((text, [pattern, words]) => text.replace(pattern, words), base);
  return name === base ? column : [name, ...partition].join(', ');
}
