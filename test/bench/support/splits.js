/** Split frequencies of tree samples, and the two measures of how far apart two sets of them are. */
import { mean } from 'd3-array';

/** By the number that `index`, a CladeIndex, gives each split. A tree is its `parent` array. */
export function splitFrequencies(index, trees) {
  const counts = new Map();
  for (const parents of trees) {
    const clades = index.identify(parents).subarray(index.tipCount, parents.length);
    // Both children of a two-way root have the same split.
    for (const split of new Set(clades.map((clade) => index.splitOf[clade]))) {
      if (split > index.allTips) counts.set(split, (counts.get(split) ?? 0) + 1);
    }
  }
  return Object.fromEntries([...counts].map(([split, count]) => [split, count / trees.length]));
}

function differences(first, second, least) {
  return Object.keys({ ...first, ...second })
    .map((split) => [first[split] ?? 0, second[split] ?? 0])
    .filter((pair) => Math.max(...pair) >= least)
    .map(([a, b]) => Math.abs(a - b));
}

/** Over the splits that reach 5% on either side. */
export function rootMeanSquareError(found, expected) {
  return Math.sqrt(mean(differences(found, expected, 0.05), (difference) => difference ** 2));
}

/** MrBayes's average standard deviation of split frequencies, over the splits that reach 10% in either run. */
export function averageDeviation(first, second) {
  return mean(differences(first, second, 0.1)) / Math.SQRT2;
}
