import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { BOLD, textWidth } from '../../../src-shared/figures/fonts';
import { tipsUnder } from '../../../src-shared/figures/layout';
import { boxFrom, Obstacles, overlap, reachOf } from '../../../src-shared/figures/obstacles';
import { moved } from '../../../src-shared/figures/projection';
import { rootedAs, Taxa } from '../../../src-shared/figures/tree-arrangement';
import { branchLine, drawTree, figureSvg, withoutTextBelow } from '../../../src-shared/figures/tree-figure';
import { speciesWords } from '../../../src-shared/figures/tree-names';
import { unitsOf } from '../../../src-shared/figures/tree-units';
import { LAYOUTS, treeViewSchema } from '../../../src-shared/figures/tree-view';
import { Random } from '../../../src-shared/numerics/random';
import { withoutAnnotations } from '../../../src-shared/trees/annotated-tree';
import { nestedTree, randomTree, tipsBelow } from '../../support/samples';

const LETTERS = [...'abcdef'];

function draw(tree, taxa, settings, converged = true) {
  const view = treeViewSchema.parse(settings);
  const figure = drawTree({ tree, taxa, view, units: unitsOf(tree, 'dna', view), converged });
  const text = figureSvg(figure, 'Tree').text;
  const page = new DOMParser().parseFromString(text, 'image/svg+xml');
  const all = (selector) => [...page.querySelectorAll(selector)];
  return { figure, text, all, texts: (layer) => all(`.${layer} text`).map((each) => each.textContent) };
}

/** The box of an SVG text's capitals and digits, from its attributes alone. */
function boxOf(element, font) {
  const attribute = (name) => element.getAttribute(name) ?? element.parentNode.getAttribute(name);
  const size = Number(attribute('font-size'));
  const isItalic = (node) => node.tagName === 'tspan' || attribute('font-style') === 'italic';
  const ems = [...element.childNodes].reduce((sum, node) => sum + textWidth(node.textContent, font, isItalic(node)), 0);
  const width = ems * size * (attribute('font-weight') ? BOLD : 1);
  const [x = 0, y = 0, degrees = 0] =
    attribute('transform')
      ?.match(/-?[\d.]+/g)
      .map(Number) ?? [];
  const heading = (degrees * Math.PI) / 180;
  const back = { middle: width / 2, end: width }[attribute('text-anchor')] ?? 0;
  const start = moved([x, y], heading, Number(attribute('x')) - back, Number(attribute('y')) - 0.36 * size);
  return boxFrom(start, heading, width, 0.72 * size);
}

test('text too small for a screen is all that a screen leaves out', () => {
  const tree = withoutAnnotations(randomTree(LETTERS.length, new Random(1)), false);
  tree.support.fill(0.9, LETTERS.length, -1);
  const { parts } = draw(tree, LETTERS, { fontSize: 8, numberSize: 4 }).figure;
  const kept = parts.map((part) => withoutTextBelow(5, part));
  const changed = [...parts.keys()].filter((index) => kept[index] !== parts[index]);
  expect(changed.map((index) => kept[index])).toEqual([expect.stringMatching(/^<g [^>]*class="support"[^>]*><\/g>$/)]);
});

test('obstacles are found just as by trying every one', () => {
  const random = new Random(1);
  const place = () => [200 * random.uniform() - 50, 200 * random.uniform() - 50];
  const box = () => boxFrom(place(), 7 * random.uniform(), 80 * random.uniform(), 6 * random.uniform());
  const [boxes, obstacles] = [Array.from({ length: 20 }, box), new Obstacles(9)];
  boxes.forEach((each) => obstacles.add(each));
  const trials = Array.from({ length: 500 }, box);
  expect(trials.map((each) => obstacles.touches(each))).toEqual(trials.map((a) => boxes.some((b) => overlap(a, b))));
  const bar = boxFrom([0, 0], Math.PI / 4, 14, 1);
  expect([[4, 5], [8, 1]].map((start) => overlap(bar, boxFrom(start, 0, 2, 1)))).toEqual([true, false]); // prettier-ignore
});

test.each(LAYOUTS)('no text of a %s figure overlaps another or leaves the page, and no support is lost', (layout) => {
  const settings = fc.record({
    width: fc.constantFrom(40, 85, 170),
    height: fc.constantFrom(null, 90),
    font: fc.constantFrom('sans', 'serif', 'mono'),
    fontSize: fc.constantFrom(6, 12),
    spacing: fc.constantFrom(0.5, 1.4),
    alignNames: fc.boolean(),
    showNames: fc.boolean(),
    values: fc.constantFrom('none', 'lengths'),
  });
  const property = fc.property(fc.integer({ min: 3, max: 50 }), fc.nat(), settings, (tipCount, seed, given) => {
    const random = new Random(seed);
    const plain = randomTree(tipCount, random);
    const length = plain.length.map((each) => each * random.exponential() ** 3);
    const support = length.map((_, node) => (node < tipCount || node === length.length - 1 ? NaN : random.uniform()));
    const tree = { ...withoutAnnotations({ ...plain, length }, true), support };
    const taxa = Array.from({ length: tipCount }, (_, tip) => `Genus ${'w'.repeat(2 + random.integer(20))} ${tip}`);
    const clade = () => tipsUnder(tree, random.integer(length.length)).map((tip) => taxa[tip]);
    const trait = (column) => ({
      name: `A trait ${column}`,
      column,
      values: taxa.map((name) => [name, name.slice(4, 9)]),
    });
    const mark = () => ({ taxa: clade(), name: 'Clade'.repeat(1 + random.integer(3)), mark: 'bar', colour: '#000000' });
    const extras = seed % 2 ? { clades: [mark(), mark(), mark()], traits: [trait('colours'), trait('text')] } : {};
    const { figure, all } = draw(tree, taxa, { ...given, ...extras, layout, italics: 'species' }, seed % 3 > 0);

    const texts = all('text').map((each) => ({ text: each.textContent, box: boxOf(each, given.font) }));
    const overlapping = texts.flatMap((a, at) =>
      texts
        .slice(0, at)
        .filter((b) => overlap(a.box, b.box))
        .map((b) => [a.text, b.text]),
    );
    expect(overlapping).toEqual([]);
    const isOutside = ({ box }) =>
      Math.abs(box.x - figure.width / 2) + reachOf(box, 1, 0) > figure.width / 2 ||
      Math.abs(box.y - figure.height / 2) + reachOf(box, 0, 1) > figure.height / 2;
    expect(texts.filter(isOutside)).toEqual([]);
    expect(all('.support text, .support circle')).toHaveLength(tipCount - 2);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

describe('a figure', () => {
  const plain = withoutAnnotations(nestedTree([0, 1, [2, [3, [4, 5]]]], (tips) => (tips[0] === 5 ? 9 : 1)), false); // prettier-ignore
  const tree = {
    ...plain,
    support: Float64Array.from(tipsBelow(plain), ({ length }) => [0.6, 0.9, 0.996][length - 2]),
  };

  test.each(LAYOUTS)('is as wide and high as stated, with %s branches to the scale of its bar', (layout) => {
    const { figure, text, texts, all } = draw(tree, LETTERS, { layout, width: 85, height: 120 });
    expect(text).toContain('width="85mm" height="120mm"');
    const [from, to] = branchLine(figure, 5);
    const [left, , right] = all('.scale path')[0]
      .getAttribute('d')
      .match(/[\d.]+/g)
      .map(Number);
    expect(texts('scale')).toEqual(['2 substitutions per site']);
    expect(Math.hypot(to[0] - from[0], to[1] - from[1]) / (right - left)).toBeCloseTo(9 / 2, 2);
  });

  test('shows support from its threshold up, and never rounds it up to 100', () => {
    expect(draw(tree, LETTERS, { support: 'percent', supportFrom: 0.9 }).texts('support')).toEqual(['90', '99.6']);
    expect(draw(tree, LETTERS, { support: 'dots', supportFrom: 0.95 }).texts('legend')).toEqual(['Support', '≥ 0.95']);
  });

  test('marks a clade in a run that lacks some of its taxa, but never a group that is no clade', () => {
    const mark = (name, taxa) => ({ name, taxa: [...taxa], mark: 'box', colour: '#123456' });
    const { texts, figure } = draw(tree, LETTERS, { clades: [mark('Kept', 'efz'), mark('Broken', 'df')] });
    expect(texts('clades')).toEqual(['Kept']);
    expect(figure.notes).toEqual([expect.stringContaining('“Broken”')]);
  });

  test('counts the values of a trait that has too many to list', () => {
    const taxa = Array.from({ length: 70 }, (_, tip) => `t${tip}`);
    const traits = [{ name: 'Strain', column: 'colours', values: taxa.map((taxon) => [taxon, `of ${taxon}`]) }];
    const { texts } = draw(withoutAnnotations(randomTree(70, new Random(1)), false), taxa, { traits });
    expect(texts('legend')).toEqual(['Strain', '70 values, each in its own colour']);
  });

  test('keeps names, traits and clades as text', () => {
    const evil = '<image href="x"/>&';
    const traits = ['colours', 'text'].map((column) => ({ name: evil, column, values: [['a', evil]] }));
    const clades = [{ taxa: ['b'], name: evil, mark: 'bar', colour: '#000000' }];
    const { all } = draw(tree, LETTERS, { traits, clades, labels: [['c', evil]], italics: 'species' });
    expect(all('image')).toEqual([]);
    expect(all('text').filter((each) => each.textContent === evil)).toHaveLength(7);
  });

  test.each([true, false])('is at first rooted at the midpoint, unless it has a root (lengths: %s)', (hasLengths) => {
    const given = hasLengths ? tree : { ...tree, length: tree.length.map(() => NaN) };
    const rooted = rootedAs(given, new Taxa(LETTERS), 'automatic');
    const basal = tipsBelow(rooted).filter((_, node) => rooted.parent[node] === rooted.parent.length - 1);
    expect(basal).toContainEqual(hasLengths ? [5] : [3, 4, 5]);
    const onOutgroup = rootedAs(given, new Taxa(LETTERS), ['c']);
    expect(rootedAs(onOutgroup, new Taxa(LETTERS), 'automatic')).toBe(onOutgroup);
  });
});

describe('a dated figure', () => {
  /** The tips are 1, 5 and 3 old, and the nodes 20 and 40, times `scale`. */
  function dated(timeScale, scale = 1) {
    const height = Float64Array.of(1, 5, 3, 20, 40).map((age) => age * scale);
    const parent = Int32Array.of(3, 3, 4, 4, -1);
    const length = height.map((age, node) => (height[parent[node]] ?? age) - age);
    const dating = { ...timeScale, height, rate: Float64Array.of(0.001, 0.002, 0.004, 0.002, NaN), rateHpd: null };
    const heightHpd = [null, null, null, [10 * scale, 30 * scale], [30 * scale, 50 * scale]];
    return { ...withoutAnnotations({ tipCount: 3, parent, length }, true), heightHpd, dating };
  }
  const tickAt = (all, label) =>
    Number(
      all('.scale text')
        .find((each) => each.textContent === label)
        .getAttribute('x'),
    );

  test('has its nodes and intervals under their years, and a legend of its rates', () => {
    const { figure, all, texts } = draw(dated({ unit: 'years', dateOfPresent: 2020 }), LETTERS.slice(0, 3), {
      values: 'ages',
    });
    expect(branchLine(figure, 3)[1][0]).toBeCloseTo(tickAt(all, '2000'), 1);
    expect(branchLine(figure, 1)[1][0]).toBeCloseTo(tickAt(all, '2015'), 1);
    const [young, , old] = all('.intervals path')[0]
      .getAttribute('d')
      .match(/[\d.]+/g)
      .map(Number);
    expect([young, old]).toEqual(['2010', '1990'].map((year) => expect.closeTo(tickAt(all, year), 1)));
    expect(texts('values')).toEqual(['2000.0', '1980.0']);
    expect(texts('legend')).toEqual(['Rate', '0.001', '0.004', 'per site per year']);
    expect(new Set(all('.branches path').map((path) => path.getAttribute('stroke'))).size).toBe(3);
  });

  test('squeezes what is older than its axis, and keeps the rest to scale', () => {
    const from = (squeezeBefore) =>
      draw(dated({ unit: 'years', dateOfPresent: 2020 }), LETTERS.slice(0, 3), { squeezeBefore });
    const { figure, all, texts } = from(1995);
    const x = (node) => branchLine(figure, node)[1][0];
    expect([x(3), x(1)]).toEqual(
      [tickAt(all, '2000'), (tickAt(all, '2014') + tickAt(all, '2016')) / 2].map((at) => expect.closeTo(at, 1)),
    );
    const [start, , end] = all('.squeezed')[0]
      .getAttribute('d')
      .match(/[\d.]+/g)
      .map(Number);
    expect(end).toBeCloseTo(x(3) - (x(1) - x(3)) / 3, 1);
    // The root is of 1980, and its interval reaches 1970.
    expect((x(4) - start) / (end - start)).toBeCloseTo(10 / 25, 2);
    expect(texts('scale').filter((text) => text < '1995')).toEqual(['1970']);
    for (const useless of [1960, 1972, 2020, 2030]) expect(from(useless).text).toBe(from(null).text);
  });

  test('counts in months over a short time, and in geological periods over a long one', () => {
    const scale = (tree) => draw(tree, LETTERS.slice(0, 3), {}).texts('scale');
    expect(scale(dated({ unit: 'years', dateOfPresent: 2020.9 }, 0.02))).toContain('Apr 2020');
    expect(scale(dated({ unit: 'Ma', dateOfPresent: null }, 4))).toEqual(
      expect.arrayContaining(['Jurassic', 'Cretaceous', 'Paleogene', '100', 'Millions of years ago']),
    );
  });
});

test.each([
  'AF337128 *Lampropeltis alterna*',
  '*Lycodon* sp. nov RMB5948',
  '*Lycodon* cf. *aulicus* 205000',
  '*Homo_sapiens_neanderthalensis*',
  '*E. coli* strain k12',
  '*Gorilla*',
  'JF827672.*Dinodon.rufozonatum*',
  'A/chicken/Japan/1924',
  'A/Goose/duck/1924',
  'taxon01',
])('the italics of a name are %s', (marked) => {
  const words = speciesWords(marked.replaceAll('*', ''));
  expect(words.map(({ text, italic }) => (italic ? `*${text}*` : text)).join('')).toBe(marked);
});
