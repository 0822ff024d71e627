/**
 * The experiments of the SMC paper (Bouchard-Côté, Sankararaman & Jordan 2012) and the PG paper (Wang & Wang 2020).
 * Each gives a figure: a title, and panels that plot one measure against peeling recursions.
 */
import { measure, MEASURES } from './measure';

/** The papers resample at every rank. */
const smc = (name, proposal, sizes) => ({
  name,
  sizes,
  request: (particles) => ({ method: 'smc', proposal, particles, resampleBelow: 1, defence: 0 }),
});

/** A column of panels for each number of taxa, and a row for each measure. */
async function byTaxa(title, counts, data, samplersFor, measures) {
  const columns = [];
  for (const taxa of counts)
    columns.push({ title: `${taxa} taxa`, points: await measure({ ...data, taxa }, samplersFor(taxa)) });
  return {
    title,
    across: counts.length,
    panels: measures.flatMap((each) => columns.map((column) => ({ ...column, measure: each }))),
  };
}

const DATA = { sites: 1000, dataSets: 9 };
const DISTANCES = [MEASURES.l1, MEASURES.partition];

/** The SMC paper's Figures 3 to 5. */
function smcAgainstMcmc() {
  const mcmc = {
    name: 'MCMC',
    sizes: [4, 12, 40, 120, 400],
    request: (iterations) => ({ method: 'mcmc', iterations }),
  };
  const samplers = [smc('SMC', 'merge', [10, 100, 1000, 10_000]), mcmc];
  return byTaxa('SMC against MCMC', [10, 20, 40], DATA, () => samplers, DISTANCES);
}

/** Its Figure 6. PriorPost weighs every pair, so it gets fewer particles for the same peelings. */
function priorPriorAgainstPriorPost() {
  const samplers = [
    smc('PriorPrior', 'merge', [30, 100, 300, 1000, 3000]),
    smc('PriorPost', 'prior-post', [3, 10, 30, 100]),
  ];
  return byTaxa('PriorPrior against PriorPost', [10, 20], DATA, () => samplers, DISTANCES);
}

/** The PG paper's Figure 4. An RDouP step merges twice, so it gets half the particles. */
function mergeAgainstRdoup() {
  const samplers = [smc('Merge', 'merge', [300, 1000, 3000]), smc('RDouP', 'rdoup', [150, 500, 1500])];
  return byTaxa('Merge against RDouP', [10, 40, 100], { sites: 500, dataSets: 9 }, () => samplers, DISTANCES);
}

/** Its Figure 5, with κ estimated. IPMCMC shares the same particles among four nodes, two of them conditional. */
async function particleGibbs() {
  const chain = (name, method, proposal) => ({
    name,
    sizes: [100, 300, 1000],
    request: (particles) => ({
      method,
      proposal,
      model: 'K2P',
      iterations: 30,
      ...(method === 'ipmcmc' ? { chains: 2, nodes: 4, particles: particles / 4 } : { particles }),
    }),
  });
  const points = await measure({ taxa: 10, sites: 500, dataSets: 7 }, [
    chain('PG, merge', 'pg', 'merge'),
    chain('IPMCMC, merge', 'ipmcmc', 'merge'),
    chain('PG, RDouP', 'pg', 'rdoup'),
    chain('IPMCMC, RDouP', 'ipmcmc', 'rdoup'),
    chain('PGAS, RDouP', 'pgas', 'rdoup'),
  ]);
  const panels = [MEASURES.shortfall, MEASURES.l1].map((each) => ({ title: '10 taxa', measure: each, points }));
  return { title: 'Particle Gibbs and its variants', across: 2, panels };
}

export const EXPERIMENTS = {
  'smc-mcmc': smcAgainstMcmc,
  'prior-post': priorPriorAgainstPriorPost,
  rdoup: mergeAgainstRdoup,
  'particle-gibbs': particleGibbs,
};
