import { renumberTips } from '../../src-shared/trees/read';
import { readTrees } from './texts';

/** A summary's majority-rule tree, with its tips in the order of the taxa. */
export function consensusTree({ consensus, taxa }) {
  const [read] = readTrees(consensus.newick);
  return renumberTips(read.tree, read.taxa, taxa);
}
