/** The names under which a run's columns are shown. Others, such as an imported log's, are shown as they are. */
const NAMES = new Map([
  ['logPosterior', 'Log posterior'],
  ['logLikelihood', 'Log-likelihood'],
  ['logPrior', 'Log prior'],
  ['treeLength', 'Tree length'],
  ['treeHeight', 'Tree height'],
  ['treeRate', 'Tree prior’s value'],
  ['kappa', 'κ (kappa)'],
  ['alpha', 'α (gamma shape)'],
  ['pInvariant', 'Invariant sites'],
  ['variance', 'Variance'],
  ['relativeRate', 'Relative rate'],
]);

export function columnName(column: string): string {
  const [base, ...partition] = column.split('.');
  const name =
    NAMES.get(base) ?? base.replace(/^freq([A-Z])$/, 'Frequency of $1').replace(/^rate([ACGT]{2})$/, 'Rate $1');
  return name === base ? column : [name, ...partition].join(', ');
}

/** The two columns to plot at first: the fit, and the parameter of most interest. */
export function firstPlotted(columns: string[]): string[] {
  const fit = columns.includes('logLikelihood') ? 'logLikelihood' : columns[0];
  const others = columns.filter((column) => column !== fit);
  const second =
    others.find((column) => column.startsWith('kappa')) ?? others.find((column) => column === 'treeLength');
  return [fit, second ?? others[0]].filter(Boolean);
}
