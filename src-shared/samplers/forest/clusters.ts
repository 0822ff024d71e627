/** What distances say about the trees of a forest: which pair is closest, and how long its branches would be. */
import type { Distances } from '../../likelihood/distances';
import type { Forest } from './forest';

export class Clusters {
  size = 0;
  private readonly width: number;
  /** The mean distance between the tips of two trees, and each row's sum. */
  private readonly between: Float64Array;
  private readonly sums: Float64Array;
  private readonly tips: Float64Array;
  /** The mean distance from a tree's root to its tips. */
  private readonly depths: Float64Array;
  private row: number | null = null;

  constructor(readonly distances: Distances) {
    this.width = distances.tipCount;
    this.between = new Float64Array(this.width * this.width);
    this.sums = new Float64Array(this.width);
    this.tips = new Float64Array(this.width);
    this.depths = new Float64Array(this.width);
  }

  /** Whether anything changed. */
  moveTo(forest: Forest): boolean {
    if (this.row === forest.row) return false;
    const { genealogy } = forest;
    const rows = genealogy.history(forest.row);
    const done = this.row === null ? 0 : rows.indexOf(this.row) + 1;
    if (done === 0) this.strip();
    for (const row of rows.slice(done)) {
      this.join(genealogy.first(row), genealogy.second(row), genealogy.firstLength(row), genealogy.secondLength(row));
    }
    this.row = forest.row;
    return true;
  }

  forget(): void {
    this.row = null;
  }

  copy(other: Clusters): void {
    this.size = other.size;
    this.between.set(other.between.subarray(0, other.size * this.width));
    this.sums.set(other.sums);
    this.tips.set(other.tips);
    this.depths.set(other.depths);
  }

  distance(first: number, second: number): number {
    return this.between[first * this.width + second];
  }

  /** Neighbour joining's criterion (Saitou & Nei 1987), in units of distance; the least is best. */
  separation(first: number, second: number): number {
    return this.distance(first, second) - (this.sums[first] + this.sums[second]) / Math.max(1, this.size - 2);
  }

  /** Of the branch that would join the first tree to the second's; it may be negative. */
  lengthFor(first: number, second: number): number {
    const lean = this.size > 2 ? (this.sums[first] - this.sums[second]) / (this.size - 2) : 0;
    return (this.distance(first, second) + lean) / 2 - this.depths[first];
  }

  /** Moves trees as a forest does. */
  join(first: number, second: number, firstLength: number, secondLength: number): void {
    const { between, sums, tips, depths, width } = this;
    const share = tips[first] / (tips[first] + tips[second]);
    depths[first] = share * (depths[first] + firstLength) + (1 - share) * (depths[second] + secondLength);
    tips[first] += tips[second];
    sums[first] = 0;
    for (let other = 0; other < this.size; other++) {
      if (other === first || other === second) continue;
      const [toFirst, toSecond] = [this.distance(first, other), this.distance(second, other)];
      const mean = share * toFirst + (1 - share) * toSecond;
      between[first * width + other] = between[other * width + first] = mean;
      sums[other] += mean - toFirst - toSecond;
      sums[first] += mean;
    }
    const last = --this.size;
    for (let other = 0; other < last; other++) {
      between[second * width + other] = between[other * width + second] =
        other === second ? 0 : this.distance(last, other);
    }
    sums[second] = sums[last];
    tips[second] = tips[last];
    depths[second] = depths[last];
  }

  private strip(): void {
    this.size = this.width;
    this.between.set(this.distances.between);
    this.sums.set(this.distances.sums);
    this.tips.fill(1);
    this.depths.fill(0);
  }
}
