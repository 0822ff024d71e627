// One small alignment and one small trait table, written out in every format and layout that is read.
import { strToU8, zipSync } from 'fflate';

export const SEQUENCES = { Arvenna: 'ACGTACGTAC-TTGCA', Brisola: 'ACGTTCGTACGTTGCA', Calmira: 'ACGAACGTRCGTTG?A' };

const nexus = (format, matrix) =>
  `#NEXUS\nbegin data;\ndimensions ntax=3 nchar=16;\nformat datatype=dna ${format};\nmatrix\n${matrix}\n;\nend;\n`;

export const ALIGNMENTS = {
  FASTA: '>Arvenna\nACGTACGTAC\n-TTGCA\n>Brisola\nACGTTCGTACGTTGCA\n\n>Calmira\nacgaacgtrcgttg?a\n',
  'FASTA with comments, numbers and dots':
    '; three\n>Arvenna\n 1 ACGTACGTAC\n11 -TTGCA\n;note\n>Brisola\n....T.....G..... 16\n>Calmira\n...A....R.G...?.',
  PIR: '>DL;Arvenna\ncox1\nACGTACGTAC-TTGCA*\n>DL;Brisola\n\nACGTTCGTACGTTGCA*\n>DL;Calmira\ncox1\nACGAACGTRCGTTG?A\n*',
  'relaxed PHYLIP': '3 16\nArvenna ACGTACGTAC-TTGCA\nBrisola ACGTTCGTACGTTGCA\nCalmira ACGAACGTRCGTTG?A\n',
  'sequential PHYLIP':
    ' 3 16\nArvenna   ACGTACGTAC\n-TTGCA\nBrisola   ACGTTCGTAC\nGTTGCA\nCalmira   ACGAACGTRC\nGTTG?A\n',
  'interleaved PHYLIP':
    ' 3 16 I\nArvenna   ACGTA CGTAC\nBrisola   ACGTT CGTAC\nCalmira   ACGAA CGTRC\n\n-TTGCA\nGTTGCA\nGTTG?A\n',
  'PHYLIP with names in every block':
    '3 16\nArvenna ACGTACGTAC\nBrisola ACGTTCGTAC\nCalmira ACGAACGTRC\n\nArvenna -TTGCA\nBrisola GTTGCA\nCalmira GTTG?A',
  'PAML’s PHYLIP':
    '3 16\n\nArvenna\nACGTACGTAC-TTGCA\nBrisola\n....T.....G.....\nCalmira\n...A....R.G...?.\n\n// notes\nmore',
  NEXUS: nexus('', 'Arvenna ACGTACGTAC-TTGCA\nBrisola ACGTTCGT[a [nested]\nnote]ACGTTGCA\nCalmira ACGAACGT{AG}CGTTG?A'),
  'interleaved NEXUS': nexus(
    'interleave matchchar=: gap=* missing=N',
    "Arvenna ACGTACGTAC\nBrisola ::::T:::::\n'Calmira' :::A::::R:\n\nArvenna *TTGCA\nBrisola G:::::\nCalmira G:::N:",
  ),
  'NEXUS on one line': nexus(
    'equate="Z=(AG)"',
    'Arvenna ACGTACGTAC-TTGCA Brisola ACGTTCGT ACGTTGCA Calmira ACGAACGTZCGTTG?A',
  ),
  'NEXUS without labels': `#NEXUS begin taxa; dimensions ntax=3; taxlabels Arvenna Brisola Calmira; end;
    begin characters; dimensions nchar=16; format datatype=DNA nolabels;
    matrix\nACGTACGTAC-TTGCA\nACGTTCGTACGTTGCA\nACGAACGTRCGTTG?A; end;`,
  Clustal: `CLUSTAL O(1.2.4) multiple sequence alignment\n
Arvenna   ACGTACGTAC 10\nBrisola   ACGTTCGTAC 10\nCalmira   ACGAACGTRC 10\n          ***  *** *\n
Arvenna   -TTGCA 15\nBrisola   GTTGCA 16\nCalmira   GTTG?A 16\n           *** *\n`,
  Stockholm: `# STOCKHOLM 1.0\n#=GF ID three\nArvenna ACGTACGTAC\nBrisola ACGTTCGTAC\n#=GR Brisola SS <<......>>
Calmira ACGAACGTRC\n\nArvenna .TTGCA\nBrisola gTTGCA\nCalmira gTTG?A\n//\n`,
  MEGA: `#mega\n!Title three;\n!Format DataType=Nucleotide identical=. indel=-;\n!Gene=first;
#Arvenna_{north} ACGTACGTAC\n#Brisola_{south} ....T..... [note]\n#Calmira_{south} ...A....R.\n!Gene=second;
#Arvenna -TTGCA\n#Brisola G.....\n#Calmira G...?.\n`,
  'early MEGA':
    '#MEGA\nTITLE: three\n\n#Arvenna\nACGTACGTAC\n-TTGCA\n#Brisola "a note"\nACGTTCGTACGTTGCA\n#Calmira\nACGAACGTRCGTTG?A',
  MSF: `PileUp\n\n  three.msf  MSF: 16  Type: N  Check: 0  ..\n
 Name: Arvenna oo  Len: 16  Check: 0  Weight: 1.00\n Name: Brisola oo  Len: 16  Check: 0  Weight: 1.00
 Name: Calmira oo  Len: 16  Check: 0  Weight: 1.00\n\n//\n\n          1            16
Arvenna   ACGTACGTAC .TTGCA\nBrisola   ACGTTCGTAC GTTGCA\nCalmira   ACGAACGTRC GTTG?A\n`,
  'a table of sequences':
    'name,sequence\nArvenna,ACGTACGTAC-TTGCA\nBrisola,ACGTTCGTACGTTGCA\nCalmira,ACGAACGTRCGTTG?A\n',
};

export const TRAITS = { 'Low Fen': '1.5 -0.25', Highmoor: '12.0 ?', Eastwick: '1234.5 0.001' };

export const TABLES = {
  CSV: 'population,mass,wing\nLow Fen,1.5,-0.25\nHighmoor,12,NA\nEastwick,1234.5,1e-3\n',
  TSV: 'population\tmass\twing\nLow Fen\t1.5\t-0.25\nHighmoor\t12\t\nEastwick\t1234.5\t0.001\n',
  'semicolons and decimal commas':
    'sep=;\nPopulation;mass;wing\nLow Fen;1,5;−0,25\nHighmoor;12;\nEastwick;1.234,5;0,001\n',
  'quoted thousands': 'population, mass, wing\n"Low Fen" ,1.5, -0.25\nHighmoor,12,?\nEastwick,"1,234.5",.001\n',
  'titles, units, gaps, totals and notes':
    ',Table 1,,\n,Exported:,2024,\n,,,\n,population,mass,wing\n,,(g),(mm)\n,Low Fen,1.5,-0.25\n,,,\n,Highmoor,12,\n' +
    ',Eastwick,1234.5,0.001\n,Total,1248,-0.249\n,,,\n,Source: our survey,,\n',
  'R’s write.csv':
    '"","site","mass","wing"\n"1","Low Fen",1.5,-0.25\n"2","Highmoor",12,NA\n"3","Eastwick",1234.5,0.001\n',
  'R’s write.table': '"mass" "wing"\n"Low Fen" 1.5 -0.25\n"Highmoor" 12 NA\n"Eastwick" 1234.5 0.001\n',
  'a column of text first':
    'region,population,mass,wing\nx,Low Fen,1.5,-0.25\nx,Highmoor,12,\nyz,Eastwick,1234.5,0.001\n'.replaceAll(
      'x,',
      'north,',
    ),
  'numbered headings': 'population,1,2\nLow Fen,1.5,-0.25\nHighmoor,12,\nEastwick,1234.5,0.001\n',
  'no heading': 'Low Fen,1.5,-0.25\nHighmoor,12,\nEastwick,1234.5,0.001\n',
  'markers in rows': 'marker,Low Fen,Highmoor,Eastwick\nmass,1.5,12,1234.5\nwing,-0.25,,0.001\n',
  PHYLIP: '3 2\nLow Fen   1.5 -0.25\nHighmoor  12 ?\nEastwick  1234.5\n 0.001\n',
  NEXUS: `#NEXUS\nbegin data; dimensions ntax=3 nchar=2; format datatype=continuous; charstatelabels 1 mass, 2 wing;
    matrix\n'Low Fen' 1.5 -0.25\nHighmoor 12 ?\nEastwick 1234.5 1E-3;\nend;`,
};

/** A workbook of the given sheets. A cell is a number, a text, null, or `{ xml }` for its attributes and content. */
export function workbook(sheets) {
  const strings = [];
  const cell = (value, reference) => {
    if (value === null) return '';
    if (value.xml) return `<c r="${reference}" ${value.xml}</c>`;
    if (typeof value === 'number') return `<c r="${reference}"><v>${value}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(value.replaceAll('&', '&amp;')) - 1}</v></c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, `${'ABCDEFG'[column]}${at + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `xl/worksheets/s${at}.xml`,
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
    ]),
  );
  parts['xl/workbook.xml'] =
    `<workbook><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`;
  parts['xl/_rels/workbook.xml.rels'] =
    `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="worksheets/s${at}.xml"/>`).join('')}</Relationships>`;
  parts['xl/styles.xml'] = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>';
  parts['xl/sharedStrings.xml'] = `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
