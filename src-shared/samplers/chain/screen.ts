/** A first stage of acceptance, which spares the rest of the work on most proposals that would fail (Christen & Fox 2005). */
import type { Chain } from './chain';

/** What is left to the second stage seldom changes the log of the ratio by more than this. */
const LENIENCE = 3;

const logChance = (logRatio: number) => Math.min(0, logRatio + LENIENCE);

/** The ratio must be the inverse of that of the way back. Gives what passing adds to the log Hastings ratio, or null. */
export function screen(chain: Chain, logRatio: number): number | null {
  if (chain.random.accepts(logChance(logRatio))) return logChance(-logRatio) - logChance(logRatio);
  chain.refuse();
  return null;
}
