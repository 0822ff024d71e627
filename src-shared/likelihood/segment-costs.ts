/** What segments take in time and memory. */
import type { ModelSpec } from '../models/substitution/model-string';
import { log, square } from '../numerics/elementary';
import { sum } from '../numerics/special';
import type { Costs } from './costs';
import { emptyTips, type Segment } from './segments';

/** Of the native kernel with AVX2, by which all count their work. */
const VECTOR_BYTES = 32;

function blocksOf({ patternCount, precision }: Segment): number {
  return Math.ceil((patternCount * (precision === 'single' ? 4 : 8)) / VECTOR_BYTES);
}

const rowsPerBlock = ({ isDrawn, spec }: Segment) => (isDrawn ? 1 : spec.categories);

/** Of one category, or of a tip. */
function planeBytes(segment: Segment): number {
  return (segment.part.stateCount + 1) * blocksOf(segment) * VECTOR_BYTES + 64;
}

function bufferBytes(segments: Segment[]): number {
  return sum(segments.map((segment) => planeBytes(segment) * rowsPerBlock(segment)));
}

/** The memory of one buffer, and of everything else in either kernel. */
export function kernelBytes(segments: Segment[], tipCount: number): { buffer: number; rest: number } {
  const buffer = bufferBytes(segments);
  const tips = sum(segments.map((segment) => (tipCount + 2) * (planeBytes(segment) + 8 * segment.patternCount)));
  const matrices = sum(segments.map(({ part, spec }) => 8e3 + 24 * spec.categories * square(part.stateCount + 4)));
  const ofWholeTree = 2500 * tipCount * segments.reduce((most, { spec }) => Math.max(most, spec.categories), 0);
  return { buffer, rest: 3 * buffer + tips + matrices + ofWholeTree };
}

function isSymmetric({ model, frequencies }: ModelSpec): boolean {
  return !model.matrix && !model.rateClasses?.some(Boolean) && (frequencies === 'own' || frequencies === 'equal');
}

/** From 0, where a tree's buffers fit in a processor's cache, to 1, where each has to come from main memory. */
export function distanceFromCache(segments: Segment[], tipCount: number): number {
  const doublings = log(1 + (tipCount * bufferBytes(segments)) / 2.5e6) / Math.LN2;
  return Math.min(1, doublings / 6);
}

/** What an operation costs before it comes to any segment. */
export const CALL_COSTS: Costs = {
  peel: 170,
  peelOne: 120,
  pruneStep: 60,
  newStep: 0,
  node: 120,
  loadBranch: 120,
  branch: 120,
  differentiate: 130,
};

/**
 * Fitted to the native kernel; the `operations` benchmark compares them with the clock.
 * Both kernels count alike, so that they divide a run's effort in the same way.
 */
export function segmentCosts(segment: Segment, tipCount: number, distance: number): Costs {
  return (segment.isDrawn ? drawnCosts : summedCosts)(segment, tipCount, distance);
}

/** Twins are computed in bundles, so a small one costs little more than its patterns do. */
function drawnCosts(segment: Segment, tipCount: number, distance: number): Costs {
  const states = segment.part.stateCount;
  const blocks = blocksOf(segment);
  const vectors = blocks * (states + 1);
  const terms = isSymmetric(segment.spec) ? 1 : states - 1;
  const products = terms > 1 ? blocks * states * terms : 0;
  const missing = emptyTips(segment, tipCount).length / tipCount;
  const present = 1 - missing / 2;
  const decays = 5 * terms;
  const fetching = present * distance * vectors;
  return {
    peel: present * (decays + 1.3 * vectors + 0.36 * products) + 2.3 * fetching,
    peelOne: (1 - missing) * (decays + vectors + 0.36 * products),
    pruneStep: 0,
    newStep: 0,
    node: 10 + 2 * blocks + vectors + fetching,
    loadBranch: present * (10 + 1.5 * vectors + 0.36 * products) + fetching,
    branch: present * (decays + blocks * (2.7 + 0.6 * terms)),
    differentiate: present * (decays + blocks * (4.2 + 1.4 * terms)),
  };
}

function summedCosts(segment: Segment, tipCount: number, distance: number): Costs {
  const {
    part: { stateCount: states },
    spec,
  } = segment;
  const symmetric = isSymmetric(spec);
  const blocks = blocksOf(segment);
  const rows = blocks * spec.categories;
  const vectors = rows * (states + 1);
  const products = symmetric ? 0 : rows * square(states);
  const terms = spec.categories * (symmetric ? 1 : states - 1);
  const missing = emptyTips(segment, tipCount).length / tipCount;
  const present = 1 - missing / 2;

  const transitions = 25 + (symmetric ? 0 : spec.categories * (4 + 0.065 * states * square(states)));
  const peel = present * (transitions + 1.3 * vectors + 0.18 * products);
  const looksUp = !symmetric && (states === 4 || states === 20);
  const peelOne = (1 - missing) * (transitions + 0.7 * vectors + (looksUp ? 0 : 0.18 * products));
  const tabulatesCherries = looksUp && states === 4 && blocks > 24;
  const findsRepeats = states === 4 && spec.categories === 4;
  // The more taxa, the smaller the share of patterns that differ within the average subtree.
  const ofClasses = 150 + 8 * blocks * Math.min(3.5, 10 / Math.sqrt(tipCount));
  const fetching = present * distance * (vectors + 60);
  return {
    peel: peel + 2.3 * fetching,
    peelOne,
    pruneStep: findsRepeats ? ofClasses : (peel + peelOne) * (tabulatesCherries ? 0.8 : 1),
    newStep: findsRepeats ? 3 * segment.patternCount : 0,
    node: 30 + 3 * blocks + 1.5 * vectors + fetching,
    loadBranch: present * (25 + (symmetric ? 2.2 : 1.5) * vectors + 0.36 * products) + fetching,
    branch: present * (20 + 1.3 * terms + blocks * (2.7 + 0.52 * terms)),
    differentiate: present * (25 + 2 * terms + blocks * (4.2 + 0.75 * terms)),
  };
}
