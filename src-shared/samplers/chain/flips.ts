/** Counts, in warm-up, how often each move brings in or takes out each known clade: what that move achieves. */
import type { TreeModel } from '../learned/tree-model';
import type { Chain } from './chain';

export interface Flips {
  /** By move, then by the clade's row. */
  byMove: Record<string, Float64Array>;
  /** By clade, the number of sweeps that ended with it. */
  presence: Float64Array;
}

export class FlipCounter {
  readonly flips: Flips;
  private clades: Set<number>;

  constructor(
    private readonly chain: Chain,
    private readonly model: TreeModel,
  ) {
    this.flips = { byMove: {}, presence: new Float64Array(model.topologies.splits.clades.length) };
    this.clades = this.presentClades();
  }

  /** Credits a move with the difference from the last call. */
  credit(move: string): void {
    const [before, after] = [this.clades, this.presentClades()];
    const flips = (this.flips.byMove[move] ??= new Float64Array(this.flips.presence.length));
    for (const clade of before) if (!after.has(clade)) flips[clade]++;
    for (const clade of after) if (!before.has(clade)) flips[clade]++;
    this.clades = after;
  }

  endSweep(): void {
    for (const clade of this.clades) this.flips.presence[clade]++;
  }

  private presentClades(): Set<number> {
    const { tree } = this.chain.sample;
    const { clades } = this.model.topologies.locate(tree.parent);
    return new Set(clades.filter((clade) => clade >= tree.tipCount && clade < this.flips.presence.length));
  }
}

const add = (first: Float64Array | undefined, second: Float64Array) =>
  second.map((count, clade) => count + (first?.[clade] ?? 0));

export function addFlips(first: Flips | null | undefined, second: Flips): Flips {
  const sums = Object.entries(second.byMove).map(([move, flips]) => [move, add(first?.byMove[move], flips)] as const);
  return { byMove: { ...first?.byMove, ...Object.fromEntries(sums) }, presence: add(first?.presence, second.presence) };
}
