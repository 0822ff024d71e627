/** One way to divide a clade, by subsplits of a table, into clades that stay whole. */
import { log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { gammaLogDensity } from '../../numerics/special';
import type { SubsplitFit } from './subsplit-table';

export class Arrangement {
  /** The clades that it splits, each before its sides. */
  readonly clades: number[] = [];
  count = 0;
  /** By clade, for those that it splits. */
  readonly subsplits: Int32Array;
  /** By clade, after `weigh`: how much longer than usual its branch is, given these subsplits. */
  readonly stretches: Float64Array;

  constructor(private readonly fit: SubsplitFit) {
    this.subsplits = new Int32Array(fit.shapes.length);
    this.stretches = new Float64Array(fit.shapes.length);
  }

  add(clade: number, subsplit: number): void {
    this.clades[this.count++] = clade;
    this.subsplits[clade] = subsplit;
  }

  /** Side 0 or 1 of a clade that it splits. */
  sideOf(clade: number, side: number): number {
    return this.fit.sides[2 * this.subsplits[clade] + side];
  }

  /** Sets the stretches, and gives the log of the chance of drawing these subsplits. */
  weigh(): number {
    const { fit, clades, stretches } = this;
    let chance = 1;
    stretches[clades[0]] = 1;
    for (let index = 0; index < this.count; index++) {
      const clade = clades[index];
      const subsplit = this.subsplits[clade];
      chance *= fit.chances[subsplit];
      stretches[this.sideOf(clade, 0)] = fit.stretches[3 * subsplit];
      stretches[this.sideOf(clade, 1)] = fit.stretches[3 * subsplit + 1];
      stretches[clade] *= fit.stretches[3 * subsplit + 2];
    }
    return log(chance);
  }

  drawLength(clade: number, random: Random): number {
    return random.gamma(this.fit.shapes[clade]) / this.rateOf(clade);
  }

  logLengthDensity(clade: number, length: number): number {
    return gammaLogDensity(length, this.fit.shapes[clade], this.rateOf(clade));
  }

  private rateOf(clade: number): number {
    return this.fit.shapes[clade] / (this.fit.meanLengths[clade] * this.stretches[clade]);
  }
}
