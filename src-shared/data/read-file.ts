/** The one way in for a user's file: bytes → text → format → dataset or trees. The content decides, never the name. */
import { TreeReader, type NodeNotes } from '../trees/read';
import type { Tree } from '../trees/tree';
import type { Dataset } from './dataset';
import { encodeAlignment } from './encode-alignment';
import { readFasta } from './formats/fasta';
import { checkFileSize } from './limits';
import { Reading, type ReadOptions } from './reading';
import { inFile } from './wording';

export { describeDataset, type DatasetDescription } from './describe';
export type { ReadOptions } from './reading';

export interface DatasetFile {
  kind: 'dataset';
  dataset: Dataset;
  format: string;
  warnings: string[];
}

export interface TreeFile {
  kind: 'trees';
  taxa: string[];
  trees: Tree[];
  /** Whether every tree is rooted. */
  rooted: boolean;
  /** The first tree's labels, annotations and support. */
  notes?: NodeNotes;
  format: string;
  warnings: string[];
}

/** Throws an `InputError` that begins with `fileName`. */
export function readFile(bytes: Uint8Array, fileName: string, options?: ReadOptions): DatasetFile | TreeFile {
  return inFile(fileName, () => {
    checkFileSize(bytes.length);
    const reading = new Reading(options);
    const text = new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
    if (/^>/m.test(text)) {
      const dataset = encodeAlignment(readFasta(text, reading), reading);
      return { kind: 'dataset', dataset, format: 'FASTA', warnings: reading.warnings };
    }
    const reader = new TreeReader({ notes: true });
    const read = [...reader.push(text), ...reader.end()];
    const { taxa, notes } = read[0];
    const [trees, rooted] = [read.map(({ tree }) => tree), read.every((tree) => tree.rooted)];
    return { kind: 'trees', taxa, trees, rooted, notes, format: reader.format, warnings: reader.warnings };
  });
}
