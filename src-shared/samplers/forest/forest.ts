/** One forest of a genealogy, laid out as a list of its trees. A merge takes the first place of the two it joins. */
import { BARE, type Genealogy } from './genealogy';

export class Forest {
  row = BARE;
  size = 0;
  /** How many of its trees are more than a tip. */
  grownTrees = 0;
  readonly members: Int32Array;

  constructor(readonly genealogy: Genealogy) {
    this.members = new Int32Array(genealogy.tipCount);
    this.strip();
  }

  /** Of its last merge. */
  get height(): number {
    return this.row === BARE ? 0 : this.genealogy.height(this.row);
  }

  heightAt(place: number): number {
    const row = this.members[place] - this.genealogy.tipCount;
    return row < 0 ? 0 : this.genealogy.height(row);
  }

  isGrown(place: number): boolean {
    return this.members[place] >= this.genealogy.tipCount;
  }

  /** Undoes and redoes merges along the genealogy, in which a row always comes after the one before it. */
  moveTo(row: number): void {
    while (this.row > row) this.undo();
    if (this.row === row) return;
    this.moveTo(this.genealogy.previous(row));
    this.apply(row);
  }

  strip(): void {
    this.row = BARE;
    this.size = this.members.length;
    this.grownTrees = 0;
    for (let tip = 0; tip < this.size; tip++) this.members[tip] = tip;
  }

  private apply(row: number): void {
    const { genealogy, members } = this;
    const first = genealogy.first(row);
    const second = genealogy.second(row);
    this.grownTrees += 1 - +this.isGrown(first) - +this.isGrown(second);
    members[first] = genealogy.tipCount + row;
    members[second] = members[--this.size];
    this.row = row;
  }

  private undo(): void {
    const { genealogy, members, row } = this;
    const first = genealogy.first(row);
    const second = genealogy.second(row);
    members[this.size++] = members[second];
    members[first] = genealogy.left(row);
    members[second] = genealogy.right(row);
    this.grownTrees -= 1 - +this.isGrown(first) - +this.isGrown(second);
    this.row = genealogy.previous(row);
  }
}
