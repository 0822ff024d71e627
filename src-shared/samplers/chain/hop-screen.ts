/**
 * Which hops are worth a likelihood. Drawing one costs far less, so most are dropped, unless they would bring in or take
 * out slow splits. Every chance here is the same for the way back.
 */
import type { Focus } from '../learned/focus';
import type { HopTable } from '../learned/hop-table/table';

/** This share is kept, and this much more for the slowness of each split that changes. */
const [LEAST_CHANCE, CHANCE_PER_SLOWNESS] = [0.02, 0.4];
/** Far from slow splits nearly all would be dropped. So fewer are drawn there, and as many more of those are kept. */
const [LEAST_DRAWN, DRAWN_PER_SLOWNESS] = [0.05, 2];
/** A hop reaches the clades within a side this much less often than the side itself. */
const FADING = 0.7;

export class HopScreen {
  /** By variant. */
  readonly slowness: Float32Array;
  /** By variant: the greatest slowness within the reach of its hops, or −1 until that is asked for. */
  private readonly reach: Float32Array;

  constructor(
    private readonly table: HopTable,
    focus: Focus | null,
  ) {
    this.slowness = Float32Array.from(table.clades, (clade) => focus?.slownessOf(table.keys[2 * clade + 1]) ?? 1);
    this.reach = new Float32Array(table.clades.length).fill(-1);
  }

  /** Of a tour's draws, for the hops that split this variant. */
  shareDrawn(variant: number): number {
    return Math.min(1, LEAST_DRAWN + DRAWN_PER_SLOWNESS * this.reachOf(variant));
  }

  /** Of one of those, given the summed slowness of the splits that it changes. */
  chanceKept(variant: number, totalSlowness: number): number {
    return (LEAST_CHANCE + CHANCE_PER_SLOWNESS * totalSlowness) / this.shareDrawn(variant);
  }

  private reachOf(variant: number): number {
    if (this.reach[variant] < 0) {
      const { sides, firstSubsplit } = this.table;
      let greatest = 0;
      for (let slot = 2 * firstSubsplit[variant]; slot < 2 * firstSubsplit[variant + 1]; slot++) {
        greatest = Math.max(greatest, this.slowness[sides[slot]], FADING * this.reachOf(sides[slot]));
      }
      this.reach[variant] = greatest;
    }
    return this.reach[variant];
  }
}
