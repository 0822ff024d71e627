/** The move of the shared block of parameters, all at once. */
import { treeLength } from '../../../trees/tree';
import type { BlockFit } from '../../learned/block-fit';
import { blocksIn, withPoints, type Block } from '../../learned/parameter-blocks';
import { logVolume } from '../../learned/transform';
import { proposeBlock, tuneBlock } from '../block-step';
import type { Chain } from '../chain';
import { defineMove, onAllTrees, repeating } from '../move';

export function stepJointly(chain: Chain, block: Block, fit: BlockFit): void {
  const step = proposeBlock(chain, block, fit, treeLength(chain.sample.tree));
  if (!step) return;
  const { tree, values, logStretch } = withPoints(chain.model, chain.sample, [block], [step.point]);
  const logJacobian = logVolume(block, values) - logVolume(block, chain.values) + logStretch;
  tuneBlock(chain, step, chain.offer(tree, values, step.logHastings + logJacobian));
}

export const jointParameters = defineMove({
  id: 'joint-parameters',
  label: 'Joint parameters',
  changes: 'parameters',
  needs: 'approximation',
  make: onAllTrees(
    repeating((chain, { approximation }) => {
      stepJointly(chain, blocksIn(chain.workspace).shared, approximation.blocks.shared);
    }),
  ),
  timesPerSweep: ({ sharedValues }) => (sharedValues > 0 ? Math.min(8, 1.5 + sharedValues / 2) : 0.25),
});
