/**
 * The one table of settings, in the order of `--help`. A run records them side by side under these names, without the
 * groups, so a name may stand only once.
 */
import { excludeSites, excludeTaxa, fileSetUp, ordered, outgroup, transform } from './declarations/data';
import { method, seed } from './declarations/method';
import { priorOnly, priors } from './declarations/priors';
import { chains, keptSamples, nodes, particles, replicates, temperatures } from './declarations/sizes';
import { defence, extension, proposal, resampleBelow, resampling } from './declarations/smc';
import { autoStop, iterations, marginalLikelihood, seconds } from './declarations/stopping';
import { link, model, partitions } from './declarations/substitution-model';
import { TREE_SETTINGS } from './declarations/tree';
import type { Group, Setting } from './setting';

export const GROUPS = {
  substitutionModel: { model, partitions, link },
  tree: TREE_SETTINGS,
  priors: { priors, priorOnly },
  data: { transform, outgroup, excludeTaxa, excludeSites, ordered, fileSetUp },
  sampler: {
    method,
    proposal,
    extension,
    resampling,
    resampleBelow,
    defence,
    particles,
    replicates,
    chains,
    nodes,
    temperatures,
    iterations,
    seconds,
    keptSamples,
    autoStop,
    marginalLikelihood,
    seed,
  },
} satisfies Record<Group, Record<string, Setting>>;
