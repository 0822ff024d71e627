/** Picks the likelihood that suits prepared data. */
import type { PatternData, PreparedData } from '../data/partition-data';
import type { Model } from '../models/model';
import { sum } from '../numerics/special';
import { BrownianLikelihood } from './brownian-likelihood';
import { drawable, outlineOfTwin } from './drawn-categories';
import { nativeAddon } from './kernel-choice';
import type { Likelihood } from './likelihood';
import { NativeLikelihood } from './native-likelihood';
import { kernelBytes } from './segment-costs';
import { segmentsOf, type Precision, type Segment } from './segments';
import { WasmLikelihood } from './wasm-likelihood';

/** No data at all count as patterns: their likelihood is 1 either way. */
export function isPatterns(data: PreparedData): data is PatternData[] {
  return data.every((part) => part.kind === 'patterns');
}

export function createLikelihood(
  data: PreparedData,
  model: Model,
  tipCount: number,
  precision?: Precision,
): Likelihood {
  if (!isPatterns(data)) return new BrownianLikelihood(data, model.partitionCount, tipCount);
  const segments = segmentsOf(data, model, tipCount, precision);
  const addon = nativeAddon();
  return addon
    ? new NativeLikelihood(addon, segments, model.partitionCount, tipCount)
    : new WasmLikelihood(segments, model.partitionCount, tipCount);
}

const withTwins = (segments: Segment[], tipCount: number) => [
  ...segments,
  ...drawable(segments, tipCount).map(outlineOfTwin),
];

/** The memory of one buffer, and of the rest of a likelihood. */
export function likelihoodBytes(data: PreparedData, model: Model, tipCount: number): { buffer: number; rest: number } {
  if (isPatterns(data)) return kernelBytes(withTwins(segmentsOf(data, model, tipCount), tipCount), tipCount);
  const buffer = sum(data.map((part) => 16 + (8 * part.values.length) / tipCount));
  return { buffer, rest: buffer * (tipCount + 3) };
}
