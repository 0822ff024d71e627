/** The periods, and the Cenozoic's epochs, of the International Chronostratigraphic Chart (2024), with its colours. */

export interface Stratum {
  name: string;
  short: string;
  /** In millions of years ago. */
  start: number;
  end: number;
  colour: string;
}

type Entry = [name: string, short: string, start: number, colour: string];

/** From the youngest, each ending where the one before it starts. */
const inSequence = (entries: Entry[]): Stratum[] =>
  entries.map(([name, short, start, colour], at) => ({ name, short, start, end: entries[at - 1]?.[2] ?? 0, colour }));

export const PERIODS = inSequence([
  ['Quaternary', 'Q', 2.58, '#f9f97f'],
  ['Neogene', 'N', 23.04, '#ffe619'],
  ['Paleogene', 'Pg', 66, '#fd9a52'],
  ['Cretaceous', 'K', 143.1, '#7fc64e'],
  ['Jurassic', 'J', 201.4, '#34b2c9'],
  ['Triassic', 'Tr', 251.902, '#812b92'],
  ['Permian', 'P', 298.9, '#f04028'],
  ['Carboniferous', 'C', 358.86, '#67a599'],
  ['Devonian', 'D', 419.62, '#cb8c37'],
  ['Silurian', 'S', 443.1, '#b3e1b6'],
  ['Ordovician', 'O', 486.85, '#009270'],
  ['Cambrian', 'Cm', 538.8, '#7fa056'],
  ['Ediacaran', 'Ed', 635, '#fed96a'],
  ['Cryogenian', 'Cr', 720, '#fecc5c'],
  ['Tonian', 'To', 1000, '#febf4e'],
  ['Stenian', 'Ste', 1200, '#fed99a'],
  ['Ectasian', 'Ec', 1400, '#fdcc8a'],
  ['Calymmian', 'Ca', 1600, '#fdc07a'],
  ['Statherian', 'Sta', 1800, '#f875a7'],
  ['Orosirian', 'Or', 2050, '#f76898'],
  ['Rhyacian', 'Rh', 2300, '#f75b89'],
  ['Siderian', 'Si', 2500, '#f74f7c'],
]);

export const EPOCHS = inSequence([
  ['Holocene', 'H', 0.0117, '#feebd2'],
  ['Pleistocene', 'Ple', 2.58, '#ffefaf'],
  ['Pliocene', 'Pli', 5.333, '#ffff99'],
  ['Miocene', 'Mio', 23.04, '#ffff00'],
  ['Oligocene', 'Oli', 33.9, '#fec07a'],
  ['Eocene', 'Eo', 56, '#fdb46c'],
  ['Paleocene', 'Pal', 66, '#fda75f'],
]);
