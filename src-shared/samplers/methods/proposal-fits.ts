/** Fits all that warm-up learns. An unrooted tree's hops are fitted on a core of their own. */
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { learn, type Learned, type Training } from '../learned/approximation';
import { learnHops } from '../learned/hop-table/learn-hops';
import type { HopTable } from '../learned/hop-table/table';
import type { Call } from './method';

/** `held` are samples from peaks that chains cannot leave. They may be among the others. */
export function fitHops(blocks: SampleBlock[], held: SampleBlock[], call: Call): Promise<HopTable> {
  const isHeld = new Set(held);
  return call(learnHops, { blocks: blocks.filter((block) => !isHeld.has(block)), held });
}

export async function fitProposals(
  { rooted }: Analysis,
  training: Training & { mostEdges: number },
  held: SampleBlock[],
  call: Call,
): Promise<Learned> {
  if (rooted) return call(learn, training);
  const [learned, hops] = await Promise.all([call(learn, training), fitHops(training.blocks, held, call)]);
  return { ...learned, hops };
}
