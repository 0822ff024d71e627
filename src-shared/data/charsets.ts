/** Sets of sites in NEXUS syntax: `1-300\3 412 500-.` counts from 1, `\3` takes every third, and `.` is the last. */
import { InputError } from '../errors';

const RANGE = /^(\d+|\.)(?:-(\d+|\.)(?:[\\/](\d+))?)?$/;

/** The sites of `text`, counted from 0, sorted, each once. Empty text is the empty set. */
export function parseSiteSet(text: string, siteCount: number): number[] {
  const chosen = new Uint8Array(siteCount);
  const terms = text
    .replace(/\s+/g, ' ')
    .replace(/ ?[-–—] ?/g, '-')
    .replace(/ ?([\\/]) ?/g, '$1')
    .split(/[ ,;]+/);
  for (const term of terms.filter(Boolean)) {
    const { first, last, step } = parseRange(term.toLowerCase() === 'all' ? '1-.' : term, siteCount);
    for (let site = first - 1; site < last; site += step) chosen[site] = 1;
  }
  const sites: number[] = [];
  for (let site = 0; site < siteCount; site++) if (chosen[site]) sites.push(site);
  return sites;
}

function parseRange(term: string, siteCount: number) {
  const parts = RANGE.exec(term);
  if (!parts) throw new InputError(`“${term}” is not a site or a range. Write sites like 1-300\\3 412 500-.`);
  const [, from, to = from, every = '1'] = parts;
  const [first, last] = [from, to].map((end) => (end === '.' ? siteCount : Number(end)));
  const step = Number(every);
  if (first < 1 || Math.max(first, last) > siteCount) {
    throw new InputError(`“${term}” lies outside the data. Use sites from 1 to ${siteCount}.`);
  }
  if (last < first) throw new InputError(`The range “${term}” runs backwards. Put the lower site first.`);
  if (step < 1) throw new InputError(`The range “${term}” has a step of 0. Use 1 or more.`);
  return { first, last, step };
}

/** The inverse of `parseSiteSet`, with ranges wherever three or more sites are evenly spaced. */
export function formatSiteSet(sites: readonly number[]): string {
  const terms: string[] = [];
  for (let start = 0; start < sites.length;) {
    const step = sites[start + 1] - sites[start];
    let end = start;
    while (end + 1 < sites.length && sites[end + 1] - sites[end] === step) end++;
    if (step !== 1 && end - start < 2) end = start;
    const range = end === start ? '' : `-${sites[end] + 1}${step === 1 ? '' : `\\${step}`}`;
    terms.push(`${sites[start] + 1}${range}`);
    start = end + 1;
  }
  return terms.join(' ');
}
