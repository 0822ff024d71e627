import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { tracerEss } from '../../../src-shared/diagnostics/ess';
import { mean, variance } from '../../../src-shared/numerics/moments';
import { Random } from '../../../src-shared/numerics/random';
import { fitSiteRates, redrawSiteRates } from '../../../src-shared/samplers/learned/site-rates';

const parameter = (prior) => ({ prior, domain: 'positive', partition: 0, columns: [prior] });
const blockOf = (priors, length = null) => ({ list: priors.map(parameter), partition: 0, length });
const normalPoints = (count, axes, spread, random) =>
  range(count).map(() => range(axes).map(() => spread * random.normal()));

function walk(fit, logTarget, start, random) {
  let present = start;
  return range(40_000).map(() => {
    const { point, logHastings } = redrawSiteRates(fit, present, random);
    if (random.accepts(logTarget(point) - logTarget(present) + logHastings)) present = point;
    return present;
  });
}

describe('a draw of the site rates', () => {
  test.each([
    [1, blockOf(['kappa', 'shape'])],
    [2, blockOf(['kappa', 'shape'], 'tree')],
    [3, blockOf(['kappa', 'shape', 'invariant'], 'tree')],
  ])('on %i axes keeps a target that its fit misjudges, and leaves κ alone', (axes, block) => {
    const random = new Random(axes);
    const fit = fitSiteRates(block, normalPoints(60, axes + 1, 0.8, random));
    const logTarget = (point) => -point.reduce((total, value) => total + (value - 0.5) ** 2, 0) / 2;
    const points = walk(fit, logTarget, range(axes + 1).fill(0), random);
    expect(points.every(([kappa]) => kappa === 0)).toBe(true);
    for (const axis of range(1, axes + 1)) {
      const values = points.map((point) => point[axis]);
      expect(mean(values)).toBeCloseTo(0.5, 1);
      expect(variance(values)).toBeCloseTo(1, 1);
    }
  });

  test('passes freely between a broad plateau and a narrow arm', () => {
    const random = new Random(1);
    const arm = { mass: 0.05, centre: [0, -3.2], spread: [0.5, 0.2] };
    const plateau = { mass: 0.95, centre: [-3.3, 2.5], spread: [0.7, 1.2] };
    const draw = ({ centre, spread }) => centre.map((middle, axis) => middle + spread[axis] * random.normal());
    const density = ({ mass, centre, spread }, point) =>
      point.reduce(
        (all, at, axis) => (all * Math.exp(-(((at - centre[axis]) / spread[axis]) ** 2) / 2)) / spread[axis],
        mass,
      );
    const samples = range(500).map(() => draw(random.uniform() < arm.mass ? arm : plateau));
    const fit = fitSiteRates(blockOf(['shape'], 'tree'), samples);
    const points = walk(fit, (point) => Math.log(density(arm, point) + density(plateau, point)), samples[0], random);
    const inArm = Float64Array.from(points, (point) => density(arm, point) > density(plateau, point));
    expect(mean(inArm)).toBeCloseTo(arm.mass, 2);
    expect(tracerEss(inArm)).toBeGreaterThan(inArm.length / 10);
  });

  test('is not fitted to a narrow posterior, or to a block without a gamma', () => {
    const random = new Random(1);
    expect(fitSiteRates(blockOf(['shape'], 'tree'), normalPoints(500, 2, 0.2, random))).toBeUndefined();
    expect(fitSiteRates(blockOf(['kappa'], 'tree'), normalPoints(500, 2, 2, random))).toBeUndefined();
  });
});
