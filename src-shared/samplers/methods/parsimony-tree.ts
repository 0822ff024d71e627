/** A quick unrooted tree of the data: random stepwise addition and SPR by parsimony, with lengths from its changes. */
import { least, range, shuffler } from 'd3-array';
import { createLikelihood } from '../../likelihood/create';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import type { Tree } from '../../trees/tree';
import type { Workspace } from '../base/workspace';
import { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';
import { parsimonyOf, type Parsimony } from '../chain/parsimony';
import { nextPort, portOf, previousPort } from '../chain/ports';
import { eachBranch, walkInnerPorts } from '../chain/tour';

const MOST_SPR_ROUNDS = 12;
/** In changes for each taxon. A larger tree would otherwise take more rounds, as some part of it always improves. */
const LEAST_SAVING = 1 / 500;
/** The search for a new tip's place begins at the nearest of so many tips, the first to have been added. */
const LANDMARKS = 256;

/** A subtree's search passes no branch that is dearer than this, so it covers no more of a larger tree. */
const ceilingAbove = (cost: number) => cost + 2 + 3 * Math.sqrt(cost);

/** It has no partial likelihoods, so it takes little memory beside a chain's tree. */
const makeBareTree = ({ model, tipCount }: Workspace) => new LinkedUnrootedTree(createLikelihood([], model, tipCount));

/** Of the last survey, at random among equals. */
function cheapestSite({ costs, count }: Parsimony, random: Random): number {
  let best = 0;
  let ties = 1;
  for (let site = 1; site < count; site++) {
    if (costs[site] < costs[best]) ties = 0;
    if (costs[site] <= costs[best] && random.integer(++ties) === 0) best = site;
  }
  return best;
}

/** Moves the subtree at an inner port to the cheapest branch within reach, and gives the changes saved. */
function regraft(tree: LinkedUnrootedTree, parsimony: Parsimony, port: number, random: Random): number {
  const cost = parsimony.prune(tree, port);
  parsimony.survey(tree, ceilingAbove(cost));
  const site = cheapestSite(parsimony, random);
  if (site === 0) return 0;
  const { back } = tree;
  const first = nextPort(port);
  const second = previousPort(port);
  const near = parsimony.ports[site];
  tree.rewire(back[first], back[second], 1, first, near, 1, second, back[near], 1);
  return cost - parsimony.costs[site];
}

function addStepwise(tree: LinkedUnrootedTree, parsimony: Parsimony, random: Random): void {
  const order = shuffler(() => random.uniform())(range(tree.tipCount));
  tree.stateSets.forgetAll();
  tree.rewire(portOf(order[0]), portOf(order[1]), 1);
  for (let added = 2; added < order.length; added++) {
    const tip = order[added];
    const landmarks = order.slice(0, Math.min(added, LANDMARKS));
    const nearest = portOf(least(landmarks, (landmark) => parsimony.changesBetween(tip, landmark)) ?? order[0]);
    const port = portOf(tree.innerNode(added - 2));
    tree.rewire(port, portOf(tip), 1, nextPort(port), nearest, 1, previousPort(port), tree.back[nearest], 1);
    regraft(tree, parsimony, port, random);
  }
}

function rearrange(tree: LinkedUnrootedTree, parsimony: Parsimony, random: Random): void {
  for (let round = 0, saved = Infinity; saved >= LEAST_SAVING * tree.tipCount && round < MOST_SPR_ROUNDS; round++) {
    saved = 0;
    walkInnerPorts(tree, random, (port) => (saved += regraft(tree, parsimony, port, random)));
  }
}

/** Each branch is given `hiddenChanges` beyond those that parsimony puts there, so that none has a length of 0. */
export function parsimonyTree(workspace: Workspace, random: Random, hiddenChanges: number): Tree {
  const tree = workspace.keep(makeBareTree);
  const parsimony = parsimonyOf(workspace);
  addStepwise(tree, parsimony, random);
  rearrange(tree, parsimony, random);
  const sites = sum(workspace.analysis.partitions.map((partition) => partition.sites));
  eachBranch(tree, (port) => {
    const changes = parsimony.prune(tree, tree.isInner(port) ? port : tree.back[port]);
    tree.setLength(port, ((changes + hiddenChanges) * parsimony.siteWeight) / sites);
  });
  return tree.toTree();
}
