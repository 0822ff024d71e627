// `auto` on data large enough for it to draw the sites' rate categories.
import { describe, expect, test } from 'vitest';
import { useKernel } from '../../../src-shared/likelihood/kernel-choice';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { sampleAt } from '../../../src-shared/samplers/base/sample-blocks';
import { CATEGORY_DRAWS } from '../../../src-shared/samplers/chain/sweep';
import { simulated } from '../../support/datasets';
import { KERNELS } from '../../support/kernels';
import { sample } from '../../support/sampling';

const { dataset } = simulated({ taxa: 20, sites: 1200, model: 'HKY{3}+G4{0.7}', treePrior: 'exponential:20' });
const REQUEST = { model: 'HKY+I+G4', chains: 2, iterations: 70 };

describe.each(KERNELS)('on %s', (_, addon) => {
  test('its samples have the summed likelihood, and are the same on any number of engines', async () => {
    useKernel(addon);
    const { analysis, blocks, status } = await sample(dataset, REQUEST);
    expect(status.moves.map(({ name }) => name)).toContain(CATEGORY_DRAWS);
    const workspace = new Workspace(analysis);
    for (const block of blocks) {
      const { tree, values } = sampleAt(workspace.model, block, 0);
      expect(block.values[analysis.columns.indexOf('logLikelihood')]).toBeCloseTo(
        workspace.logLikelihood(tree, values),
        1,
      );
    }
    expect((await sample(dataset, REQUEST, { engines: 3 })).blocks).toEqual(blocks);
  });
});
