import { expect } from 'vitest';
import { LinkedUnrootedTree } from '../../src-shared/samplers/chain/linked-unrooted-tree';
import { eachBranch } from '../../src-shared/samplers/chain/tour';

/** Every branch's profile gives the whole tree's log-likelihood, and the slope of its own values. */
export function expectProfilesToAgree(likelihood, tree, of, tolerance) {
  const whole = of(tree);
  const linked = new LinkedUnrootedTree(likelihood);
  linked.load(tree);
  eachBranch(linked, (port) => {
    linked.loadBranch(likelihood.before, port);
    const at = (length) => likelihood.branchLogLikelihood(likelihood.before, length);
    expect(Math.abs(at(linked.length[port]) - whole)).toBeLessThan(tolerance);
    const slope = (at(0.302) - at(0.298)) / 0.004;
    likelihood.differentiateBranch(likelihood.before, 0.3);
    expect(Math.abs(likelihood.slope - slope)).toBeLessThan(0.1 + 0.002 * Math.abs(slope));
  });
}
