/** A scale bar, or the axis of a rectangular clock tree with the geological periods along it. */
import { tickStep } from 'd3-array';
import { scaleLinear, scaleUtc } from 'd3-scale';
import { formatTick } from '../../text/numbers';
import { textWidth } from '../fonts';
import { EPOCHS, PERIODS, type Stratum } from '../geological-time';
import { markup, type Markup } from '../markup';
import { segment } from '../projection';
import { INSET, MARGIN, POINTS_PER_MILLIMETRE } from '../tree-frame';
import { isTime, timeAt, UNIT_NAMES, type TreeUnits } from '../tree-units';
import type { TreeView } from '../tree-view';
import { INK, placed, type Layer, type Scene } from './scene';

/** In ems. */
const HEIGHTS = { bar: 2.2, axis: 2.4, caption: 1.3, strata: 1.35, above: 0.6 };
/** In points. A tree taller than a page has the axis's labels above it too. */
const TALLEST_WITH_ONE_AXIS = 750;
const YEAR_MILLISECONDS = 365.2425 * 86_400_000;
/** In years. A shorter axis is marked in months or days. */
const SHORTEST_IN_YEARS = 3;

export interface ScalePlan {
  isAxis: boolean;
  /** Rows of epochs and periods, from the top. */
  strata: Stratum[][];
  /** The room that it takes below the tree, and above it. */
  height: number;
  headroom: number;
}

/** `span` is the greatest height on show. */
export function planScale(view: TreeView, isClock: boolean, units: TreeUnits, span: number, rows: number): ScalePlan {
  if (!isClock || view.layout !== 'rectangular')
    return { isAxis: false, strata: [], height: HEIGHTS.bar * view.fontSize, headroom: 0 };
  const isCenozoic = timeAt(units, span) <= 1.2 * EPOCHS[EPOCHS.length - 1].start;
  const strata = units.unit === 'Ma' && view.periods ? [...(isCenozoic ? [EPOCHS] : []), PERIODS] : [];
  const ems = HEIGHTS.axis + strata.length * HEIGHTS.strata + (units.unit === 'none' ? 0 : HEIGHTS.caption);
  const treeHeight = view.height ? view.height * POINTS_PER_MILLIMETRE : rows * view.spacing * view.fontSize;
  const headroom = treeHeight > TALLEST_WITH_ONE_AXIS ? HEIGHTS.caption * view.fontSize : 0;
  return { isAxis: true, strata, height: ems * view.fontSize, headroom };
}

/** From a date or an age to its place across the page. */
function timeScale({ frame, units, cut, most }: Scene) {
  const places = [cut, most].map((depth) => frame.projection.at(frame.offset(depth), 0)[0]);
  return scaleLinear([timeAt(units, most - cut), timeAt(units, 0)], places).clamp(true);
}

const dateOf = (year: number) => new Date((year - 1970) * YEAR_MILLISECONDS);

function yearOf(date: Date): number {
  const year = date.getUTCFullYear();
  return year + (Number(date) - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0));
}

function ticksOf(scene: Scene): { x: number; text: string }[] {
  const scale = timeScale(scene);
  const [[first, last], [left, right]] = [scale.domain(), scale.range()];
  const count = (ems: number) => Math.max(2, Math.floor((right - left) / (ems * scene.view.fontSize)));
  if (scene.units.unit !== 'calendar' || last - first >= SHORTEST_IN_YEARS || first < 1000) {
    return scale.ticks(count(6)).map((time) => ({ x: scale(time), text: formatTick(time) }));
  }
  const dates = scaleUtc([dateOf(first), dateOf(last)], [0, 1]);
  const marks = dates.ticks(count(9));
  const format = dates.tickFormat(0, marks.every((date) => date.getUTCDate() === 1) ? '%b %Y' : '%-d %b %Y');
  return marks.map((date) => ({ x: scale(yearOf(date)), text: format(date) }));
}

/** The part of each stratum that the axis covers. */
function stretchesOf(scene: Scene, strata: Stratum[]) {
  const scale = timeScale(scene);
  const all = strata.map((stratum) => ({ ...stratum, left: scale(stratum.start), right: scale(stratum.end) }));
  return all.filter(({ left, right }) => right > left);
}

/** Behind a time tree: every other stratum shaded, or else a faint line from each tick. */
export function timeGrid(scene: Scene, { strata }: ScalePlan): Layer {
  const { top, bottom } = scene.frame;
  const foot = bottom + HEIGHTS.above * scene.view.fontSize;
  if (strata.length === 0) {
    const lines = isTime(scene.units.unit) ? ticksOf(scene).map(({ x }) => segment([x, top], [x, foot])) : [];
    const elements = lines.length > 0 ? [markup`<path d="${lines.join('')}"/>`] : [];
    return { attributes: markup`stroke="${INK}" stroke-opacity="0.12" stroke-width="0.5"`, elements };
  }
  const shaded = stretchesOf(scene, strata[0]).filter((_, at) => at % 2 === 1);
  return {
    attributes: markup`fill="${INK}" fill-opacity="0.05"`,
    elements: shaded.map(
      ({ left, right }) => markup`<rect x="${left}" y="${top}" width="${right - left}" height="${foot - top}"/>`,
    ),
  };
}

function strataRow(scene: Scene, strata: Stratum[], top: number): Markup[] {
  const { font, fontSize } = scene.view;
  const [height, size] = [HEIGHTS.strata * fontSize, 0.9 * fontSize];
  return stretchesOf(scene, strata).map(({ name, short, colour, left, right }) => {
    const text = [name, short].find((each) => (textWidth(each, font) + 0.3) * size <= right - left);
    const place = placed([(left + right) / 2, top + height / 2], 0, size, 'middle');
    return markup`<rect x="${left}" y="${top}" width="${right - left}" height="${height}" fill="${colour}" fill-opacity="0.6" stroke="${INK}" stroke-width="0.3"/>${
      text && markup`<text ${place} font-size="${size}">${text}</text>`
    }`;
  });
}

/** The squeezed part of an axis at height `y`: dashed, from the oldest time on show to a line across the whole tree. */
function squeezedPart(scene: Scene, y: number) {
  const { view, frame, units, least, cut, most } = scene;
  const [start, end] = [least, cut].map((depth) => frame.projection.at(frame.offset(depth), 0)[0]);
  const oldest = timeAt(units, most - least);
  const text = formatTick(Number(oldest.toPrecision(units.unit === 'calendar' ? 4 : 3)));
  const size = view.fontSize;
  const stroke = markup`stroke="${INK}" stroke-width="${Math.min(0.5, view.lineWidth)}"`;
  const dashed = segment([start, y], [end, y]) + segment([end, y], [end, frame.top]);
  const from = Math.max(MARGIN / 2, start - (textWidth(text, view.font) * size) / 2);
  return {
    taken: from + (textWidth(text, view.font) + 0.5) * size,
    elements: [
      markup`<path class="squeezed" d="${dashed}" ${stroke} stroke-dasharray="2 2"/>`,
      markup`<path d="${segment([start, y], [start, y + 0.4 * size])}" ${stroke}/>`,
      markup`<text ${placed([from, y + 1.1 * size], 0, size)}>${text}</text>`,
    ],
  };
}

function axis(scene: Scene, { strata, headroom }: ScalePlan): Markup[] {
  const { view, frame, units, width } = scene;
  const size = view.fontSize;
  const rowTop = (row: number) => frame.bottom + (HEIGHTS.above + row * HEIGHTS.strata) * size;
  const y = rowTop(strata.length);
  const [left, right] = timeScale(scene).range();
  const ticks = ticksOf(scene);
  const line = segment([left, y], [right, y]) + ticks.map(({ x }) => segment([x, y], [x, y + 0.4 * size])).join('');
  // Above the tree, the titles of its columns stand beyond the names.
  const end = headroom > 0 && frame.columns.length > 0 ? frame.projection.at(frame.namesEnd, 0)[0] : width;
  const squeezed = scene.cut > scene.least ? squeezedPart(scene, y) : { taken: 0, elements: [] };
  let { taken } = squeezed;
  const labels = ticks.flatMap(({ x, text }) => {
    const half = (textWidth(text, view.font) * size) / 2;
    if (x - half < taken || x + half > end) return [];
    taken = x + half + size / 2;
    const levels = [y + 1.1 * size, ...(headroom > 0 ? [frame.top - 0.6 * headroom] : [])];
    return levels.map((level) => markup`<text ${placed([x, level], 0, size, 'middle')}>${text}</text>`);
  });
  const caption = UNIT_NAMES[units.unit].axis;
  const captionWidth = textWidth(caption, view.font);
  const captionSize = Math.min(size, (width - 2 * MARGIN) / captionWidth);
  const middle = Math.max((left + right) / 2, MARGIN + (captionWidth * captionSize) / 2);
  return [
    ...strata.flatMap((row, at) => strataRow(scene, row, rowTop(at))),
    markup`<path d="${line}" stroke="${INK}" stroke-width="${Math.min(0.75, view.lineWidth)}" stroke-linecap="square"/>`,
    ...labels,
    ...squeezed.elements,
    ...(caption
      ? [
          markup`<text ${placed([middle, y + 2.45 * size], 0, size, 'middle')} font-size="${captionSize}">${caption}</text>`,
        ]
      : []),
  ];
}

function bar({ view, shape, units, width, most }: Scene): Markup[] {
  const length = tickStep(0, Math.min(most, width / shape.pointsPerDepth), 6);
  const [left, y] = [MARGIN + INSET, shape.bottom + 1.3 * view.fontSize];
  const right = left + length * shape.pointsPerDepth;
  const teeth = [left, right].map((x) => segment([x, y - view.fontSize / 4], [x, y + view.fontSize / 4]));
  const unit = UNIT_NAMES[units.unit].length;
  const text = `${formatTick(length)} ${length === 1 ? unit.replace(/s\b/, '') : unit}`.trim();
  const size = Math.min(view.fontSize, (width - right - MARGIN) / (textWidth(text, view.font) + 0.5));
  return [
    markup`<path d="${segment([left, y], [right, y])}${teeth}" stroke="${INK}" stroke-width="${view.lineWidth}"/>`,
    markup`<text ${placed([right + size / 2, y], 0, size)} font-size="${size}">${text}</text>`,
  ];
}

export function scale(scene: Scene, plan: ScalePlan): Layer {
  return {
    attributes: markup`class="scale" font-size="${scene.view.fontSize}" fill="${INK}"`,
    elements: plan.isAxis ? axis(scene, plan) : bar(scene),
  };
}
