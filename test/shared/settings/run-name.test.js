import { expect, test } from 'vitest';
import { withDefaults } from '../../../src-shared/settings/defaults';
import { runName } from '../../../src-shared/settings/run-name';
import { simulateDataset } from '../../../src-shared/simulation/simulate';

const { dataset } = simulateDataset({ taxa: 4, sites: 10 });
const settingsOf = (request) => withDefaults(dataset, request, { cores: 2 });
const DATED = { datesInNames: 'end' };

test.each([
  [{}, { seed: 2 }, 'seed 2'],
  [{}, { method: 'pgas' }, 'PGAS'],
  [{}, { iterations: 150, chains: 1 }, '1 chain, 150 iterations'],
  [{}, { treePrior: 'yule:10' }, 'Yule (10)'],
  [{}, { priors: { shape: 'exponential:2' } }, 'other prior of α (gamma shape)'],
  [{}, { excludeTaxa: ['taxon1'] }, 'excluded taxa: 1'],
  [{ method: 'pg' }, { method: 'pg', resampleBelow: 1 }, 'particle Gibbs, resample below 1'],
  [{}, DATED, 'strict clock'],
  [{}, { ...DATED, priorOnly: true }, 'priors alone, strict clock'],
  [DATED, { ...DATED, clock: 'lognormal', treePrior: 'growth' }, 'exponential growth, relaxed clock'],
  [DATED, {}, 'undated'],
])('after %o, a run with %o is told apart by “%s”', (before, request, words) => {
  expect(runName(settingsOf(request), settingsOf(before), ['Run 1: HKY+G4'])).toBe(`Run 2: HKY+G4, ${words}`);
});
