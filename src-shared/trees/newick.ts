/** Writing trees in Newick, the text inside every tree file that Coppice exports. */
import { rootOf, type Tree } from './tree';

const PLAIN_NAME = /^[A-Za-z0-9_.]+$/;

/** A name as NEXUS readers take it back unchanged. */
export function quoteName(name: string): string {
  return PLAIN_NAME.test(name) ? name : `'${name.replaceAll("'", "''")}'`;
}

/**
 * A name as Newick readers take it back unchanged. No more is quoted than must be, since ape keeps the quotes as part
 * of the name; underscores stay bare, as MrBayes, BEAST and IQ-TREE write them.
 */
function newickName(name: string): string {
  return /[\s()[\]{}'":;,=\\]/.test(name) ? quoteName(name) : name;
}

/** Distinct names of ASCII letters, digits, dots and underscores, for programs that cannot read quoted ones. */
export function plainNames(taxa: readonly string[]): string[] {
  const taken = new Set(taxa.filter((name) => PLAIN_NAME.test(name)));
  return taxa.map((name) => {
    if (PLAIN_NAME.test(name)) return name;
    const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
    const stem = unaccented.replace(/[^A-Za-z0-9_.]+/g, '_').replace(/^_+|_+$/g, '') || 'taxon';
    let plain = stem;
    for (let copy = 2; taken.has(plain); copy++) plain = `${stem}_${copy}`;
    taken.add(plain);
    return plain;
  });
}

/** Nine decimals, so that readers which test a clock tree for level tips accept it; tiny lengths keep six digits. */
export function formatLength(length: number): string {
  if (!(length >= 1e-4 && length < 1e6)) return String(Number(length.toPrecision(length < 1 ? 6 : 15)));
  // Whole numbers turn into text several times faster than fractions do, and a tree file is mostly lengths.
  let fraction = Math.round(length * 1e9);
  const whole = Math.floor(fraction / 1e9);
  fraction = (fraction - whole * 1e9 + 1e9) | 0;
  if (fraction === 1e9) return `${whole}`;
  while (fraction % 10 === 0) fraction = (fraction / 10) | 0;
  return `${whole}.${`${fraction}`.slice(1)}`;
}

/**
 * The Newick text of a tree, closed by a semicolon. `label` gives what stands between a node and its colon, ready
 * quoted. `order` lists the nodes with children before parents, and siblings as they are to be written; without it
 * they go by their numbers. Unknown lengths are left out.
 */
export function formatNewick(tree: Tree, label: (node: number) => string, order?: ArrayLike<number>): string {
  const root = rootOf(tree);
  const inside = new Array<string | undefined>(root + 1);
  const subtree = (node: number) => (node < tree.tipCount ? label(node) : `(${inside[node]})${label(node)}`);
  for (let place = 0; place < root; place++) {
    const node = order ? order[place] : place;
    const length = tree.length[node];
    const text = Number.isNaN(length) ? subtree(node) : `${subtree(node)}:${formatLength(length)}`;
    const parent = tree.parent[node];
    inside[parent] = inside[parent] === undefined ? text : `${inside[parent]},${text}`;
  }
  return `${subtree(root)};`;
}

export function formatSupport(support: number): string {
  return String(Number(support.toFixed(4)));
}

/** A tree with its taxa's names and, if given, each internal node's support as its label. */
export function writeNewick(
  tree: Tree,
  taxa: readonly string[],
  support?: Float64Array,
  order?: ArrayLike<number>,
): string {
  const label = (node: number) => {
    if (node < tree.tipCount) return newickName(taxa[node]);
    return support && !Number.isNaN(support[node]) ? formatSupport(support[node]) : '';
  };
  return formatNewick(tree, label, order);
}
