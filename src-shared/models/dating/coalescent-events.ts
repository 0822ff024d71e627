/** The coalescent with tips of any age: its events in order, their density, and draws from it. */
import { exp, expm1 } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { floats, integers } from '../../numerics/small-arrays';
import type { Change, EditedDatedTree, Tracker } from '../priors/term';
import { pairCount } from '../priors/tree-counts';
import { risingAges } from './rising-ages';

/** A history of population size N. It may depend on how many `merges` are younger. */
export interface Population {
  logSize(age: number, merges: number): number;
  /** The integral of 1 / N between two ages. */
  intensity(from: number, to: number, merges: number): number;
  /** The inverse of `intensity`; infinite if that is never reached. */
  ageAfter(from: number, intensity: number, merges: number): number;
}

/** What an event adds to the number of lineages. */
const TIP = 1;
const MERGE = -1;

export class CoalescentEvents {
  private readonly ages: Float64Array;
  private readonly steps: Int32Array;
  /** Just before each event. */
  private readonly lineages: Int32Array;

  constructor(tips: Float64Array, merges: Float64Array) {
    const count = tips.length + merges.length;
    this.ages = floats(count);
    this.steps = integers(count);
    this.lineages = integers(count);
    for (let tip = 0, merge = 0; tip + merge < count;) {
      const event = tip + merge;
      const isTip = tip < tips.length && !(merges[merge] < tips[tip]);
      this.lineages[event] = tip - merge;
      this.steps[event] = isTip ? TIP : MERGE;
      this.ages[event] = isTip ? tips[tip++] : merges[merge++];
    }
  }

  /** Of the events from `first` to `last`, each with the wait before it. */
  private logDensity(population: Population, first: number, last: number): number {
    const { ages, steps, lineages } = this;
    let total = 0;
    for (let event = first; event <= last; event++) {
      const merges = (event - lineages[event]) >> 1;
      const isWait = ages[event] > ages[event - 1];
      if (isWait) total -= pairCount(lineages[event]) * population.intensity(ages[event - 1], ages[event], merges);
      if (steps[event] === MERGE) total -= population.logSize(ages[event], merges);
    }
    return total;
  }

  /** By the number of merges so far, the integral over time of the number of pairs of lineages. */
  pairTimes(): Float64Array {
    const { ages, steps, lineages } = this;
    const totals = floats((ages.length + 1) / 2);
    for (let event = 1, merges = 0, total = 0; event < ages.length; event++) {
      total += pairCount(lineages[event]) * (ages[event] - ages[event - 1]);
      if (steps[event] === MERGE) totals[++merges] = total;
    }
    return totals;
  }

  /** The integral over all ages t of the number of pairs of lineages times exp(rate · t). */
  weightedPairTime(rate: number): number {
    const { ages, lineages } = this;
    let weight = exp(rate * ages[0]);
    let total = 0;
    for (let event = 1; event < ages.length; event++) {
      const wait = ages[event] - ages[event - 1];
      if (wait === 0) continue;
      const gain = weight * expm1(rate * wait);
      if (lineages[event] > 1) total += pairCount(lineages[event]) * (rate === 0 ? wait : gain / rate);
      weight += gain;
    }
    return total;
  }

  /** Gives the change in the log density, if there is a population. Only the events that it passes are looked at. */
  move(from: number, to: number, step: number, population?: Population): number {
    const { ages, steps, lineages } = this;
    let source = this.rankOf(from);
    while (steps[source] !== step && source < ages.length) source++;
    const target = to > from ? Math.max(source, this.rankOf(to) - 1) : Math.min(source, this.rankOf(to));
    const first = Math.max(1, Math.min(source, target));
    const last = Math.min(ages.length - 1, Math.max(source, target) + 1);
    const before = population ? this.logDensity(population, first, last) : 0;
    const direction = target > source ? 1 : -1;
    for (let event = source; event !== target; event += direction) {
      ages[event] = ages[event + direction];
      steps[event] = steps[event + direction];
    }
    ages[target] = to;
    steps[target] = step;
    for (let event = first; event <= last; event++) lineages[event] = lineages[event - 1] + steps[event - 1];
    return population ? this.logDensity(population, first, last) - before : 0;
  }

  /** How many events are younger. */
  private rankOf(age: number): number {
    let low = 0;
    for (let high = this.ages.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.ages[middle] < age) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function trackCoalescent(tree: EditedDatedTree, population: Population): Tracker {
  const events = new CoalescentEvents(risingAges(tree.tipHeights()), risingAges(tree.innerHeights()));
  const make = (change: Change | undefined, step: number) =>
    change ? events.move(change.from, change.to, step, population) : 0;
  return {
    change: ({ height, tipHeight }) => make(height, MERGE) + make(tipHeight, TIP),
    undo({ height, tipHeight }) {
      if (height) events.move(height.to, height.from, MERGE);
      if (tipHeight) events.move(tipHeight.to, tipHeight.from, TIP);
    },
  };
}

/** Null if the lineages never all merge. */
export function drawCoalescent(tips: Float64Array, population: Population, random: Random): Float64Array | null {
  const merges = new Float64Array(tips.length - 1);
  for (let tip = 1, merge = 0, age = tips[0]; merge < merges.length;) {
    const pairs = pairCount(tip - merge);
    const next = pairs > 0 ? population.ageAfter(age, random.exponential() / pairs, merge) : Infinity;
    if (tip < tips.length && !(next < tips[tip])) age = tips[tip++];
    else if (Number.isFinite(next)) age = merges[merge++] = next;
    else return null;
  }
  return merges;
}

/** The constant size under which these ages are most likely. */
export function likeliestSize(tips: Float64Array, merges: Float64Array): number {
  return new CoalescentEvents(tips, merges).pairTimes()[merges.length] / merges.length;
}
