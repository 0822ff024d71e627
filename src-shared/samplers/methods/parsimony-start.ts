/** A start for a large unrooted tree: random stepwise addition and SPR by parsimony, then fitted lengths and parameters. */
import { range, shuffler } from 'd3-array';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { enforceGroups } from '../../trees/enforce-groups';
import { logPrior, type Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { Chain } from '../chain/chain';
import { fitBranch } from '../chain/length-guide';
import { nextPort, portOf, previousPort } from '../chain/ports';
import { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';
import { parsimonyOf, type Parsimony } from '../chain/parsimony';
import { eachBranch, walkInnerBranches, walkInnerPorts } from '../chain/tour';
import { fitBlocks } from './fitting';

const MOST_SPR_ROUNDS = 12;
const MOST_TURNS = 4;
/** In log-likelihood. */
const LEAST_GAIN = 50;
/** A pass changes a length by no more than this factor, since a fit far from the mode is rough. */
const LARGEST_FACTOR = 4;
/** An interchange that gains less is left to the chain. */
const CLEAR_GAIN = 2;

const nearTo = (from: number, to: number) => Math.max(from / LARGEST_FACTOR, Math.min(from * LARGEST_FACTOR, to));

/** Grafts the subtree of the last survey at one of its cheapest sites, and gives the changes saved. */
function graftCheapest(tree: LinkedUnrootedTree, { costs, count, ports }: Parsimony, random: Random): number {
  let best = 0;
  let ties = 1;
  for (let site = 1; site < count; site++) {
    if (costs[site] < costs[best]) ties = 0;
    if (costs[site] <= costs[best] && random.integer(++ties) === 0) best = site;
  }
  if (best === 0) return 0;
  const { back } = tree;
  const first = nextPort(ports[0]);
  const second = previousPort(ports[0]);
  const near = ports[best];
  tree.rewire(back[first], back[second], 1, first, near, 1, second, back[near], 1);
  return costs[0] - costs[best];
}

function searchByParsimony(tree: LinkedUnrootedTree, parsimony: Parsimony, random: Random): void {
  parsimony.hideTips();
  for (const tip of shuffler(() => random.uniform())(range(tree.tipCount))) {
    parsimony.showTip(tree, tip);
    parsimony.prune(tree, tree.back[portOf(tip)]);
    parsimony.survey(tree);
    graftCheapest(tree, parsimony, random);
  }
  for (let round = 0, saved = 1; saved > 0 && round < MOST_SPR_ROUNDS; round++) {
    saved = 0;
    walkInnerPorts(tree, random, (port) => {
      const cost = parsimony.prune(tree, port);
      parsimony.survey(tree, cost + 1 + 2 * Math.sqrt(cost));
      saved += graftCheapest(tree, parsimony, random);
    });
  }
}

function fitLengths(chain: Chain, start: Start, passes: number): Start {
  chain.load({ ...start, logLikelihood: 0 });
  const tree = chain.editAs(LinkedUnrootedTree);
  const profile = chain.likelihood.before;
  for (let pass = 0; pass < passes; pass++) {
    eachBranch(tree, (port) => {
      const from = tree.length[port];
      tree.loadBranch(profile, port);
      const { mean } = fitBranch(chain, profile, from, tree.totalLength - from);
      tree.setLength(port, nearTo(from, mean));
    });
  }
  return { tree: tree.toTree(), values: start.values };
}

/** The branch's best length, and the log-likelihood there, after two steps from a given length. */
function bestLength(chain: Chain, tree: LinkedUnrootedTree, port: number) {
  const profile = chain.likelihood.before;
  const rest = tree.totalLength - tree.length[port];
  tree.loadBranch(profile, port);
  const step = (from: number) => nearTo(from, fitBranch(chain, profile, from, rest).mean);
  const length = step(step(tree.length[port]));
  return { length, logLikelihood: chain.likelihood.branchLogLikelihood(profile, length) };
}

/** Parsimony joins long branches wrongly, and on long alignments a chain is slow to undo that. */
function interchangeGreedily(chain: Chain, start: Start): Start {
  chain.load({ ...start, logLikelihood: 0 });
  const tree = chain.editAs(LinkedUnrootedTree);
  walkInnerBranches(tree, chain.random, (port) => {
    const present = bestLength(chain, tree, port);
    // The walk passes each branch once from either end, so this tries both its interchanges.
    const near = nextPort(port);
    const far = port < tree.back[port] ? nextPort(tree.back[port]) : previousPort(tree.back[port]);
    tree.swap(near, far);
    const other = bestLength(chain, tree, port);
    if (other.logLikelihood > present.logLikelihood + CLEAR_GAIN) tree.setLength(port, other.length);
    else tree.swap(near, far);
  });
  return { tree: tree.toTree(), values: start.values };
}

/** Parameters and lengths depend on each other. */
function fitInTurn(chain: Chain, start: Start): Start {
  const { workspace } = chain;
  let state = start;
  let before = workspace.logLikelihood(state.tree, state.values);
  for (let turn = 0; turn < MOST_TURNS; turn++) {
    state = fitLengths(chain, fitBlocks(workspace, state, LEAST_GAIN / 5), 1);
    const rearranged = interchangeGreedily(chain, state);
    if (Number.isFinite(logPrior(workspace.model, rearranged))) state = rearranged;
    const after = workspace.logLikelihood(state.tree, state.values);
    if (after - before < LEAST_GAIN) break;
    before = after;
  }
  return state;
}

/** `any` is any state that the priors allow. */
export function parsimonyStart(workspace: Workspace, random: Random, any: Start): Start {
  const chain = new Chain(workspace, random);
  chain.load({ ...any, logLikelihood: 0 });
  const tree = chain.editAs(LinkedUnrootedTree);
  const parsimony = parsimonyOf(workspace);
  searchByParsimony(tree, parsimony, random);
  const sites = sum(workspace.analysis.partitions.map((partition) => partition.sites));
  eachBranch(tree, (port) => {
    const changes = parsimony.prune(tree, tree.isInner(port) ? port : tree.back[port]);
    tree.setLength(port, ((changes + 1) * parsimony.siteWeight) / sites);
  });
  const rough = { tree: enforceGroups(tree.toTree(), workspace.model.groups), values: any.values };
  return fitInTurn(chain, fitLengths(chain, rough, 2));
}
