/** A start for a large unrooted tree: a tree by parsimony, with fitted lengths and parameters. */
import type { Random } from '../../numerics/random';
import { enforceGroups } from '../../trees/enforce-groups';
import { logPrior, type Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { Chain } from '../chain/chain';
import { nextPort, previousPort } from '../chain/ports';
import { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';
import { eachBranch, walkInnerBranches } from '../chain/tour';
import { bestLength } from './best-length';
import { fitBlocks } from './fitting';
import { parsimonyTree } from './parsimony-tree';

const HIDDEN_CHANGES = 1;
const MOST_TURNS = 4;
/** In log-likelihood. */
const LEAST_GAIN = 50;
/** An interchange that gains less is left to the chain. */
const CLEAR_GAIN = 2;

function fitLengths(chain: Chain, start: Start, passes: number): Start {
  chain.load({ ...start, logLikelihood: 0 });
  const tree = chain.editAs(LinkedUnrootedTree);
  for (let pass = 0; pass < passes; pass++) {
    eachBranch(tree, (port) => tree.setLength(port, bestLength(chain, tree, port, 1).length));
  }
  return { tree: tree.toTree(), values: start.values };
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
