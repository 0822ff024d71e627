/** The numbers of a linked tree's ports. An inner node has three and a tip has one; a branch joins two. */
export const portOf = (node: number, side = 0): number => 4 * node + side;
export const nodeOf = (port: number): number => port >> 2;
export const sideOf = (port: number): number => port & 3;
export const nextPort = (port: number): number => (sideOf(port) === 2 ? port - 2 : port + 1);
export const previousPort = (port: number): number => (sideOf(port) === 0 ? port + 2 : port - 1);

/** Given two ports of one node. */
export const thirdPort = (first: number, second: number): number =>
  portOf(nodeOf(first), 3 - sideOf(first) - sideOf(second));
