/**
 * Subtree pruning and regrafting (SPR). The new site is drawn from all sites, the present one included, in proportion
 * to exp(−warp × parsimony cost) (Zhang, Huelsenbeck & Ronquist 2020), so likelihoods are spent only on plausible
 * trees. A warp of 0 gives the uniform move.
 */
import { exp, log } from '../../../numerics/elementary';
import type { Workspace } from '../../base/workspace';
import type { Chain } from '../chain';
import { wayToSite } from '../graft';
import type { GraftSite } from '../graft-site';
import { LinkedTimeTree, type Branch } from '../linked-time-tree';
import type { LinkedTree } from '../linked-tree';
import { nextPort, nodeOf, portOf } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { drawLongStem, type Stem } from '../long-stems';
import { defineMove, onTimeTrees, repeating } from '../move';
import { parsimonyOf } from '../parsimony';
import { randomInnerPort } from '../tour';
import { tryHeight } from './heights';
import { regraftAlong, type Shapes } from './regraft-along';

const makeWeights = ({ tipCount }: Workspace) => new Float64Array(2 * tipCount);

/** Null if the present site is drawn. */
function drawSite(
  chain: Chain,
  tree: LinkedTree,
  port: number,
  warp: number,
  allows?: (port: number) => boolean,
): GraftSite | null {
  const sites = parsimonyOf(chain.workspace);
  const weights = chain.workspace.keep(makeWeights);
  sites.prune(tree, port);
  sites.survey(tree);
  const { costs, count, ports } = sites;
  let least = costs[0];
  for (let site = 1; site < count; site++) {
    if (allows && !allows(ports[site])) costs[site] = Infinity;
    least = Math.min(least, costs[site]);
  }
  for (let site = 0; site < count; site++) {
    const penalty = warp * (costs[site] - least);
    weights[site] = penalty < 40 ? exp(-penalty) : 0;
  }
  const site = chain.random.choose(weights, count);
  if (site === 0) return null;
  return { site, logHastings: warp * (costs[site] - costs[0]) };
}

/** Where nothing more is known, grafts lie near one end of a branch more often than in its middle. */
const USUAL_SHAPES: Shapes = [0.5, 0.5];

const drawAnyStem = ({ random }: Chain, tree: LinkedUnrootedTree): Stem => ({
  port: randomInnerPort(tree, random),
  logChanceRatio: () => 0,
});

function regraftUnrooted(chain: Chain, warp: number, drawStem = drawAnyStem): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const { port, logChanceRatio } = drawStem(chain, tree);
  const site = drawSite(chain, tree, port, warp);
  if (!site) return void chain.refuse();
  regraftAlong(chain, tree, {
    ...wayToSite(parsimonyOf(chain.workspace), site.site),
    shapes: USUAL_SHAPES,
    oldNear: nextPort(port),
    oldShapes: USUAL_SHAPES,
    logHastings: site.logHastings,
    logReturn: logChanceRatio,
  });
}

/** The pruned node keeps its height, or takes any that its new branch allows. */
function regraftClock(chain: Chain, warp: number): void {
  const tree = chain.editAs(LinkedTimeTree);
  const { height } = tree;
  const { random } = chain;
  const node = tree.innerNode(random.integer(tree.innerCount));
  const toSubtree = portOf(node, 1 + random.integer(2));
  const keepsHeight = random.uniform() < 0.5;
  const subtreeHeight = tree.heightBeyond(toSubtree);

  const allows = (port: number) => {
    const own = height[nodeOf(port)];
    const other = tree.heightBeyond(port);
    if (!keepsHeight) return Math.max(own, other) > subtreeHeight;
    const ownIsOlder = own > height[node];
    const otherIsOlder = other > height[node];
    return ownIsOlder !== otherIsOlder;
  };
  const site = drawSite(chain, tree, toSubtree, warp, allows);
  if (!site) return void chain.refuse();

  /** The heights allowed on a branch. A new one above the root reaches twice the least. */
  const rangeOn = ({ below, above }: Branch) => {
    const floor = Math.max(subtreeHeight, height[nodeOf(below)]);
    const isAboveRoot = nodeOf(above) === tree.top;
    return { floor, ceiling: isAboveRoot && !keepsHeight ? 2 * floor : height[nodeOf(above)] };
  };
  const source = tree.branchAround(toSubtree);
  const target = tree.branchAt(parsimonyOf(chain.workspace).ports[site.site]);
  const old = rangeOn(source);
  const { floor, ceiling } = rangeOn(target);
  const to = keepsHeight ? height[node] : floor + (ceiling - floor) * random.uniform();
  const isReversible = height[node] < old.ceiling;
  if (!(to > floor && to < ceiling && isReversible)) return void chain.refuse();

  const logRanges = keepsHeight ? 0 : log((ceiling - floor) / (old.ceiling - old.floor));
  tree.regraft(toSubtree, source, target);
  const proposal = { node, to, logHastings: site.logHastings + logRanges, changesTopology: true };
  if (!tryHeight(chain, tree, proposal)) tree.regraft(toSubtree, target, source);
}

/** One parsimony step is worth several units of log-likelihood, but loosely, so the guidance is kept mild. */
const WARPS = [0.25, 0.6, 1.2];

/**
 * A try surveys every branch, and turns the partial likelihoods towards a random place. So that a sweep's cost stays in
 * proportion to the taxa, its tries are bounded. Local SPR gives every subtree its turn within a short reach.
 */
const MOST_TRIES = 100;

const drawWarp = ({ random }: Chain) => WARPS[random.integer(WARPS.length)];

export const spr = defineMove({
  id: 'spr',
  label: 'SPR',
  changes: 'local topology',
  make: {
    unrooted: repeating((chain) => regraftUnrooted(chain, 0)),
    ...onTimeTrees(repeating((chain) => regraftClock(chain, 0))),
  },
});

export const guidedSpr = defineMove({
  id: 'guided-spr',
  label: 'Parsimony-guided SPR',
  changes: 'local topology',
  flipWorth: 2,
  make: {
    unrooted: repeating((chain) => regraftUnrooted(chain, drawWarp(chain))),
    ...onTimeTrees(repeating((chain) => regraftClock(chain, drawWarp(chain)))),
  },
  timesPerSweep: ({ kind, tipCount }) => Math.min(tipCount, 50 + tipCount / 4, MOST_TRIES) / (kind === 'time' ? 1 : 4),
});

export const longBranchSpr = defineMove({
  id: 'long-branch-spr',
  label: 'SPR of long branches',
  changes: 'local topology',
  make: { unrooted: repeating((chain) => regraftUnrooted(chain, drawWarp(chain), drawLongStem)) },
  timesPerSweep: ({ tipCount }) => Math.min(tipCount, MOST_TRIES) / 12,
});
