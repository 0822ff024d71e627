/** What each move cost in a stage of warm-up, and so what another schedule would. */
import { sum } from '../../numerics/special';
import type { MoveId } from '../chain/move-table';
import { CATEGORY_DRAWS, type Schedule, type Tallies } from '../chain/sweep';

export class MoveCosts {
  /** Those of the candidates that did any work. */
  readonly used: MoveId[];
  /** Of the draws of rate categories in one sweep, which no schedule changes. */
  readonly drawWork: number;

  /** The tallies are of this many sweeps of the schedule. */
  constructor(
    candidates: Schedule,
    private readonly schedule: Schedule,
    private readonly tallies: Tallies,
    private readonly sweeps: number,
  ) {
    this.used = (Object.keys(candidates) as MoveId[]).filter((id) => tallies[id].work > 0);
    this.drawWork = CATEGORY_DRAWS in tallies ? tallies[CATEGORY_DRAWS].work / sweeps : 0;
  }

  /** Of one sweep, without the draws. */
  workOf(schedule: Schedule, moves = this.used): number {
    return sum(moves.map((id) => this.costOf(id) * (schedule[id] ?? 0)));
  }

  /** How often a move can be made for this work. */
  timesFor(id: MoveId, work: number): number {
    return work / this.costOf(id);
  }

  /** Raises a move's place in a schedule to this work, if it has less and is in use. */
  giveAtLeast(schedule: Schedule, id: MoveId, work: number): void {
    if (this.used.includes(id)) schedule[id] = Math.max(schedule[id] ?? 0, this.timesFor(id, work));
  }

  /** The same, for work in this ratio to the rest of the sweep's, or that of making it so many times if that is less. */
  giveOddsOfAtLeast(schedule: Schedule, id: MoveId, odds: number, ampleTimes = Infinity): void {
    if (!this.used.includes(id)) return;
    const work = odds * (this.workOf({ ...schedule, [id]: 0 }) + this.drawWork);
    this.giveAtLeast(schedule, id, Math.min(work, ampleTimes * this.costOf(id)));
  }

  private costOf(id: MoveId): number {
    return this.tallies[id].work / (this.sweeps * (this.schedule[id] ?? 1));
  }
}
