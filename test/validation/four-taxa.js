/**
 * The exact marginal likelihood of four taxa under JC, with exponential branch lengths of rate 4/3 · POWER.
 *
 * Put u = exp(−4t/3) for each branch. The likelihood is a polynomial in each u, of degree at most the number of sites,
 * and u's prior density is POWER · u^(POWER − 1). Gauss–Legendre quadrature integrates such polynomials exactly.
 */
import { cross, range, rollups, sum } from 'd3-array';
import { EigenvalueDecomposition } from 'ml-matrix';

const POWER = 3;
export const TREE_PRIOR = `exponential:${(4 * POWER) / 3}`;
const TOPOLOGIES = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
];

/** Nodes on (0, 1) by Golub & Welsch (1969), with the prior's density in their weights. */
function quadrature(degree) {
  const places = range(Math.ceil((degree + POWER) / 2));
  const beside = (k) => k / Math.sqrt(4 * k * k - 1);
  const jacobi = places.map((i) => places.map((j) => (Math.abs(i - j) === 1 ? beside(Math.max(i, j)) : 0)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  return realEigenvalues.map((value, index) => {
    const u = (value + 1) / 2;
    return { u, weight: eigenvectorMatrix.get(0, index) ** 2 * POWER * u ** (POWER - 1) };
  });
}

/** For each pair of nodes, each pattern's partial likelihoods at the parent of two tips. */
function cherries(nodes, patterns, first, second) {
  const transition = (from, to, u) => (1 - u) / 4 + (from === to ? u : 0);
  return cross(nodes, nodes, (a, b) => ({
    weight: a.weight * b.weight,
    partials: patterns.map(({ states }) =>
      range(4).map((state) => transition(state, states[first], a.u) * transition(state, states[second], b.u)),
    ),
  }));
}

export function exactLogMarginalLikelihood({ sites, cells, symbols }) {
  const columns = range(sites).map((site) =>
    range(4).map((tip) => Math.log2(symbols[cells[tip * sites + site]].states)),
  );
  // Under JC only the likenesses within a column matter.
  const likeness = (states) => states.map((state) => states.indexOf(state)).join();
  const patterns = rollups(columns, (alike) => ({ states: alike[0], count: alike.length }), likeness).map(
    ([, each]) => each,
  );
  const nodes = quadrature(sites);
  const integrals = TOPOLOGIES.map(([a, b, c, d]) =>
    sum(cross(cherries(nodes, patterns, a, b), cherries(nodes, patterns, c, d)), ([left, right]) => {
      const joined = left.partials.map(
        (partial, index) => sum(partial, (value, state) => value * right.partials[index][state]) / 4,
      );
      const apart = left.partials.map((partial, index) => (sum(partial) * sum(right.partials[index])) / 16);
      const likelihood = (u) =>
        patterns.reduce(
          (product, { count }, index) => product * (u * joined[index] + (1 - u) * apart[index]) ** count,
          1,
        );
      return left.weight * right.weight * sum(nodes, ({ u, weight }) => weight * likelihood(u));
    }),
  );
  return Math.log(sum(integrals) / TOPOLOGIES.length);
}
