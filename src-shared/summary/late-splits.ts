/**
 * A peak may be found late, and visited freely ever after. The log-posterior then shows no drift, but the samples from
 * before all lack the peak, and would lower its support for long.
 */
import { range } from 'd3-array';
import { mean } from '../numerics/moments';
import type { CladeIndex } from '../trees/clade-index';
import type { ChainRecord } from './chain-record';

/** Each chain is read in this many batches, of at least so many samples. At most half of them are dropped. */
const [BATCHES, SHORTEST_BATCH] = [20, 10];
/** A late split is in no batch of any chain, for at least so many batches in all. */
const FEWEST_WITHOUT = 6;
/**
 * Once all chains have it, it is in this share of each one's batches, and both it and its absence have this probability.
 * Chains that never come back from a new peak do not show what the old one is worth.
 */
const [LEAST_VISITED, LEAST_PROBABILITY] = [0.9, 0.05];

/** Gives, by group, a bit for each batch that has it. Adds the samples that have it to `counts`. */
function readVisits(record: ChainRecord, groupOf: ArrayLike<number>, size: number, counts: Int32Array): Int32Array {
  const visits = new Int32Array(groupOf.length);
  for (let sample = 0; sample < BATCHES * size; sample++) {
    const clades = record.cladesOf(sample);
    const bit = 1 << Math.floor(sample / size);
    for (let node = 0; node < clades.length; node++) {
      visits[groupOf[clades[node]]] |= bit;
      counts[groupOf[clades[node]]]++;
    }
  }
  return visits;
}

/** The batch by which all chains had found a group, if that is late; else 0. `visits` are by chain. */
function arrivalOf(visits: number[], samplesWithIt: number, size: number): number {
  const byChain = visits.map((bits) => range(BATCHES).map((batch) => (bits >> batch) & 1));
  const firsts = byChain.map((batches) => batches.indexOf(1));
  const arrival = Math.max(...firsts);
  if (Math.min(...firsts) * visits.length < FEWEST_WITHOUT || arrival > BATCHES / 2) return 0;
  const isRegular = byChain.every((batches) => mean(batches.slice(arrival)) >= LEAST_VISITED);
  const probability = samplesWithIt / (visits.length * (BATCHES - arrival) * size);
  return isRegular && Math.min(probability, 1 - probability) >= LEAST_PROBABILITY ? arrival : 0;
}

/** How many leading samples of each chain to drop, since they came before some split or clade was found. */
export function samplesBeforeLateSplits(records: ChainRecord[], index: CladeIndex, rooted: boolean): number {
  const size = Math.floor(Math.min(...records.map(({ length }) => length)) / BATCHES);
  if (size < SHORTEST_BATCH) return 0;
  const groupOf = rooted ? range(index.size) : index.splitOf.subarray(0, index.size);
  const counts = new Int32Array(index.size);
  const chains = records.map((record) => readVisits(record, groupOf, size, counts));
  let latest = 0;
  counts.forEach((count, group) => {
    if (count < (LEAST_PROBABILITY * records.length * size * BATCHES) / 2) return;
    const visits = chains.map((ofChain) => ofChain[group]);
    if (visits.every((bits) => (bits & 1) === 0)) latest = Math.max(latest, arrivalOf(visits, count, size));
  });
  return latest * size;
}
