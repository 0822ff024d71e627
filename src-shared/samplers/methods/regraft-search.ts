/**
 * A search for higher peaks of an unrooted tree's posterior. Where branches are long, a subtree's better place may need
 * other lengths all around it, so that a chain's own regrafts are refused for hours. Here those lengths are fitted first.
 * That is no exact move, so it is made only in warm-up.
 */
import { range } from 'd3-array';
import { log } from '../../numerics/elementary';
import { Random } from '../../numerics/random';
import { logPrior, type Sample } from '../base/recorder';
import { STREAM, type TaskKind } from '../base/workspace';
import { Chain } from '../chain/chain';
import type { ChainState } from '../chain/chain-state';
import { placeShapes, stemStretch } from '../chain/graft';
import { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';
import { parsimonyOf } from '../chain/parsimony';
import { nextPort, previousPort } from '../chain/ports';
import { walkInnerPorts } from '../chain/tour';
import { gainsByDrawnCategories } from './adaptive-round';
import { bestLength } from './best-length';

/** The search ends when so many rounds in a row have gained nothing clear. */
const [QUIET_ROUNDS, MOST_ROUNDS] = [2, 5];
/** Of one subtree in one round. */
const MOST_PLACES = 4;
/** Parsimony misjudges a place by about the root of its changes. These count such deviations above the present cost. */
const [FURTHEST, PLAUSIBLE, NOISE] = [3, 1.5, 0.4];
/** In log-likelihood: a place is fitted further only if it is this near; and a clear gain. */
const [PROMISING, CLEAR_GAIN] = [20, 5];
/** A subtree with fewer changes on its stem is moved well enough by the chain. */
const FEWEST_CHANGES = 8;

interface Place {
  near: number;
  /** Of the branch's length, the share on the near side; and the factor on the stem's. */
  share: number;
  stretch: number;
}

function plausiblePlaces({ workspace, random }: Chain, tree: LinkedUnrootedTree, port: number): Place[] {
  const sites = parsimonyOf(workspace);
  const cost = sites.prune(tree, port);
  if (cost < FEWEST_CHANGES) return [];
  const deviation = Math.sqrt(cost);
  sites.survey(tree, cost + FURTHEST * deviation);
  // The neighbouring branches are left to interchanges.
  const distant = range(1, sites.count).filter((site) => sites.previous[site] !== 0);
  return distant
    .map((site) => ({ site, excess: (sites.costs[site] - cost) / deviation + NOISE * log(random.exponential()) }))
    .filter(({ excess }) => excess < PLAUSIBLE)
    .sort((a, b) => a.excess - b.excess)
    .slice(0, MOST_PLACES)
    .map(({ site }) => {
      const [near, far] = placeShapes(tree, sites, site);
      return { near: sites.ports[site], share: near / (near + far), stretch: stemStretch(sites, site) };
    });
}

/** Gives the log-likelihood afterwards. */
function fitLengths(chain: Chain, tree: LinkedUnrootedTree, ports: number[]): number {
  let logLikelihood = NaN;
  for (const port of ports) {
    const best = bestLength(chain, tree, port);
    tree.setLength(port, best.length);
    logLikelihood = best.logLikelihood;
  }
  return logLikelihood;
}

/** Takes the first place that passes the Metropolis test with fitted lengths. Gives the gain. */
function regraft(chain: Chain, tree: LinkedUnrootedTree, port: number): number {
  const places = plausiblePlaces(chain, tree, port);
  if (places.length === 0) return 0;
  const { back, length } = tree;
  const around = [nextPort(port), previousPort(port), port];
  const [first, second] = around;
  const present = fitLengths(chain, tree, around);
  for (const { near, share, stretch } of places) {
    const [left, right, far, span] = [back[first], back[second], back[near], length[near]];
    const before = [...around, near].flatMap((each) => [each, back[each], length[each]]);
    tree.rewire(
      ...[left, right, length[first] + length[second]],
      ...[first, near, span * share],
      ...[second, far, span * (1 - share)],
      ...[port, back[port], length[port] * stretch],
    );
    const isPromising = fitLengths(chain, tree, around) > present - PROMISING;
    const gain = isPromising ? fitLengths(chain, tree, [...around, left]) - present : -Infinity;
    const isAllowed = () => Number.isFinite(logPrior(chain.model, { tree: tree.toTree(), values: chain.values }));
    if (chain.random.accepts(gain) && isAllowed()) return gain;
    tree.rewire(...before);
  }
  return 0;
}

/** From the chain's state, which is of no use afterwards. */
export function searchByRegrafts(chain: Chain): Sample {
  if (chain.drawsCategories) chain.drawCategories();
  const tree = chain.editAs(LinkedUnrootedTree);
  for (let round = 0, quiet = 0; round < MOST_ROUNDS && quiet < QUIET_ROUNDS; round++) {
    let best = 0;
    walkInnerPorts(tree, chain.random, (port) => (best = Math.max(best, regraft(chain, tree, port))));
    quiet = best > CLEAR_GAIN ? 0 : quiet + 1;
  }
  chain.sumCategories();
  const { tree: found, values } = chain.sample;
  return { tree: found, values, logLikelihood: chain.workspace.logLikelihood(found, values) };
}

export const searchPeak: TaskKind<{ index: number; chainState: ChainState }, ChainState> = {
  name: 'searchPeak',
  run(workspace, { index, chainState }) {
    const chain = new Chain(workspace, new Random(workspace.analysis.settings.seed, STREAM.search, index));
    chain.load(chainState.sample);
    chain.drawsCategories = gainsByDrawnCategories(workspace);
    return { ...chainState, sample: searchByRegrafts(chain) };
  },
};
