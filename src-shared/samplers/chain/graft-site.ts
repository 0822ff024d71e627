/**
 * Where to regraft a subtree, as parsimony suggests (Zhang, Huelsenbeck & Ronquist 2020), at a cost that does not grow
 * with the tree. As in slice sampling, a level is drawn above the present site's penalty. The sites that can be reached
 * without passing that level are the same from each of them, so no survey is needed for the way back.
 */
import { exp, log, square } from '../../numerics/elementary';
import type { Workspace } from '../base/workspace';
import type { Chain } from './chain';
import type { LinkedTree } from './linked-tree';
import { parsimonyOf } from './parsimony';

/**
 * A site's penalty is SCALE · √(changes + OFFSET). One more change is very unlikely on a branch that has none, and says
 * little on one that has many.
 */
const [SCALE, OFFSET] = [9, 2];
/**
 * Changes count for less and less beyond this share of the sites. A stem so long is drawn by parsimony to any other long
 * branch, and could then never go there, since the way back would never be proposed.
 */
const SATURATION = 0.25;
/** The level's mean height above the present penalty. */
const MEAN_SLACK = 2;
const LARGEST_EXPONENT = 200;
/** The JavaScript around one site, in the units of `Likelihood.work`. */
const SITE_WORK = 40;

const tanh = (x: number) => 1 - 2 / (exp(2 * x) + 1);
const artanh = (x: number) => (x < 1 ? log((1 + x) / (1 - x)) / 2 : Infinity);

const makeWeights = ({ tipCount }: Workspace) => new Float64Array(2 * tipCount);

export interface GraftSite {
  /** Its number in the last survey. */
  site: number;
  logHastings: number;
}

/**
 * For the subtree that hangs from an inner port. Null if it is to stay. `room` weighs the branch at a port against the
 * present one, and may be 0.
 */
export function drawNearbySite(
  chain: Chain,
  tree: LinkedTree,
  port: number,
  room: (port: number) => number,
): GraftSite | null {
  const { random } = chain;
  const sites = parsimonyOf(chain.workspace);
  const scale = SCALE * chain.sharpness;
  const most = OFFSET + SATURATION * sites.siteCount;
  const penalty = (cost: number) => scale * Math.sqrt(most * tanh((cost + OFFSET) / most));
  const present = penalty(sites.prune(tree, port));
  const level = present + MEAN_SLACK * random.exponential();
  sites.survey(tree, most * artanh(square(level / scale) / most) - OFFSET);
  const { costs, count, ports } = sites;
  if (count === 1) return null;
  chain.likelihood.work += SITE_WORK * count;

  // Weights are relative to the present site's, and include the density of the level.
  const weights = chain.workspace.keep(makeWeights);
  let others = 0;
  for (let site = 1; site < count; site++) {
    const exponent = (present - penalty(costs[site])) * (1 - 1 / MEAN_SLACK);
    weights[site] = exp(Math.min(LARGEST_EXPONENT, exponent)) * room(ports[site]);
    others += weights[site];
  }

  if (others === 0) return null;

  // Another site is always drawn, and kept with the chance that makes that reversible (Liu 1996).
  const site = random.choose(weights, count);
  if (random.uniform() * (others - weights[site] + 1) >= others) return null;
  return { site, logHastings: penalty(costs[site]) - present - log(room(ports[site])) };
}
