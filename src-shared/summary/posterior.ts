/** The posterior sample of a run, read once into a compact form, with its burn-in chosen and its chains weighed. */
import { driftingSamples } from '../diagnostics/burn-in';
import { InputError } from '../errors';
import { exp } from '../numerics/elementary';
import { sum } from '../numerics/special';
import { CladeIndex } from '../trees/clade-index';
import { ChainRecord } from './chain-record';
import { forEachSample, type SummaryInput } from './input';
import { samplesBeforeLateSplits } from './late-splits';

/** The first of these that the samples have tells when a chain has settled. */
const DRIFT_COLUMNS = ['logPosterior', 'logLikelihood', 'treeLength'];

export interface PosteriorChain {
  /** As in its blocks. */
  chain: number;
  record: ChainRecord;
  /** The record's first sample after burn-in, and how many there are from it on. */
  first: number;
  samples: number;
  /** Of each of its samples, relative to those of other chains. */
  weight: number;
}

export interface Posterior {
  input: SummaryInput;
  index: CladeIndex;
  chains: PosteriorChain[];
  burnIn: number;
  /** The run has only warm-up samples, and their later half stands in for the posterior. */
  warmingUp: boolean;
  totalWeight: number;
}

function readRecords(input: SummaryInput, from: number) {
  const index = new CladeIndex(input.analysis.taxa.length);
  const records = new Map<number, ChainRecord>();
  forEachSample(input, from, (block, sample) => {
    let record = records.get(block.chain);
    if (!record) records.set(block.chain, (record = new ChainRecord(index, input.analysis.columns.length)));
    record.add(block, sample);
  });
  return { index, records };
}

function chooseBurnIn(input: SummaryInput, records: ChainRecord[], index: CladeIndex, warmingUp: boolean): number {
  const { analysis, status, burnIn } = input;
  if (status.kind === 'replicates' || records.length === 0) return 0;
  // Every chain keeps at least its last sample.
  const end = Math.min(...records.map((record) => record.iterations[record.length - 1]));
  if (typeof burnIn === 'number') {
    if (burnIn > end) {
      throw new InputError(`A burn-in of ${burnIn} leaves no samples, as they end at ${end}. Choose a smaller one.`);
    }
    return warmingUp ? burnIn : Math.max(burnIn, status.warmUp);
  }
  if (warmingUp) return Math.min(end, Math.max(...records.map((record) => record.iterations[record.length >> 1])));
  const column = DRIFT_COLUMNS.map((name) => analysis.columns.indexOf(name)).find((found) => found >= 0);
  const beforeLateSplits = samplesBeforeLateSplits(records, index, analysis.rooted);
  const settled = records.map((record) => {
    const drifting = column === undefined ? 0 : driftingSamples(record.column(column, 0));
    return record.iterations[Math.max(drifting, beforeLateSplits)];
  });
  return Math.min(end, Math.max(...settled));
}

export function readPosterior(input: SummaryInput): Posterior {
  const { status } = input;
  let { index, records } = readRecords(input, status.warmUp);
  const warmingUp = status.kind === 'chains' && status.warmUp > 0 && records.size === 0;
  if (warmingUp) ({ index, records } = readRecords(input, 0));
  const burnIn = chooseBurnIn(input, [...records.values()], index, warmingUp);

  const logZ = status.replicates.map((replicate) => replicate.logMarginalLikelihood);
  const largest = Math.max(...logZ);
  const chains = [...records]
    .sort(([a], [b]) => a - b)
    .map(([chain, record]) => {
      const first = record.iterations.findIndex((iteration) => iteration >= burnIn);
      const samples = record.length - first;
      const weight = status.kind === 'replicates' ? exp(logZ[chain] - largest) / samples : 1;
      return { chain, record, first, samples, weight };
    });
  const totalWeight = chains.reduce((total, { weight, samples }) => total + weight * samples, 0);
  return { input, index, chains, burnIn, warmingUp, totalWeight };
}

/** Each chain's share of the whole weight. */
export function chainShares({ chains, totalWeight }: Posterior): number[] {
  return chains.map(({ weight, samples }) => (weight * samples) / totalWeight);
}

export function sampleCount({ chains }: Posterior): number {
  return chains.reduce((total, chain) => total + chain.samples, 0);
}

/**
 * Draws `size` equally weighted samples from chains that have `counts` samples and weigh `weights` in all. Gives each
 * chain's positions, which are evenly spaced so that no random numbers are needed. A heavy chain's may repeat.
 */
export function evenPositions(counts: number[], weights: number[], size: number): number[][] {
  const scale = size / sum(weights);
  let before = 0;
  return weights.map((weight, chain) => {
    const draws = Math.round((before + weight) * scale) - Math.round(before * scale);
    before += weight;
    return Array.from({ length: draws }, (_, draw) => Math.floor(((draw + 0.5) * counts[chain]) / draws));
  });
}

/** `evenPositions` among the samples after burn-in. */
export function evenSubsample(posterior: Posterior, size: number): number[][] {
  const counts = posterior.chains.map((chain) => chain.samples);
  return evenPositions(counts, chainShares(posterior), size);
}
