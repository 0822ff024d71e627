/** A start for a large unrooted tree: a tree by parsimony, with fitted lengths and parameters. */
import type { Random } from '../../numerics/random';
import { enforceGroups } from '../../trees/enforce-groups';
import { logPrior, type Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { Chain } from '../chain/chain';
import { fitBranch } from '../chain/length-guide';
import { nextPort, previousPort } from '../chain/ports';
import { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';
import { eachBranch, walkInnerBranches } from '../chain/tour';
import { fitBlocks } from './fitting';
import { parsimonyTree } from './parsimony-tree';

const HIDDEN_CHANGES = 1;
const MOST_TURNS = 4;
/** In log-likelihood. */
const LEAST_GAIN = 50;
/** A pass changes a length by no more than this factor, since a fit far from the mode is rough. */
const LARGEST_FACTOR = 4;
/** An interchange that gains less is left to the chain. */
const CLEAR_GAIN = 2;

const nearTo = (from: number, to: number) => Math.max(from / LARGEST_FACTOR, Math.min(from * LARGEST_FACTOR, to));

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

export function parsimonyStart(workspace: Workspace, random: Random): Start {
  const { model } = workspace;
  const tree = enforceGroups(parsimonyTree(workspace, random, HIDDEN_CHANGES), model.groups);
  const chain = new Chain(workspace, random);
  return fitInTurn(chain, fitLengths(chain, { tree, values: model.parameters.startingValues() }, 2));
}
