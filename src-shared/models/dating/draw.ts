/** Draws dated trees from their prior, leaving calibrations and constraints aside. */
import { exp, log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { copyOf } from '../../numerics/small-arrays';
import { CLOCK_RATE, CLOCK_SPREAD, datedTree, type DatedTree } from '../../trees/dated-tree';
import type { Dating } from './dating';
import { meanLogRate } from './relaxed-clock';

const MASS_DRAWS = 20_000;

export function drawTipAges({ tips, uncertainTips }: Dating, random: Random): Float64Array {
  const ages = copyOf(tips.youngest);
  for (const tip of uncertainTips) ages[tip] += (tips.oldest[tip] - ages[tip]) * random.uniform();
  return ages;
}

function drawHyperparameters({ hyperparameters, prior, firstOfPrior }: Dating, random: Random): Float64Array {
  const hyper = Float64Array.from(
    hyperparameters,
    ({ distribution, fixed }) => distribution?.draw(random) ?? fixed ?? 0,
  );
  prior.drawDependent?.(hyper.subarray(firstOfPrior), random);
  return hyper;
}

/** At each merge, any two of the lineages that there are. */
function joinAtRandom(tips: Float64Array, merges: Float64Array, random: Random): Int32Array {
  const parent = new Int32Array(tips.length + merges.length).fill(-1);
  const waiting = [...tips.keys()].sort((a, b) => tips[b] - tips[a]);
  const lineages: number[] = [];
  merges.forEach((age, rank) => {
    while (tips[waiting[waiting.length - 1]] < age) lineages.push(...waiting.splice(-1));
    for (let side = 0; side < 2; side++)
      parent[lineages.splice(random.integer(lineages.length), 1)[0]] = tips.length + rank;
    lineages.push(tips.length + rank);
  });
  return parent;
}

function drawAges(dating: Dating, random: Random) {
  const hyper = drawHyperparameters(dating, random);
  const tips = drawTipAges(dating, random);
  return { hyper, tips, merges: dating.prior.drawMerges(tips.toSorted(), hyper.subarray(dating.firstOfPrior), random) };
}

/** Null if the lineages never all merge. */
export function drawDatedTree(dating: Dating, random: Random): DatedTree | null {
  const { hyper, tips, merges } = drawAges(dating, random);
  if (!merges) return null;
  const height = Float64Array.of(...tips, ...merges);
  const drawRate = () => exp(meanLogRate(hyper) + hyper[CLOCK_SPREAD] * random.normal());
  const rate = height.map(dating.isRelaxed ? drawRate : () => hyper[CLOCK_RATE]);
  return datedTree(joinAtRandom(tips, merges, random), height, rate, hyper);
}

/** The log of the prior's chance that there is a tree at all. It is estimated where it may be below 1. */
export function logRootedMass(dating: Dating, random: Random): number {
  if (!dating.prior.mayLackRoot) return 0;
  let rooted = 0;
  for (let draw = 0; draw < MASS_DRAWS; draw++) if (drawAges(dating, random).merges) rooted++;
  return log((rooted + 1) / (MASS_DRAWS + 1));
}
