/** Whether the standard error of `annealed`'s log marginal likelihood tells the truth, over seeds. */
import { deviation, mean, range } from 'd3-array';
import { sample } from '../support/sampling';

/** A quarter of the default particles, in the default 16 replicates. Fewer particles make an honest error harder. */
const SAMPLER = { method: 'annealed', particles: 512, chains: 2 };
/** Student's t with 15 degrees of freedom lies within 2 this often. */
const COVERAGE = 0.936;

/** Without an `exact` answer the seeds' mean stands in, which tests the error's size but cannot show a bias. */
export async function coverageRows(dataset, request, seeds, exact) {
  const runs = [];
  for (const seed of range(1, seeds + 1)) {
    runs.push((await sample(dataset, { ...SAMPLER, ...request, seed })).status.logMarginalLikelihood);
  }
  const [centre, spread] = [mean, deviation].map((measure) => measure(runs, (run) => run.estimate));
  const within = (errors) =>
    runs.filter((run) => Math.abs(run.estimate - (exact ?? centre)) <= errors * run.standardError).length;
  const reported = Math.sqrt(mean(runs, (run) => run.standardError ** 2));
  return [
    {
      what: 'Mean estimate',
      measured: `${centre.toFixed(4)} ± ${(spread / Math.sqrt(seeds)).toFixed(4)}${exact ? `, exactly ${exact.toFixed(4)}` : ''}`,
      passed: exact && Math.abs(centre - exact) < (3 * spread) / Math.sqrt(seeds),
    },
    { what: 'Standard error', measured: `${reported.toFixed(4)} reported, ${spread.toFixed(4)} among seeds` },
    {
      what: 'Within one, two and three standard errors',
      measured: `${[1, 2, 3].map(within).join(', ')} of ${seeds}`,
      passed: within(2) >= seeds * COVERAGE - 3 * Math.sqrt(seeds * COVERAGE * (1 - COVERAGE)),
    },
  ];
}
