import { expect, test } from 'vitest';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { learn } from '../../../src-shared/samplers/learned/approximation';
import { annealReplicate, isFinished, progressOf } from '../../../src-shared/samplers/methods/annealed-replicate';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { MACHINE, sample } from '../../support/sampling';

const PARTICLES = 5;

test('a step that is cut into tasks moves every particle once, and shows progress in each', async () => {
  const { dataset } = simulated({ taxa: 5, sites: 40, model: 'JC' });
  const { blocks } = await sample(dataset, { model: 'JC', chains: 2, iterations: 200, autoStop: false });
  const request = { model: 'JC', method: 'annealed', particles: PARTICLES, replicates: 1 };
  const workspace = new Workspace(prepareAnalysis(dataset, request, MACHINE));
  const learned = learn.run(workspace, { blocks, parametersFrom: 0, surveyed: [], mostEdges: Infinity });
  const input = { index: 0, learned, schedule: { 'branch-multiplier': 1 }, steps: {}, mostWork: 1 };

  const outputs = [annealReplicate.run(workspace, { ...input, replicate: null })];
  while (!isFinished(outputs.at(-1).replicate)) {
    const { replicate: before } = outputs.at(-1);
    outputs.push(annealReplicate.run(workspace, { ...input, replicate: before }));
    const { replicate: after } = outputs.at(-1);
    if (before.unmoved === 0 || isFinished(after)) continue;
    const isMoved = after.particles.map((particle, index) => particle !== before.particles[index]);
    expect(isMoved).toEqual(isMoved.map((_, index) => index === after.unmoved));
    expect(after.population).toEqual(before.population);
    expect(progressOf(after)).toBeGreaterThan(progressOf(before));
  }
  const { replicate } = outputs.at(-1);
  expect(outputs.length).toBe(PARTICLES * replicate.population.essByRank.length);
  expect(progressOf(replicate)).toBe(1);
  expect(outputs.flatMap((output) => output.blocks).map((block) => block.iterations.length)).toEqual([PARTICLES]);
});
