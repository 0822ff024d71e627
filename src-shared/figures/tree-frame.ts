/**
 * How a figure's width is shared out. Along each row come the tree, the names, the columns of traits and the names of
 * clades. Type that would overlap, or leave the tree too little room, is made smaller. Everything is in points.
 */
import { max, sum } from 'd3-array';
import { textWidth } from './fonts';
import type { Layout } from './layout';
import { circular, rectangular, type Projection } from './projection';
import type { Name } from './tree-names';
import type { TraitScale } from './tree-traits';
import type { NamedClade, Trait, TreeView } from './tree-view';

export const POINTS_PER_MILLIMETRE = 72 / 25.4;
export const MARGIN = 4;
/** Before a rectangular tree's root, for its labels and the first label of an axis. */
export const INSET = 8;
/** In ems: the least height of a row of text, and the space before a name or a column. */
const LEADING = 1.12;
export const GAP = 0.4;
/** The most that each may take of a row. */
const SHARES = { clades: 0.3, strips: 0.3, text: 0.62 };
/** The width of what is squeezed, as a share of the rest. */
export const SQUEEZED = 0.15;
/** Of a circle's radius. */
const HUB = 0.04;

export interface FrameRequest {
  view: TreeView;
  layout: Layout;
  names: Map<number, Name>;
  columns: { trait: Trait; scale: TraitScale }[];
  /** Inner clades first. */
  clades: (NamedClade & { node: number })[];
  /** The depths to be shown. An interval of the root's height may reach behind it, to a negative depth. */
  least: number;
  most: number;
  /** The depth from which a rectangular tree has its full scale. What lies before it, from `least`, is squeezed. */
  cut: number;
  /** The depth after which each leaf's name may stand: its furthest tip's, or the end of its interval. */
  nameDepths: Float64Array;
  /** Whether another figure of these taxa must have the same scale. */
  sharesScale: boolean;
  /** The room taken above and below the tree, and by a dot on each tip. */
  head: number;
  foot: number;
  tipRadius: number;
}

interface Stretch {
  start: number;
  end: number;
}

export interface PlacedClade extends Stretch {
  clade: NamedClade & { node: number };
  /** Whether its name runs along its bar, across the rows. */
  isAlongBar: boolean;
}

export interface Frame {
  projection: Projection;
  /** Of the area that the rows take. */
  top: number;
  bottom: number;
  /** Where the names are. */
  rowHeight: number;
  nameSize: number;
  cladeSize: number;
  pointsPerDepth: number;
  offset(depth: number): number;
  /** The offset of the deepest tip, and that at which the names end. */
  treeEnd: number;
  namesEnd: number;
  /** With the size of the title above each. */
  columns: (FrameRequest['columns'][number] & Stretch & { titleSize: number })[];
  clades: PlacedClade[];
}

/** Puts each clade's mark just beyond all that it would touch. Offsets are from where the first can start. */
function stackClades({ clades, layout, view }: FrameRequest, size: number, rowHeight: number): PlacedClade[] {
  const stacked: (PlacedClade & { from: number; to: number })[] = [];
  for (const clade of clades) {
    const [top, bottom] = [layout.top[clade.node] * rowHeight, layout.bottom[clade.node] * rowHeight];
    const length = size * textWidth(clade.name, view.font, clade.italic);
    const isAlongBar = length > 2 * size && length + size <= bottom - top;
    const spill = Math.max(0, (LEADING * size - (bottom - top)) / 2);
    const [from, to] = [top - spill, bottom + spill];
    const touched = stacked.filter((other) => other.from < to - 1e-6 && from < other.to - 1e-6);
    const start = max(touched, ({ end }) => end) ?? 0;
    // A straight name leaves a curved bar at its ends.
    const curve = view.layout === 'rectangular' ? 0 : (length * length * Math.PI) / (4 * rowHeight * layout.rows);
    stacked.push({
      clade,
      isAlongBar,
      from,
      to,
      start,
      end: start + 1.4 * size + (isAlongBar ? size + curve : length),
    });
  }
  return stacked;
}

function fitClades(request: FrameRequest, room: number, rowHeight: number) {
  for (let size = request.view.fontSize; ; size *= 0.93) {
    const placed = stackClades(request, size, rowHeight);
    const width = max(placed, ({ end }) => end) ?? 0;
    if (width <= SHARES.clades * room) return { size, placed, width };
  }
}

/**
 * Shares out a row of length `room`. Rows are `rowHeightAt` a given offset, which is the same everywhere or in
 * proportion to the offset.
 */
function shareRow(request: FrameRequest, room: number, rowHeightAt: (offset: number) => number) {
  const { view, names, columns, tipRadius } = request;
  const clades = fitClades(request, room, rowHeightAt((1 - SHARES.clades) * room));
  const strips = columns.filter(({ trait }) => trait.column === 'colours').length;
  const stripWidth = Math.min(1.3 * view.fontSize, (SHARES.strips * room) / strips);
  const textEms = columns.map(({ trait, scale }) =>
    trait.column === 'text' ? 2.5 * GAP + (max(scale.values, (value) => textWidth(value, view.font)) ?? 0) : 0,
  );
  const nameEms = 2 * GAP + (max(names.values(), ({ width }) => width) ?? 0);
  const ems = nameEms + sum(textEms);
  const rest = room - clades.width - strips * stripWidth - tipRadius;
  const narrowing = rowHeightAt(1) - rowHeightAt(0);
  const nameSize = Math.min(view.fontSize, (SHARES.text * rest) / ems, rowHeightAt(rest) / (LEADING + narrowing * ems));

  const treeEnd = rest - ems * nameSize;
  const namesEnd = treeEnd + tipRadius + nameEms * nameSize;
  let end = namesEnd;
  const placedColumns = columns.map((column, at) => {
    const start = end;
    end += column.trait.column === 'text' ? textEms[at] * nameSize : stripWidth;
    return { ...column, start, end, titleSize: Math.min(view.fontSize, (end - start) / LEADING) };
  });
  return {
    ...{ nameSize, treeEnd, namesEnd, columns: placedColumns, cladeSize: clades.size },
    clades: clades.placed.map((each) => ({ ...each, start: end + each.start, end: end + each.end })),
  };
}

/** In ems. A longer title of a column is cut short. */
export const LONGEST_TITLE = 12;

function rectangularFrame(request: FrameRequest): Frame {
  const { view, layout, names, cut, most, head, foot, tipRadius } = request;
  const least = Math.max(request.least, cut - SQUEEZED * (most - cut));
  const squeeze = (depth: number) =>
    depth < cut && cut > request.least ? cut - ((cut - depth) * (cut - least)) / (cut - request.least) : depth;
  const titleEms = max(request.columns, ({ trait }) => textWidth(trait.name, view.font) + GAP) ?? 0;
  const top = head + Math.min(LONGEST_TITLE + GAP, titleEms) * view.fontSize;
  const rowHeight = view.height
    ? Math.max(view.height * POINTS_PER_MILLIMETRE - top - foot, 8 * view.fontSize) / layout.rows
    : view.fontSize * view.spacing;
  const shares = shareRow(request, view.width * POINTS_PER_MILLIMETRE - 2 * MARGIN - INSET, () => rowHeight);

  // The longest name need not be on the deepest tip, which leaves the tree more room.
  const roomFor = ([node, { width }]: [number, Name]) =>
    (shares.namesEnd - tipRadius - (width + 2 * GAP) * shares.nameSize) / (squeeze(request.nameDepths[node]) - least);
  const pointsPerDepth =
    view.alignNames || request.sharesScale
      ? shares.treeEnd / (most - least)
      : [...names].reduce((scale, entry) => Math.min(scale, roomFor(entry)), shares.namesEnd / (most - least));
  const offset = (depth: number) => (squeeze(depth) - least) * pointsPerDepth;
  const projection = rectangular([MARGIN + INSET, top], rowHeight);
  const bottom = top + layout.rows * rowHeight;
  return { ...shares, projection, top, bottom, rowHeight, pointsPerDepth, offset, treeEnd: offset(most) };
}

function circularFrame(request: FrameRequest): Frame {
  const { view, layout, least, most, head, foot } = request;
  const width = view.width * POINTS_PER_MILLIMETRE;
  const height = view.height
    ? Math.max(view.height * POINTS_PER_MILLIMETRE - head - foot, 8 * view.fontSize)
    : Infinity;
  const radius = Math.min(width - 2 * MARGIN, height) / 2;
  // One row is left empty where a rooted tree's circle closes.
  const turn = (2 * Math.PI) / (layout.rows + Number(view.layout === 'circular'));
  // The corners of a few wide names come closer than the arc between them.
  const shares = shareRow(request, radius, (offset) => offset * Math.min(turn, 1));
  const hub = HUB * shares.treeEnd;
  const pointsPerDepth = (shares.treeEnd - hub) / (most - least);
  return {
    ...shares,
    projection: circular([width / 2, head + radius], turn),
    top: head,
    bottom: head + 2 * radius,
    rowHeight: shares.treeEnd * turn,
    pointsPerDepth,
    offset: (depth) => hub + (depth - least) * pointsPerDepth,
  };
}

export function frameOf(request: FrameRequest): Frame {
  return request.view.layout === 'rectangular' ? rectangularFrame(request) : circularFrame(request);
}
