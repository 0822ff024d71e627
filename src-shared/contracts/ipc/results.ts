/** What becomes of a finished run: its trees, its report, its exports and its comparison with others. */
import { z } from 'zod';
import { FORMAT_IDS } from '../../exports/format-names';
import { treeViewSchema, type TreeView } from '../../figures/tree-view';
import type { Comparison } from '../../summary/compare';
import type { SummaryTree } from '../../summary/consensus';
import { TREE_KINDS } from '../../summary/tree-kinds';
import type { Tree } from '../../trees/tree';
import { channel, fileGrant, id, type FileGrant } from './channel';

export const MOST_COMPARED = 12;

/** Formats that the window prints from the figure or the report. */
const PRINTED_FORMATS = ['pdf', 'report-pdf'] as const;

/** An export shows the tree as it was last arranged. */
const exported = { runId: id, plainNames: z.boolean() };
/** The names of the files written; none if the user cancelled. */
type Saved = string[];

export const resultChannels = {
  'tree.summary': channel({ runId: id, kind: z.enum(TREE_KINDS) }).answers<SummaryTree>(),
  /** A few of the sampled trees, for the overlay. */
  'tree.sample': channel({ runId: id }).answers<Tree[]>(),
  'tree.view': channel({ runId: id }).answers<TreeView>(),
  /** As JSON: a view with thousands of traits takes many times as long to cross the bridge as an object. */
  'tree.setView': channel({
    runId: id,
    view: z
      .string()
      .transform((text): unknown => JSON.parse(text))
      .pipe(treeViewSchema),
  }),

  'report.page': channel({ runId: id }).answers<{ html: string; methods: string }>(),

  'export.save': channel({ ...exported, format: z.enum([...FORMAT_IDS, ...PRINTED_FORMATS]) }).answers<Saved>(),
  /** The SVG figure, which the page turns into the PNG that it then saves. */
  'export.figure': channel(exported).answers<string>(),
  'export.savePng': channel({ runId: id, bytes: z.instanceof(Uint8Array) }).answers<Saved>(),

  'compare.chooseTrees': channel({}).answers<FileGrant[]>(),
  'compare.results': channel({
    runIds: z.array(id).max(MOST_COMPARED),
    files: z.array(fileGrant).max(MOST_COMPARED),
  }).answers<Comparison>(),

  /** Another program's logs and trees become a run. Without files, by a dialog; null if that is cancelled. */
  'samples.import': channel({ files: z.array(fileGrant) }).answers<number | null>(),
};
