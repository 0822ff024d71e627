import { max } from 'd3-array';
import { expect, test } from 'vitest';
import { simulated } from '../../support/datasets';
import { sample } from '../../support/sampling';

test('hops that find nothing to try in a certain tree are not repeated ever more often', async () => {
  const { dataset } = simulated({ taxa: 6, sites: 5000, model: 'JC' });
  const hops = [];
  const onStep = ({ state }) => void hops.push(state.method.schedule['learned-hop'] ?? 0);
  // With some seeds a landing has another tree, and hops then have that to try.
  for (const seed of [1, 2, 3]) {
    const request = { model: 'JC', chains: 2, iterations: 600, autoStop: false, seed };
    const { summary } = await sample(dataset, request, { onStep });
    expect(summary.splits.map(({ probability }) => probability)).toEqual([1, 1, 1]);
  }
  expect(max(hops)).toBeGreaterThan(10);
  expect(max(hops)).toBeLessThan(50);
});
