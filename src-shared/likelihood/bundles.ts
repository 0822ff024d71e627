/** Which twins the native kernel computes together. `native/bundle.h` says why. */
import type { Segment } from './segments';

/** A bundle's logarithms are added up in single precision, so it takes no more twins once it has this many patterns. */
const FULL_PATTERNS = 4096;

/** The indices of each bundle's twins among the segments. */
export function bundlesOf(segments: Segment[]): number[][] {
  const bundles: number[][] = [];
  const open = new Map<string, { members: number[]; patterns: number }>();
  segments.forEach(({ isDrawn, part, spec, patternCount }, index) => {
    if (!isDrawn) return;
    const shape = `${part.stateCount} ${spec.categories}`;
    const bundle = open.get(shape) ?? { members: [], patterns: 0 };
    if (bundle.members.length === 0) bundles.push(bundle.members);
    bundle.members.push(index);
    bundle.patterns += patternCount;
    if (bundle.patterns < FULL_PATTERNS) open.set(shape, bundle);
    else open.delete(shape);
  });
  return bundles;
}
