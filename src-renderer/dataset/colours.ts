/** The colours of states, from the window's colour-blind safe palette. */
import { isSingleState } from '../../src-shared/data/alphabets';
import type { Alignment } from '../../src-shared/data/dataset';

/** Each group of states takes the palette's colour of that number. Amino acids are grouped by their chemistry. */
const GROUPS = {
  dna: ['C', 'G', 'A', 'T'],
  protein: ['FWY', 'GP', 'STNQ', 'DE', 'AVLIM', 'KRH', 'C'],
};

type Alphabet = Pick<Alignment, 'dataType' | 'states'>;

/** The number of a state's colour in the palette. */
export function colourOfState({ dataType, states }: Alphabet, state: string): number {
  return dataType === 'standard'
    ? states.indexOf(state) % 8
    : GROUPS[dataType].findIndex((group) => group.includes(state));
}

/** Undefined for a gap or an ambiguity. */
export function colourOfMask(alphabet: Alphabet, mask: number): number | undefined {
  return isSingleState(mask) ? colourOfState(alphabet, alphabet.states[Math.log2(mask)]) : undefined;
}
