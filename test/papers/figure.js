/** Draws an experiment's panels, with a title and a key, as one SVG file. */
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { FIGURE_FONT, Markup, markup, textWidth } from '../../src-shared/exports/markup';

const PANEL = { width: 330, height: 250 };
const HEADER = 56;
/** Okabe and Ito's colours, which stay distinct to colour-blind readers. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00'];
const KEY_FONT_SIZE = 12;

function panelSvg({ title, measure, points }, samplers) {
  const quartile = (index) => (point) => point[measure.key][index];
  const line = { x: 'peelings', y: quartile(1), stroke: 'sampler' };
  const svg = Plot.plot({
    ...PANEL,
    document: parseHTML('<html></html>').document,
    marginTop: 26,
    marginLeft: 56,
    marginBottom: 42,
    x: { type: 'log', label: 'Peeling recursions', labelAnchor: 'center', labelArrow: 'none', inset: 10, ticks: 5 },
    y: {
      type: measure.scale,
      label: measure.label,
      labelAnchor: 'center',
      labelArrow: 'none',
      grid: true,
      zero: measure.scale === 'linear',
      ticks: measure.scale === 'symlog' ? [-10, -3, 0, 3, 10, 30, 100, 300, 1000] : 5,
      tickFormat: '~g',
      inset: 6,
    },
    color: { domain: samplers, range: COLOURS },
    marks: [
      Plot.frame({ strokeOpacity: 0.3 }),
      Plot.text([title], { frameAnchor: 'top', dy: -18, fontSize: 12, fontWeight: 'bold' }),
      Plot.areaY(points, { x: 'peelings', y1: quartile(0), y2: quartile(2), fill: 'sampler', fillOpacity: 0.12 }),
      Plot.line(points, { ...line, strokeWidth: 1.8 }),
      Plot.dot(points, { ...line, fill: 'sampler', r: 2.5 }),
    ],
  });
  // Its style sheet is for a web page, and would rescale a nested element.
  svg.querySelector('style').remove();
  svg.removeAttribute('font-family');
  return new Markup(svg.outerHTML);
}

function key(samplers) {
  let x = 12;
  return samplers.map((name, index) => {
    const entry = markup`<path d="M${x} 41h18" stroke="${COLOURS[index]}" stroke-width="3"/><text x="${x + 23}" y="45">${name}</text>`;
    x += 34 + textWidth(name, KEY_FONT_SIZE);
    return entry;
  });
}

export function figureSvg({ title, across, panels }) {
  const samplers = [...new Set(panels[0].points.map((point) => point.sampler))];
  const [width, height] = [across * PANEL.width, HEADER + Math.ceil(panels.length / across) * PANEL.height];
  const placed = panels.map((panel, index) => {
    const [x, y] = [(index % across) * PANEL.width, HEADER + Math.floor(index / across) * PANEL.height];
    return markup`<g transform="translate(${x} ${y})">${panelSvg(panel, samplers)}</g>`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1a1a1a" font-family="${FIGURE_FONT}" font-size="${KEY_FONT_SIZE}" role="img">${[
    markup`<title>${title}</title><rect width="${width}" height="${height}" fill="#fff"/>`,
    markup`<text x="12" y="22" font-size="15" font-weight="bold">${title}</text>`,
    markup`<text x="${width - 20}" y="22" text-anchor="end" fill="#555">Medians and quartiles; lower is better</text>`,
    key(samplers),
    placed,
  ]}</svg>\n`.text;
}
