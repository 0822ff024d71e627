/** The samples that a fit reads, and the work that it takes. */
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import { nodesIn, placesIn } from '../base/sample-blocks';

/** More samples than have this many nodes are thinned. Neighbours would then add little but time. */
const MOST_NODES = 6e5;
/** Of each node and each value of a sample, in the units of `Likelihood.work`. */
const [NODE_WORK, VALUE_WORK] = [400, 400];

export const spacingOf = (blocks: SampleBlock[]): number => Math.ceil(nodesIn(blocks) / MOST_NODES);

/** Chain by chain, or the spacing could skip whole chains. */
export function spacedSamples(blocks: SampleBlock[], spacing: number) {
  return placesIn(blocks.toSorted((a, b) => a.chain - b.chain)).filter((_, place) => place % spacing === 0);
}

export const treeFitWork = (blocks: SampleBlock[]): number => (NODE_WORK * nodesIn(blocks)) / spacingOf(blocks);

export const parameterFitWork = (blocks: SampleBlock[]): number =>
  (VALUE_WORK * sum(blocks.map(({ values }) => values.length))) / spacingOf(blocks);

export const learningWork = (blocks: SampleBlock[]): number => treeFitWork(blocks) + parameterFitWork(blocks);
