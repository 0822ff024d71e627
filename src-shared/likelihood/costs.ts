/** What each operation of a likelihood counts as work, in rough nanoseconds. */
export interface Costs {
  peel: number;
  /** Of one buffer alone, which is mostly a tip. */
  peelOne: number;
  /** Of each inner node in a whole tree, its tips included. */
  pruneStep: number;
  /** What that costs more where the last whole tree lacked the node's clade. */
  newStep: number;
  node: number;
  loadBranch: number;
  branch: number;
  differentiate: number;
}

/** The usual proportions, given the cost of a pruning step. */
export function costsLikePeel(peel: number): Costs {
  return {
    peel,
    peelOne: 0.7 * peel,
    pruneStep: 1.7 * peel,
    newStep: 0,
    node: 1.2 * peel,
    loadBranch: 1.7 * peel,
    branch: 0.5 * peel,
    differentiate: 0.7 * peel,
  };
}

export function totalCosts(parts: Costs[]): Costs {
  const total = costsLikePeel(0);
  for (const part of parts) {
    total.peel += part.peel;
    total.peelOne += part.peelOne;
    total.pruneStep += part.pruneStep;
    total.newStep += part.newStep;
    total.node += part.node;
    total.loadBranch += part.loadBranch;
    total.branch += part.branch;
    total.differentiate += part.differentiate;
  }
  return total;
}

/** The costs of parts of the data, added up for each partition. */
export function costsByPartition<Part extends { partition: number }>(
  parts: Part[],
  partitionCount: number,
  costsOf: (part: Part) => Costs,
): Costs[] {
  const lists = Array.from({ length: partitionCount }, (): Costs[] => []);
  for (const part of parts) lists[part.partition].push(costsOf(part));
  return lists.map(totalCosts);
}
