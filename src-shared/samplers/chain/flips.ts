/** Counts, in warm-up, how often each move brings in or takes out each uncertain clade: what that move achieves. */
import { cladeKeys } from '../../trees/clade-keys';
import type { Chain } from './chain';

export interface Flips {
  /** The keys of the clades. */
  clades: Int32Array;
  /** By move, then by clade. */
  byMove: Record<string, Float64Array>;
  /** By clade, the number of sweeps that ended with it. */
  presence: Float64Array;
}

export class FlipCounter {
  readonly flips: Flips;
  private readonly rows: Map<number, number>;
  /** By clade, 1 if the tree has it. */
  private present: Uint8Array;

  constructor(
    private readonly chain: Chain,
    clades: Int32Array,
  ) {
    this.flips = { clades, byMove: {}, presence: new Float64Array(clades.length) };
    this.rows = new Map(Array.from(clades, (key, row) => [key, row]));
    this.present = this.presentClades();
  }

  /** Credits a move with the difference from the last call. */
  credit(move: string): void {
    const [before, after] = [this.present, this.presentClades()];
    const flips = (this.flips.byMove[move] ??= new Float64Array(before.length));
    for (let row = 0; row < flips.length; row++) flips[row] += before[row] ^ after[row];
    this.present = after;
  }

  endSweep(): void {
    const { presence } = this.flips;
    for (let row = 0; row < presence.length; row++) presence[row] += this.present[row];
  }

  private presentClades(): Uint8Array {
    const { tree } = this.chain.sample;
    const keys = cladeKeys(tree);
    const present = new Uint8Array(this.rows.size);
    for (let node = tree.tipCount; node < keys.length; node++) {
      const row = this.rows.get(keys[node]);
      if (row !== undefined) present[row] = 1;
    }
    return present;
  }
}

const add = (first: Float64Array | undefined, second: Float64Array) =>
  second.map((count, clade) => count + (first?.[clade] ?? 0));

export function addFlips(first: Flips | null | undefined, second: Flips): Flips {
  const sums = Object.entries(second.byMove).map(([move, flips]) => [move, add(first?.byMove[move], flips)] as const);
  return {
    clades: second.clades,
    byMove: { ...first?.byMove, ...Object.fromEntries(sums) },
    presence: add(first?.presence, second.presence),
  };
}
