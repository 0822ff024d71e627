/** What a run is expected to need in memory, so that one that would not fit is refused before it starts. */
import type { Analysis, Machine } from '../contracts/analysis';
import { InputError } from '../errors';
import { likelihoodBytes } from '../likelihood/create';
import type { Model } from '../models/model';
import { sum } from '../numerics/special';
import { subtreeSlotCount } from './forest/subtrees';
import { FOREST_METHODS } from './refusals';

const PROCESS_BYTES = 90e6;
/** A WebAssembly memory has 32-bit addresses. */
const KERNEL_LIMIT = 4.2e9;
/** A row of a genealogy, and a particle's weights and indices. */
const ROW_BYTES = 72;
const PARTICLE_BYTES = 100;

const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(1)} GB`;

/** Of the genealogy of one forest SMC run, with the copies that sending or growing it makes. */
function genealogyBytes({ settings, taxa, partitions, data }: Analysis): number {
  const rowsPerRank = settings.proposal === 'rdoup' ? 2 : 1;
  // Only `smc` drops the dead, and they die quickly only where data make weights uneven.
  const informative = data.length > 0 && sum(partitions.map((partition) => partition.sites)) >= 50;
  const pruned = settings.method === 'smc' && informative && settings.resampleBelow > 0;
  const ranks = pruned ? Math.min(3, taxa.length - 1) : taxa.length - 1;
  return settings.particles * (PARTICLE_BYTES + 3 * ranks * rowsPerRank * ROW_BYTES);
}

/** Throws an `InputError` if the run would not fit. */
export function expectedMemory(analysis: Analysis, model: Model, machine: Machine): number {
  const { settings, data } = analysis;
  const { method, particles } = settings;
  const tips = analysis.taxa.length;
  const { slot, rest } = likelihoodBytes(data, model, tips);
  const grows = FOREST_METHODS.includes(method);
  const slots =
    (grows ? 0 : 2 * tips) +
    (method === 'mcmc' ? 0 : subtreeSlotCount(tips, slot)) +
    (settings.extension === 'nj' ? tips : 0);
  const kernel = rest + slot * (slots + 32);
  if (kernel > KERNEL_LIMIT) {
    throw new InputError(
      `The partial likelihoods would take ${gigabytes(kernel)} in each worker, and the limit is ${gigabytes(KERNEL_LIMIT)}. ` +
        'Exclude some taxa or sites, or use fewer rate categories.',
    );
  }
  const perChain = grows && method !== 'smc' ? genealogyBytes(analysis) : 0;
  const perWorker =
    PROCESS_BYTES +
    kernel +
    perChain +
    32 * tips * tips +
    2 * sum(data.map((part) => ('masks' in part ? part.masks : part.values).byteLength));
  const shared =
    method === 'smc' ? genealogyBytes(analysis) : method === 'annealed' ? 4 * particles * (24 * tips + 600) : 0;
  const total = PROCESS_BYTES + shared + machine.workers * perWorker;
  if (total > machine.memoryBytes) {
    const mend =
      shared + perChain > perWorker / 2 ? 'Use fewer particles' : 'Use fewer workers, or exclude some taxa or sites';
    throw new InputError(
      `This run would need about ${gigabytes(total)} of memory, and the computer has ${gigabytes(machine.memoryBytes)} to give. ${mend}.`,
    );
  }
  return total;
}
