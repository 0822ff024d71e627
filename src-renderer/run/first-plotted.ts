/** The two columns to plot at first: the fit, and the parameter of most interest. */
export function firstPlotted(columns: string[]): string[] {
  const fit = columns.includes('logLikelihood') ? 'logLikelihood' : columns[0];
  const others = columns.filter((column) => column !== fit);
  const second =
    others.find((column) => column.startsWith('kappa')) ?? others.find((column) => column === 'treeLength');
  return [fit, second ?? others[0]].filter(Boolean);
}
