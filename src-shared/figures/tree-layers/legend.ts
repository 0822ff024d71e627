/** The legend under a figure: a line or more for each thing that colours or dots stand for. */
import { abridged, BOLD, textWidth } from '../fonts';
import { markup, type Markup } from '../markup';
import type { Point } from '../projection';
import { INSET, MARGIN, POINTS_PER_MILLIMETRE } from '../tree-frame';
import type { Gradient, TraitScale } from '../tree-traits';
import type { TreeView } from '../tree-view';
import { INK, placed, type Layer } from './scene';

/** In ems. */
const LINE = 1.5;
const SPACE = 1.1;
const RAMP = { width: 9, steps: 36 };

/** More colours cannot be told apart, and their list would crowd the tree off the page. */
const MOST_SWATCHES = 60;

interface Entry {
  text: string;
  /** Its width in ems, if that is not 1. */
  ems?: number;
  mark?: (centre: Point, size: number) => Markup;
}

export interface Key {
  title: string;
  entries: Entry[];
}

const swatch =
  (colour: string) =>
  ([x, y]: Point, size: number) =>
    markup`<rect x="${x - 0.42 * size}" y="${y - 0.42 * size}" width="${0.84 * size}" height="${0.84 * size}" fill="${colour}"/>`;

function formatBound(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-6) return value.toExponential(1).replace('e-', 'e−');
  return String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(size < 1 ? 2 : 3))).replace('-', '−');
}

export function gradientKey(title: string, { range, colourAt }: Gradient): Key {
  // Each step runs on under the next, so that no seams show.
  const ramp = ([x, y]: Point, size: number) =>
    markup`${Array.from({ length: RAMP.steps }, (_, step) => {
      const [left, right] = [x + (step / RAMP.steps - 0.5) * RAMP.width * size, x + 0.5 * RAMP.width * size];
      const colour = colourAt(step / (RAMP.steps - 1));
      return markup`<rect x="${left}" y="${y - 0.42 * size}" width="${right - left}" height="${0.84 * size}" fill="${colour}"/>`;
    })}`;
  return {
    title,
    entries: [{ text: formatBound(range[0]) }, { text: formatBound(range[1]), ems: RAMP.width, mark: ramp }],
  };
}

export function traitKey(title: string, { key, colour }: TraitScale): Key {
  if (!Array.isArray(key)) return gradientKey(title, key);
  if (key.length > MOST_SWATCHES) return { title, entries: [{ text: `${key.length} values, each in its own colour` }] };
  return { title, entries: key.map((text) => ({ text, mark: swatch(colour(text)) })) };
}

export function legend(keys: Key[], view: TreeView, top: number): Layer & { height: number } {
  const [left, right] = [MARGIN + INSET, view.width * POINTS_PER_MILLIMETRE - MARGIN];
  const size = Math.min(view.fontSize, (right - left) / 24);
  const room = (right - left) / size;
  const elements: Markup[] = [];
  let y = top - (LINE / 2) * size;
  const write = (text: string, ems: number, bold = false) =>
    markup`<text ${placed([left + ems * size, y], 0, size)}${bold && markup` font-weight="bold"`}>${text}</text>`;
  const titles = keys.map(({ title }) => abridged(title, view.font, (0.4 * room) / BOLD));
  const indent = Math.max(...titles.map((title) => BOLD * textWidth(title, view.font))) + 0.6;
  keys.forEach(({ entries }, at) => {
    y += LINE * size;
    elements.push(write(titles[at], 0, true));
    let used = indent;
    for (const { text, mark, ems = mark ? 1 : 0 } of entries) {
      const markWidth = mark ? ems + 0.3 : 0;
      const shown = abridged(text, view.font, room - indent - markWidth);
      const width = markWidth + textWidth(shown, view.font);
      if (used + width > room && used > indent) [used, y] = [indent, y + LINE * size];
      elements.push(markup`${mark?.([left + (used + ems / 2) * size, y], size)}${write(shown, used + markWidth)}`);
      used += width + (mark ? SPACE : 0.3);
    }
  });
  const height = y + (LINE / 2) * size - top;
  return { attributes: markup`class="legend" font-size="${size}" fill="${INK}"`, elements, height };
}
