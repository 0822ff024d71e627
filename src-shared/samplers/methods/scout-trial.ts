/**
 * A scout makes no learned moves, so it often holds clades that a chain would leave at once. Giving it a chain's place
 * costs the run all its samples so far. Late in warm-up it must therefore first keep to its peak under the chains' moves.
 */
import { max } from 'd3-array';
import type { AdaptiveChains, Stage } from './adaptive-chains';
import { advanceAdaptive } from './adaptive-round';
import { cladeShares } from './landings';
import type { Call } from './method';
import type { Challenger } from './scouts';

/** A trial lasts this share of the stage, within these numbers of sweeps. A shorter stage's samples are not worth one. */
const [STAGE_SHARE, FEWEST_SWEEPS, MOST_SWEEPS] = [1 / 8, 16, 64];
/** Of the later half of the trial. */
const LEAST_HELD = 0.1;

/** `state` has the proposals that were fitted after the stage, and so know of the scout's peak. */
export async function keepsToPeak(state: AdaptiveChains, { from, to }: Stage, scout: Challenger, call: Call) {
  const sweeps = Math.min(MOST_SWEEPS, Math.floor(STAGE_SHARE * (to - from)));
  if (sweeps < FEWEST_SWEEPS) return true;
  const { schedule, learned, proposal, focus } = state;
  const shared = { index: state.chainStates.length, warmUp: to, scouting: false, schedule, learned, proposal, focus };
  const half = to + (sweeps >> 1);
  const earlier = { from: to, to: half, interval: 1 };
  const { chainState } = await call(advanceAdaptive, { ...shared, round: earlier, chainState: scout.chainState });
  const later = { from: half, to: to + sweeps, interval: 1 };
  const shares = cladeShares((await call(advanceAdaptive, { ...shared, round: later, chainState })).blocks);
  return (max(scout.newClades, (key) => shares.get(key)) ?? 0) >= LEAST_HELD;
}
