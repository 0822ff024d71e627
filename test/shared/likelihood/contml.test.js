import { expect, test } from 'vitest';
import { readFile } from '../../../src-shared/data/read-file';
import { fixedTreeLogLikelihood } from '../../../src-shared/likelihood/fixed-tree';
import { readTrees } from '../../support/texts';

const TABLE = `    5    4
Ash        0.12 0.55 0.80 0.31
Birch      0.18 0.47 0.71 0.36
Cedar      0.42 0.61 0.52 0.15
Elm        0.57 0.33 0.44 0.22
Fir        0.66 0.29 0.49 0.08
`;
const TREE = '((Ash:0.02,Birch:0.01):0.04,Cedar:0.03,(Elm:0.01,Fir:0.015):0.025);';

/** As printed by CONTML 3.697 for continuous characters, a user tree and its lengths (options C, U and L). */
const CONTML_FIGURE = 21.74696;

test('the Brownian likelihood is CONTML’s, with the normal density’s constant that CONTML leaves out', () => {
  const { dataset } = readFile(new TextEncoder().encode(TABLE), 'infile');
  const contrasts = (dataset.taxa.length - 1) * dataset.sites;
  const expected = CONTML_FIGURE - (contrasts * Math.log(2 * Math.PI)) / 2;
  expect(fixedTreeLogLikelihood(dataset, readTrees(TREE)[0].tree, 'BM{1}')).toBeCloseTo(expected, 4);
});
