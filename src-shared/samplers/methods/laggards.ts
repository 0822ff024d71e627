/** Warm-up does not wait for a chain that is caught far below the others, as one can be for hours where data are many. */
import { greatest } from 'd3-array';
import { mean, variance } from '../../numerics/moments';
import type { SampleBlock } from '../../results/samples';
import { columnOf } from '../base/sample-blocks';
import type { ChainState } from '../chain/chain-state';

/**
 * A lower peak may hold as much of the posterior, by being wider. So a chain must lag by this much log-posterior, and
 * by this many of the best chain's standard deviations, which grow with the number of parameters.
 */
const [LEAST_LAG, LEAST_DEVIATIONS] = [25, 3];

/** The log-posterior of each of one chain's samples. */
export function logPosteriors(blocks: SampleBlock[], chain: number): number[] {
  const own = blocks.filter((block) => block.chain === chain);
  return columnOf(own, 0);
}

/** A chain's mean log-posterior in the later half of these samples, its spread, and the lowest that does not lag behind it. */
export function levelOf(blocks: SampleBlock[], chain: number): { level: number; deviation: number; lowest: number } {
  const all = logPosteriors(blocks, chain);
  const later = all.slice(all.length >> 1);
  const level = mean(later);
  const deviation = Math.sqrt(variance(later));
  return { level, deviation, lowest: level - Math.max(LEAST_LAG, LEAST_DEVIATIONS * deviation) };
}

/** Gives the best chain's state to those that lagged. */
export function replaceLaggards(chainStates: ChainState[], blocks: SampleBlock[]): ChainState[] {
  const chains = chainStates.map((state, chain) => ({ state, ...levelOf(blocks, chain) }));
  const best = greatest(chains, ({ level }) => level) ?? chains[0];
  return chains.map(({ state, level }) => (level < best.lowest ? best.state : state));
}
