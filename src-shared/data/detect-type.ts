/** Tells DNA, protein and morphology apart by the characters that the rows use. */
import type { Alignment } from './dataset';
import type { RawRow } from './raw-matrix';

/** How often each ASCII character occurs, among every `stride`-th. */
export class Census {
  readonly counts = new Float64Array(128);

  constructor(rows: readonly RawRow[], stride = 1) {
    const counts = this.counts;
    let at = 0;
    for (const { pieces } of rows) {
      for (const { text } of pieces) {
        for (; at < text.length; at += stride) {
          const code = text.charCodeAt(at);
          if (code < 128) counts[code]++;
        }
        at -= text.length;
      }
    }
  }

  /** The occurrences of the characters that `pattern` matches. */
  of(pattern: RegExp): number {
    return this.counts.reduce(
      (sum, count, code) => (count && pattern.test(String.fromCharCode(code)) ? sum + count : sum),
      0,
    );
  }

  get characters(): string[] {
    return [...this.counts.keys()].filter((code) => this.counts[code]).map((code) => String.fromCharCode(code));
  }
}

/** Proteins have about a quarter of these letters, so rows this rich in them are DNA, whatever else has slipped in. */
const LEAST_BASE_SHARE = 0.75;

export function looksLikeDna(census: Census): boolean {
  return census.of(/[EFIJLOPQZ]/i) === 0 || census.of(/[ACGTUN]/i) >= LEAST_BASE_SHARE * census.of(/[A-WYZ]/i);
}

export function detectDataType(census: Census): Alignment['dataType'] {
  if (census.of(/\d/) > census.of(/[A-Z]/i)) return 'standard';
  return looksLikeDna(census) ? 'dna' : 'protein';
}
