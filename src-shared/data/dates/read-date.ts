/** Dates as people write them, read as ranges of decimal years. A year or a month alone is the whole of it. */
import { InputError } from '../../errors';
import { quote } from '../../text/wording';

export const DATE_FORMATS = {
  guess: 'Guess',
  ymd: 'Year first, or decimal year',
  dmy: 'Day, month, year',
  mdy: 'Month, day, year',
  decimal: 'Numbers that rise with time',
  'two-digit': 'Years of two digits',
  age: 'Ages before present',
};
export type DateFormat = keyof typeof DATE_FORMATS;
export type KnownFormat = Exclude<DateFormat, 'guess'>;

/** The ends are equal for an exact date. Ages are negated, so that later is always larger. */
export type DateRange = [earliest: number, latest: number];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const NUMBER = /^-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const BEFORE_PRESENT = /\s*y?BP$/i;
const UNKNOWN = '(?:x+|\\?+|00)';
const YEAR_FIRST = new RegExp(
  `^(?<year>\\d{4})(?:[-/._](?:${UNKNOWN}|(?<month>\\d\\d?|[a-z]{3,9}))(?:[-/._](?:${UNKNOWN}|(?<day>\\d\\d?)))?)?$`,
  'i',
);
const COMPACT = /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/;
const MONTH_BEFORE_YEAR =
  /^(?:(?<day>\d\d?)[-/._ ]?(?=[a-z]))?(?<month>\d\d?(?=[-/_])|[a-z]{3,9})[-/._ ]?(?<year>\d{4})$/i;
const YEAR_LAST = /^(\d\d?)[-/._](\d\d?)[-/._](\d{4})$/;

/** Other numbers could as well be ages, or days. */
const isPlausibleYear = (year: number) => year >= 1000 && year < 2200;

function decimalYear(year: number, month: number, day: number): number {
  const start = Date.UTC(year, 0, 1);
  return year + (Date.UTC(year, month - 1, day) - start) / (Date.UTC(year + 1, 0, 1) - start);
}

/** A day is taken at its noon. */
function calendarRange({ year: yearText, month: monthText, day: dayText }: Partial<Record<string, string>>) {
  const year = Number(yearText);
  if (!isPlausibleYear(year)) return null;
  if (monthText === undefined) return [year, year + 1] satisfies DateRange;
  const month = Number(monthText) || MONTHS.indexOf(monthText.slice(0, 3).toLowerCase()) + 1;
  if (month < 1 || month > 12) return null;
  const end = decimalYear(year, month + 1, 1);
  if (dayText === undefined) return [decimalYear(year, month, 1), end] satisfies DateRange;
  const day = Number(dayText);
  const noon = (decimalYear(year, month, day) + decimalYear(year, month, day + 1)) / 2;
  return day >= 1 && noon < end ? ([noon, noon] satisfies DateRange) : null;
}

function readCalendar(text: string, format: KnownFormat): DateRange | null {
  if (/^\d{4}\.\d+$/.test(text)) return isPlausibleYear(Number(text)) ? [Number(text), Number(text)] : null;
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year && format === 'dmy') return calendarRange({ year, month: second, day: first });
  if (year && format === 'mdy') return calendarRange({ year, month: first, day: second });
  const parts = (YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? MONTH_BEFORE_YEAR.exec(text))?.groups;
  return parts ? calendarRange(parts) : null;
}

/** Two digits from this on are of the 1900s. */
const FIRST_OF_LAST_CENTURY = 40;

function readOne(text: string, format: KnownFormat): DateRange | null {
  if (format === 'two-digit') {
    const year = Number(text) + (Number(text) < FIRST_OF_LAST_CENTURY ? 2000 : 1900);
    return /^\d\d$/.test(text) ? [year, year + 1] : null;
  }
  if (format !== 'age' && format !== 'decimal') return readCalendar(text, format);
  const number = format === 'age' ? text.replace(BEFORE_PRESENT, '') : text;
  const time = format === 'age' ? -Number(number) : Number(number);
  return NUMBER.test(number) && Number.isFinite(time) ? [time, time] : null;
}

const endsOf = (text: string) => text.split('..').map((end) => end.trim());

/** One date, or a range `A..B`. Null if it is neither in that format. */
export function readDate(text: string, format: KnownFormat): DateRange | null {
  const ends = endsOf(text).map((end) => readOne(end, format));
  if (ends.length > 2 || !ends.every((end) => end !== null)) return null;
  return [Math.min(...ends.flat()), Math.max(...ends.flat())];
}

/** Whether some format that can be guessed reads it. */
export const looksLikeDate = (text: string): boolean =>
  readDate(text, BEFORE_PRESENT.test(text) ? 'age' : 'dmy') !== null || readDate(text, 'mdy') !== null;

/** Where the texts could mean two things, the error asks which. */
export function guessFormat(texts: string[]): KnownFormat {
  if (texts.some((text) => BEFORE_PRESENT.test(text))) return 'age';
  const ends = texts.flatMap(endsOf);
  const number = ends.find((end) => NUMBER.test(end) && !looksLikeDate(end));
  if (number !== undefined) {
    throw new InputError(
      `Is the date ${quote(number)} an age before present, a time that rises towards the present, or a year of two ` +
        'digits? Set the date format to age, decimal or two-digit.',
    );
  }
  const yearLast = ends.filter((end) => YEAR_LAST.test(end));
  if (yearLast.length === 0) return 'ymd';
  const [asDayFirst, asMonthFirst] = (['dmy', 'mdy'] as const).map(
    (format) => yearLast.filter((end) => readDate(end, format)).length,
  );
  if (asDayFirst !== asMonthFirst) return asDayFirst > asMonthFirst ? 'dmy' : 'mdy';
  throw new InputError(
    `In ${quote(yearLast[0])}, does the day or the month come first? The dates allow either. Set the date format to ` +
      'dmy or mdy.',
  );
}
