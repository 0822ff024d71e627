/**
 * Gives each step of a plan a slot, in which a kernel may keep what depends only on the step's clade. Successive trees share
 * most of their clades, and a clade that splits as before gets the same slot: the later of its two sides' first tips.
 */
import { taxonKeyHigh, taxonKeyLow } from '../trees/hash-table';
import type { PruningPlan } from './pruning-plan';

/** What a tip has in place of a slot, as does the buffer without data. */
const NO_SLOT = -1;
const STEP_WIDTH = 5;

interface Contents {
  slot: number;
  firstTip: number;
  high: number;
  low: number;
}

export class CladeSlots {
  /** For each step: its slot, those of the two buffers that meet, and the halves of its clade's key. */
  steps = new Int32Array(0);
  /** Of the buffers that meet at the root. */
  readonly root = new Int32Array(3);
  /** All slots lie below this. */
  count = 0;
  /** By slot: the lower half of its last clade's key. */
  private keys: number[] = [];
  /** By buffer. */
  private readonly contents: Contents[] = [];

  constructor(private readonly tipCount: number) {
    for (let tip = 0; tip < tipCount; tip++) {
      this.contents.push({ slot: NO_SLOT, firstTip: tip, high: taxonKeyHigh(tip), low: taxonKeyLow(tip) });
    }
    this.contents.push({ slot: NO_SLOT, firstTip: tipCount, high: 0, low: 0 });
  }

  forget(): void {
    this.keys = [];
  }

  /** Gives the number of steps whose slot had another clade. */
  assign({ count, buffers, root }: PruningPlan): number {
    const { contents, keys, tipCount } = this;
    if (this.steps.length < STEP_WIDTH * count) this.steps = new Int32Array(STEP_WIDTH * count);
    const { steps } = this;
    this.count = tipCount;
    let changed = 0;
    for (let step = 0, at = 0; step < count; step++) {
      const first = contents[buffers[3 * step + 1]];
      const second = contents[buffers[3 * step + 2]];
      const laterTip = Math.max(first.firstTip, second.firstTip);
      // A step with only one side takes a slot beyond those of the tips.
      const slot = (steps[at++] = laterTip < tipCount ? laterTip : this.count++);
      steps[at++] = first.slot;
      steps[at++] = second.slot;
      const high = (steps[at++] = first.high ^ second.high);
      const low = (steps[at++] = first.low ^ second.low);
      contents[buffers[3 * step]] = { slot, firstTip: Math.min(first.firstTip, second.firstTip), high, low };
      if (keys[slot] !== low) changed++;
      keys[slot] = low;
    }
    root.forEach((buffer, side) => (this.root[side] = contents[buffer].slot));
    return changed;
  }
}
