/** The particle step of `pg` as one move among others: the whole tree, by conditional SMC with a learned proposal. */
import { ForestSweep } from '../../forest/sweep';
import type { Chain } from '../chain';
import { defineMove, onEveryKind } from '../move';

const OPTIONS = { particles: 4, resampling: 'multinomial', resampleBelow: 0.5 } as const;

function regrowTree(chain: Chain, sweep: ForestSweep): void {
  const { tree, values } = chain.sample;
  const reference = sweep.referenceOf(tree);
  const { moved, sample } = sweep.run(values, { ...OPTIONS, reference }, chain.random);
  chain.tally.tried++;
  // The step is reversible but knows no constraints, so refusing a tree that breaks one keeps the target.
  if (!moved || !chain.model.groups.nodesIn(sample.tree.parent)) return;
  chain.tally.accepted++;
  chain.load(sample);
}

export const particleGibbs = defineMove({
  id: 'particle-gibbs',
  label: 'Particle Gibbs',
  changes: 'whole topology',
  sumsCategories: true,
  needs: 'proposal',
  posteriorOnly: true,
  make: onEveryKind((chain, { proposal }) => {
    const sweep = new ForestSweep(chain.workspace, { proposal: 'learned', extension: 'learned', fit: proposal });
    return (times) => {
      for (let time = 0; time < times; time++) regrowTree(chain, sweep);
    };
  }),
});
