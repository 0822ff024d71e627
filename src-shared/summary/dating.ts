/** What the summary of a dated run adds: the clades' ages, and the population's size through time. */
import type { Dating } from '../models/dating/dating';
import { risingAges } from '../models/dating/rising-ages';
import { copyOf } from '../numerics/small-arrays';
import type { CladeSummary, PopSizeSummary, RunSummary } from '../results/summary';
import { datedColumns } from '../samplers/base/dated-samples';
import { datingOf, timeScaleOf } from '../settings/dating';
import type { AnnotatedTree, TimeScale } from '../trees/annotated-tree';
import type { Tree } from '../trees/tree';
import type { GroupFrequency } from './frequencies';
import type { SampleLayout } from './input';
import type { Posterior } from './posterior';
import { forEachWeighted, Statistic, type WeightedSample } from './weighted-samples';

const LEAST_PROBABILITY = 0.01;
const GRID_STEPS = 100;
/** The most ages that are kept for intervals, over all clades. */
const MOST_KEPT = 2e6;

export interface DatedRun {
  dating: Dating;
  timeScale: TimeScale;
  /** By node. */
  fillAges(ages: Float64Array, sample: WeightedSample): void;
  /** Those of the tree prior's parameters. */
  priorValuesOf(sample: WeightedSample): Float64Array;
}

/** Null for a run that is not dated. */
export function datedRunOf({ settings, taxa, columns }: SampleLayout): DatedRun | null {
  const dating = settings && datingOf(settings, taxa);
  if (!dating) return null;
  const own = datedColumns(dating);
  const rootColumn = columns.indexOf(own[0]);
  const { youngest, oldest } = dating.tips;
  return {
    dating,
    timeScale: timeScaleOf(settings, taxa),
    fillAges(ages, { block: { values, parents, lengths }, index }) {
      const offset = index * ages.length;
      ages[ages.length - 1] = values[index * columns.length + rootColumn];
      for (let node = ages.length - 2; node >= 0; node--)
        ages[node] = ages[parents[offset + node]] - lengths[offset + node];
      // Rounding must not take a tip from its date.
      for (let tip = 0; tip < oldest.length; tip++)
        ages[tip] = Math.min(Math.max(ages[tip], youngest[tip]), oldest[tip]);
    },
    priorValuesOf({ block, index }) {
      const start = index * columns.length + rootColumn;
      return copyOf(block.values, start + 1 + dating.firstOfPrior, start + own.length);
    },
  };
}

/** Adds a sample's population size at each age of a rising grid. */
function addSizes(sizes: Statistic, grid: number[], run: DatedRun, merges: Float64Array, sample: WeightedSample): void {
  const values = run.priorValuesOf(sample);
  for (let at = 0, younger = 0; at < grid.length; at++) {
    while (younger < merges.length && merges[younger] < grid[at]) younger++;
    sizes.add(at, run.dating.prior.sizeAt?.(values, grid[at], younger) ?? NaN, sample);
  }
}

export function summariseDating(
  posterior: Posterior,
  frequencies: GroupFrequency[],
  { rootAge }: RunSummary['parameters'],
): Pick<RunSummary, 'timeScale' | 'clades' | 'popSizes'> {
  const run = datedRunOf(posterior.input.analysis);
  if (!run || posterior.chains.length === 0) return {};
  const { taxa } = posterior.input.analysis;
  const listed = frequencies.filter(({ probability }) => probability >= LEAST_PROBABILITY);
  const rowOf = new Int32Array(posterior.index.size).fill(-1);
  listed.forEach(({ id }, row) => (rowOf[id] = row));
  const oldest = Math.max(rootAge.median, rootAge.hpd[1]);
  const gridSize = run.dating.prior.sizeAt ? GRID_STEPS + 1 : 0;
  const grid = Array.from({ length: gridSize }, (_, step) => (step * oldest) / GRID_STEPS);
  const [ages, sizes] = [new Statistic(listed.length), new Statistic(gridSize)];
  const heights = new Float64Array(2 * taxa.length - 1);
  forEachWeighted(posterior, Math.floor(MOST_KEPT / (taxa.length + gridSize)), (sample) => {
    run.fillAges(heights, sample);
    for (let inner = 0; inner < sample.clades.length; inner++) {
      const row = rowOf[sample.clades[inner]];
      if (row >= 0) ages.add(row, heights[taxa.length + inner], sample);
    }
    if (sample.copies > 0 && gridSize > 0) addSizes(sizes, grid, run, risingAges(heights, taxa.length), sample);
  });

  const [means, spreads] = [ages.means(), ages.spreads()];
  const clades = listed.map(({ id, probability }, row): CladeSummary => {
    const mean = means[row];
    const members = posterior.index.tipsOf(id).map((tip) => taxa[tip]);
    return { taxa: members, probability, age: { mean, ...(spreads[row] ?? { median: mean, hpd: [mean, mean] }) } };
  });
  const { mean, median, hpd } = rootAge;
  const popSizes = sizes
    .spreads()
    .flatMap((spread, at): PopSizeSummary[] => (spread ? [{ age: grid[at], ...spread }] : []));
  return {
    timeScale: run.timeScale,
    clades: [{ taxa, probability: 1, age: { mean, median, hpd } }, ...clades],
    ...(gridSize > 0 && { popSizes }),
  };
}

/** A summary tree as the likelihood needs it. `means` are those of the columns. */
export function withLengthsInSubstitutions(tree: AnnotatedTree, means: Record<string, number>): Tree {
  const { dating, parent } = tree;
  if (!dating) return tree;
  const rateOf = (node: number) => (parent[node] < 0 ? 0 : (dating.rate?.[node] ?? means.clockRate));
  return { tipCount: tree.tipCount, parent, length: tree.length.map((time, node) => time * rateOf(node)) };
}
