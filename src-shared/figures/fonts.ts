/**
 * The typefaces of figures, and the widths of text in them. Figures are also drawn where no font can be measured, so
 * each is a family whose members have the same widths on every system.
 */

export const FONTS = {
  sans: { label: 'Helvetica or Arial', family: 'Helvetica, Arial, "Liberation Sans", sans-serif' },
  serif: { label: 'Times', family: '"Times New Roman", Times, "Liberation Serif", serif' },
  mono: { label: 'Courier', family: '"Courier New", Courier, "Liberation Mono", monospace' },
};
export type Font = keyof typeof FONTS;

/** In thousandths of an em, for the characters from the space to the tilde. */
const SANS = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
  722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
  556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
  260, 334, 584,
];
const SERIF = [
  250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500, 500, 500, 500, 500,
  500, 500, 500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611, 556, 722, 722, 333, 389, 722, 611, 889,
  722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722, 722, 611, 333, 278, 333, 469, 500, 333, 444, 500, 444, 500,
  444, 333, 500, 500, 278, 278, 500, 278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480,
  200, 480, 541,
];
const SERIF_ITALIC = [
  250, 333, 420, 500, 500, 833, 778, 214, 333, 333, 500, 675, 250, 333, 250, 278, 500, 500, 500, 500, 500, 500, 500,
  500, 500, 500, 333, 333, 675, 675, 675, 500, 920, 611, 611, 667, 722, 611, 611, 722, 722, 333, 444, 667, 556, 833,
  667, 722, 611, 722, 611, 500, 556, 722, 611, 833, 611, 556, 556, 389, 278, 389, 422, 500, 333, 500, 500, 444, 500,
  444, 278, 500, 500, 278, 278, 444, 278, 722, 500, 500, 500, 500, 389, 389, 278, 500, 444, 667, 444, 444, 389, 400,
  275, 400, 541,
];
const MONO = SANS.map(() => 600);
const WIDTHS = { sans: [SANS, SANS], serif: [SERIF, SERIF_ITALIC], mono: [MONO, MONO] };

const SPACE = 32;
const FIRST_SYMBOL = 0x2000;
/** Bold type is at most this much wider. */
export const BOLD = 1.15;

/** In ems. Beyond ASCII it is an estimate that errs on the wide side. */
export function textWidth(text: string, font: Font, italic = false): number {
  const widths = WIDTHS[font][Number(italic)];
  let thousandths = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    thousandths += widths[code - SPACE] ?? (code < FIRST_SYMBOL ? 780 : 1000);
  }
  return thousandths / 1000;
}

/**
 * On a system with no member of the family, this shrinks the stand-in until its digits are as wide as the family's,
 * so that labels keep to their places. It changes no member.
 */
export const sizeAdjustment = (font: Font): string => `ch-width ${textWidth('0', font)}`;

/** The text, cut short with an ellipsis if it is wider than `ems`. */
export function abridged(text: string, font: Font, ems: number): string {
  if (textWidth(text, font) <= ems) return text;
  let kept = '';
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, font) > ems) break;
    kept += character;
  }
  return `${kept}…`;
}
