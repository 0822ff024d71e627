/** Writing trees in Newick, the text inside every tree file that Coppice exports. */
import { rootOf, type Tree } from './tree';

/** Underscores stay bare, as MrBayes, BEAST and IQ-TREE write them. */
const BARE_NAME = /^[A-Za-z0-9_.]+$/;

/** A name as Newick and NEXUS readers take it back unchanged. */
export function quoteName(name: string): string {
  return BARE_NAME.test(name) ? name : `'${name.replaceAll("'", "''")}'`;
}

/** Distinct names of ASCII letters, digits, dots and underscores, for programs that cannot read quoted ones. */
export function plainNames(taxa: readonly string[]): string[] {
  const taken = new Set(taxa.filter((name) => BARE_NAME.test(name)));
  return taxa.map((name) => {
    if (BARE_NAME.test(name)) return name;
    const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
    const stem = unaccented.replace(/[^A-Za-z0-9_.]+/g, '_').replace(/^_+|_+$/g, '') || 'taxon';
    let plain = stem;
    for (let copy = 2; taken.has(plain); copy++) plain = `${stem}_${copy}`;
    taken.add(plain);
    return plain;
  });
}

/** Eight significant digits: enough that readers which test a clock tree for ultrametricity accept it. */
export function formatLength(length: number): string {
  return String(Number(length.toPrecision(8)));
}

/**
 * The Newick text of a tree, closed by a semicolon. `label` gives what stands between a node and its colon, ready
 * quoted. Children are written in the order of their numbers, and unknown lengths are left out.
 */
export function formatNewick(tree: Tree, label: (node: number) => string, format = formatLength): string {
  const root = rootOf(tree);
  const inside = new Array<string | undefined>(root + 1);
  const subtree = (node: number) => (node < tree.tipCount ? label(node) : `(${inside[node]})${label(node)}`);
  for (let node = 0; node < root; node++) {
    const length = tree.length[node];
    const text = Number.isNaN(length) ? subtree(node) : `${subtree(node)}:${format(length)}`;
    const parent = tree.parent[node];
    inside[parent] = inside[parent] === undefined ? text : `${inside[parent]},${text}`;
  }
  return `${subtree(root)};`;
}

/** A tree with its taxa's names and, if given, each internal node's support as its label. */
export function writeNewick(tree: Tree, taxa: readonly string[], support?: Float64Array): string {
  return formatNewick(tree, (node) => {
    if (node < tree.tipCount) return quoteName(taxa[node]);
    return support && !Number.isNaN(support[node]) ? String(Number(support[node].toFixed(4))) : '';
  });
}
