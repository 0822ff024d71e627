/** How a summary tree is chosen, arranged and drawn. The screen and every export of a tree take the same view. */
import { z } from 'zod';
import { TREE_KINDS } from '../summary/tree-kinds';

/** From Okabe and Ito's palette, which stays distinct under colour blindness and legible on light and dark. */
export const CLADE_COLOURS = {
  blue: '#2b8ac6',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#c2679c',
  orange: '#c58500',
} as const;

export const LAYOUTS = ['rectangular', 'circular', 'unrooted'] as const;
export const UNITS = ['substitutions', 'changes', 'calendar', 'years', 'ka', 'Ma', 'none'] as const;
export type Unit = (typeof UNITS)[number];

/** The least and the most of each measure: of the page in millimetres, and of type and lines in points. */
export const RANGES = {
  width: [40, 2000],
  height: [40, 5000],
  fontSize: [3, 36],
  numberSize: [3, 36],
  lineWidth: [0.1, 8],
  spacing: [0.1, 5],
  supportFrom: [0, 1],
} as const;

const within = ([least, most]: readonly [number, number]) => z.number().min(least).max(most);
const colour = z.string().regex(/^#[0-9a-f]{6}$/i);
/** A clade is known by its taxa's names, so that a choice survives rerooting, another summary and another run. */
const taxa = z.array(z.string()).min(1);
/** A list of taxa is an outgroup. */
const root = z.union([z.enum(['automatic', 'original', 'midpoint']), taxa]).default('automatic');

const namedClade = z.object({
  taxa,
  name: z.string(),
  mark: z.enum(['bar', 'box']),
  colour,
  italic: z.boolean().default(false),
});
export type NamedClade = z.infer<typeof namedClade>;

const trait = z.object({
  name: z.string(),
  /** Pairs of a taxon, as its table spells it, and its value. */
  values: z.array(z.tuple([z.string(), z.string()])),
  column: z.enum(['colours', 'text', 'none']),
  /** Pairs of a value and the colour that the user chose for it. */
  colours: z.array(z.tuple([z.string(), colour])).default([]),
});
export type Trait = z.infer<typeof trait>;

export const treeViewSchema = z.object({
  kind: z.enum(TREE_KINDS).default('majority'),
  /** Of unrooted trees. Clock trees have their own, so that an outgroup never overrules a root that was inferred. */
  root,
  clockRoot: root,
  ladderise: z.enum(['none', 'up', 'down']).default('down'),
  rotated: z.array(taxa).default([]),
  collapsed: z.array(taxa).default([]),
  layout: z.enum(LAYOUTS).default('rectangular'),
  /** Whether branches are drawn to scale. */
  branchLengths: z.boolean().default(true),

  width: within(RANGES.width).default(170),
  /** Null for as much as the rows need, each being `spacing` times the size of the type. */
  height: within(RANGES.height).nullable().default(null),
  spacing: within(RANGES.spacing).default(1.4),
  font: z.enum(['sans', 'serif', 'mono']).default('sans'),
  fontSize: within(RANGES.fontSize).default(8),
  numberSize: within(RANGES.numberSize).default(6.5),
  lineWidth: within(RANGES.lineWidth).default(0.75),

  showNames: z.boolean().default(true),
  alignNames: z.boolean().default(false),
  italics: z.enum(['none', 'species', 'all']).default('none'),
  /** Whether underscores are shown as spaces. */
  spaces: z.boolean().default(false),
  /** Pairs of a taxon and what the figure calls it. */
  labels: z.array(z.tuple([z.string(), z.string()])).default([]),

  support: z.enum(['numbers', 'percent', 'dots', 'none']).default('numbers'),
  supportFrom: within(RANGES.supportFrom).default(0),
  /** Another number to write at each node. */
  values: z.enum(['none', 'lengths', 'ages']).default('none'),
  intervals: z.boolean().default(true),
  overlay: z.boolean().default(false),

  scale: z.boolean().default(true),
  /** Of another program's trees. A run of Coppice's own knows its unit. */
  unit: z.enum(UNITS).default('none'),
  /** Its date if the unit is calendar years, and otherwise its age. A run with dated tips knows this too. */
  youngestTip: z.number().default(0),
  /** The date or age before which a time axis is squeezed, so that a deep root leaves room for the rest. */
  squeezeBefore: z.number().nullable().default(null),
  periods: z.boolean().default(true),
  rates: z.boolean().default(true),

  /** Later entries paint over earlier ones. */
  colours: z.array(z.object({ taxa, colour })).default([]),
  clades: z.array(namedClade).default([]),
  traits: z.array(trait).default([]),
  /** The name of the trait that colours the tips. */
  tipTrait: z.string().nullable().default(null),
});
export type TreeView = z.infer<typeof treeViewSchema>;

/** A small tree is spread out, and a large one drawn as tightly as its names allow. */
export function defaultTreeView(taxonCount = 24): TreeView {
  const [fontSize, numberSize] = taxonCount > 50 ? [7, 6] : taxonCount > 25 ? [8, 6.5] : [9, 7.5];
  const spacing = Math.max(1.4, Math.min(2.8, Math.round(2800 / (fontSize * taxonCount)) / 10));
  return treeViewSchema.parse({ fontSize, numberSize, spacing });
}
