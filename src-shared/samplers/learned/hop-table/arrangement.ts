/** One way to divide a variant of a clade, by subsplits of the table, into variants that stay whole. */
import { log, square } from '../../../numerics/elementary';
import type { Random } from '../../../numerics/random';
import { gammaLogDensity } from '../../../numerics/special';
import type { HopTable } from './table';

export class Arrangement {
  /** The variants that it splits, each before its sides. */
  readonly variants: number[] = [];
  count = 0;
  /** By variant, for those that it splits. */
  readonly subsplits: Int32Array;
  /** By variant, after `weigh`: what these subsplits add to the root of its branch's length. */
  readonly shifts: Float64Array;

  constructor(private readonly table: HopTable) {
    this.subsplits = new Int32Array(table.clades.length);
    this.shifts = new Float64Array(table.clades.length);
  }

  add(variant: number, subsplit: number): void {
    this.variants[this.count++] = variant;
    this.subsplits[variant] = subsplit;
  }

  /** Side 0 or 1 of a variant that it splits. */
  sideOf(variant: number, side: number): number {
    return this.table.sides[2 * this.subsplits[variant] + side];
  }

  /** Sets the shifts, and gives the log of the chance of drawing these subsplits. */
  weigh(): number {
    const { table, variants, shifts } = this;
    let chance = 1;
    shifts[variants[0]] = 0;
    for (let index = 0; index < this.count; index++) {
      const variant = variants[index];
      const subsplit = this.subsplits[variant];
      chance *= table.chances[subsplit];
      shifts[this.sideOf(variant, 0)] = table.sideShifts[2 * subsplit];
      shifts[this.sideOf(variant, 1)] = table.sideShifts[2 * subsplit + 1];
      shifts[variant] += table.stemShifts[subsplit];
    }
    return log(chance);
  }

  drawLength(variant: number, random: Random): number {
    const shape = this.shapeOf(variant);
    return (random.gamma(shape) * this.meanLength(variant)) / shape;
  }

  logLengthDensity(variant: number, length: number): number {
    const shape = this.shapeOf(variant);
    return gammaLogDensity(length, shape, shape / this.meanLength(variant));
  }

  /** Of the root of the length of a variant's branch. */
  deviationOf(variant: number): number {
    return this.table.deviations[this.table.clades[variant]];
  }

  private meanRoot(variant: number): number {
    return Math.max(0, this.table.meanRoots[this.table.clades[variant]] + this.shifts[variant]);
  }

  private meanLength(variant: number): number {
    return square(this.meanRoot(variant)) + square(this.deviationOf(variant));
  }

  /** Of the gamma whose root has that mean and deviation, but no less than an exponential's. */
  private shapeOf(variant: number): number {
    return Math.max(1, square(this.meanRoot(variant) / (2 * this.deviationOf(variant))));
  }
}
