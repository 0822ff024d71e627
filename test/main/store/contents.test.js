import fc from 'fast-check';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { joinByChain } from '../../../src-main/store/blocks';
import { pack, unpack } from '../../../src-main/store/packing';
import { readProject } from '../../../src-main/store/project';
import { InputError } from '../../../src-shared/errors';
import { withoutAnnotations } from '../../../src-shared/trees/annotated-tree';
import {
  ALIGNMENT,
  ANALYSIS,
  filledProject,
  newProject,
  sampleBlocks,
  statusWith,
  tamperedProject,
} from '../../support/projects';
import { nestedTree } from '../../support/samples';

function readEverything(project) {
  project.describe();
  for (const { id } of project.datasets.list()) project.datasets.load(id);
  for (const { id } of project.runs.list()) {
    project.samples.traces(id);
    Array.from(project.samples.blocks(id));
    project.checkpoints.load(id, z.unknown());
    project.results.summary(id);
  }
}

describe('datasets', () => {
  test('come back whole, also when their matrix takes several parts', () => {
    const project = newProject();
    const sites = 300_000;
    const values = new Float64Array(4 * sites).map((_, cell) => (cell % 7 === 0 ? NaN : cell / 3));
    const traits = Array.from({ length: sites }, String);
    const table = { dataType: 'continuous', taxa: ALIGNMENT.taxa, sites, charsets: [], traits, values };
    const loaded = project.datasets.load(project.datasets.add(table, { name: 'Traits' }).id);
    expect(Buffer.from(loaded.values.buffer).equals(Buffer.from(values.buffer))).toBe(true);
    expect(loaded.traits.at(-1)).toBe(traits.at(-1));
  });

  test('keep their notes and selection, and share a fingerprint only with the same data', () => {
    const { datasets } = newProject();
    const first = datasets.add(ALIGNMENT, { name: 'A', warnings: ['Look'] });
    const selection = { excludeTaxa: ['a'], excludeSites: '1', partitions: [{ name: 'rest', sites: '2-3' }] };
    expect(datasets.update(first.id, { notes: 'N', selection })).toEqual({ ...first, notes: 'N', selection });
    expect(datasets.add(ALIGNMENT, { name: 'B' }).fingerprint).toBe(first.fingerprint);
    const other = { ...ALIGNMENT, cells: ALIGNMENT.cells.toReversed() };
    expect(datasets.replace(first.id, other).fingerprint).not.toBe(first.fingerprint);
    expect(datasets.load(first.id)).toEqual(other);
  });

  test('cannot change under a run, and leave no trace of themselves or their runs when removed', () => {
    const project = filledProject();
    expect(() => project.datasets.replace(1, ALIGNMENT)).toThrow('has runs');
    project.datasets.remove(1);
    expect([project.runs.list(), project.samples.chains(1)]).toEqual([[], []]);
    expect(project.checkpoints.load(1, z.unknown())).toBeUndefined();
    project.close();
    expect(readFileSync(project.path).includes('🌳')).toBe(false);
  });
});

describe('samples', () => {
  test('are those on the interval, however they were stored and whenever they were thinned', () => {
    const project = filledProject();
    const actions = fc.array(fc.constantFrom('append', 'append', 'append', 'double', 'thin'), { maxLength: 25 });
    const property = fc.property(actions, fc.integer({ min: 1, max: 9 }), (steps, blockSize) => {
      const { id } = project.runs.add('Run', 1, ANALYSIS);
      const waiting = [0, 1].map((chain) => sampleBlocks(chain, 25 * blockSize, blockSize));
      let [interval, stored] = [1, 0];
      for (const step of steps) {
        if (step === 'append') {
          project.samples.append(id, [waiting[1].shift(), waiting[0].shift()], 1);
          stored += blockSize;
        } else if (step === 'double') project.runs.update(id, { status: statusWith({ interval: (interval *= 2) }) });
        else project.samples.thin(id);
      }
      const kept = (chain) => sampleBlocks(chain, stored, 1).filter((_, iteration) => iteration % interval === 0);
      const expected = joinByChain([...kept(0), ...kept(1)]);
      expect(joinByChain([...project.samples.blocks(id)])).toEqual(expected);
      expect(project.samples.traces(id)).toEqual(
        expected.map(({ chain, iterations, values }) => ({ chain, iterations, values })),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test('take bounded room however long a run goes on', () => {
    const project = filledProject();
    const { id } = project.runs.add('Long', 1, ANALYSIS);
    const [block] = sampleBlocks(0, 500, 500);
    project.samples.append(id, [block]);
    for (let interval = 2; interval < 2 ** 30; interval *= 2) {
      const iterations = block.iterations.map((index) => (500 + 2 * index) * (interval / 2));
      project.samples.append(id, [{ ...block, iterations }], interval);
      project.runs.update(id, { status: statusWith({ interval }) });
      project.samples.thin(id);
    }
    expect(project.samples.nodeCount(id) / 7).toBeLessThan(1100);
    project.close();
    expect(statSync(project.path).size).toBeLessThan(600_000);
  });

  test('and the checkpoint after them are stored together or not at all', () => {
    const project = filledProject();
    const commit = () => {
      project.samples.append(1, sampleBlocks(2, 3));
      project.checkpoints.save(1, { iteration: () => 'cannot be stored' });
    };
    expect(() => project.transaction(commit)).toThrow();
    expect(project.samples.chains(1)).toEqual([0, 1]);
    expect(project.checkpoints.load(1, z.unknown())).toEqual({ iteration: 19 });
  });
});

test('a summary tree is kept until the results are cleared, and must be a tree', () => {
  const { results } = filledProject();
  const tree = withoutAnnotations(nestedTree([0, 1, [2, 3]]), false);
  results.putTree(1, 'mcc', { tree, warnings: [] });
  expect(results.tree(1, 'mcc')).toEqual({ tree, warnings: [] });
  results.putTree(1, 'ccd0', { tree: { ...tree, parent: tree.parent.with(4, 4) }, warnings: [] });
  expect(() => results.tree(1, 'ccd0')).toThrow('not a tree');
  results.clear(1);
  expect(results.tree(1, 'mcc')).toBeUndefined();
});

describe('packing', () => {
  test('gives back any plain data exactly', () => {
    const leaf = fc.oneof(fc.double(), fc.string(), fc.float64Array(), fc.int32Array(), fc.uint8Array(), fc.bigInt());
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('value')),
        fc.record({ a: tie('value'), b: fc.constantFrom(null, undefined, true) }, { noNullPrototype: true }),
        fc.array(fc.tuple(fc.integer(), tie('value'))).map((entries) => new Map(entries)),
      ),
    }));
    fc.assert(
      fc.property(value, (data) => void expect(unpack(pack(data))).toStrictEqual(data)),
      { seed: 1, numRuns: 60 },
    );
  });

  test('keeps a shared array shared, and only the viewed part of a larger one', () => {
    const view = new Float64Array(1000).fill(-0).subarray(5, 7);
    const bytes = pack([view, view]);
    const [first, second] = unpack(bytes);
    expect([first === second, first, bytes.length < 200]).toEqual([true, Float64Array.of(-0, -0), true]);
  });
});

describe('what a stranger has put in a project is refused:', () => {
  test.each([
    ['settings that are not JSON', "UPDATE runs SET settings = '{'"],
    ['settings out of range', "UPDATE runs SET settings = json_set(settings, '$.chains', 1e9)"],
    ['an unknown state', "UPDATE runs SET state = '<img>'"],
    ['a run without its dataset', 'UPDATE runs SET datasetId = NULL'],
    ['more taxa than its trees have', `UPDATE runs SET taxa = json_insert(taxa, '$[#]', 'e')`],
    ['trees with a loop', 'UPDATE blocks SET parents = zeroblob(length(parents))'],
    ['a short trace', 'UPDATE blocks SET trace = substr(trace, 9)'],
    ['a ragged array', 'UPDATE blocks SET lengths = substr(lengths, 2)'],
    ['a size that would fill the memory', "UPDATE datasets SET header = json_set(header, '$.sites', 1e12)"],
    ['cells without a symbol', "UPDATE matrixParts SET bytes = x'ffffffffffffffffffffffff'"],
    ['a checkpoint cut short', 'UPDATE checkpointParts SET bytes = substr(bytes, 1, length(bytes) - 1)'],
    ['a summary that is none', "INSERT INTO results SELECT 1, 'summary', bytes FROM checkpointParts"],
  ])('%s', (_, sql) => {
    const read = () => readProject(path, readEverything);
    const path = tamperedProject(sql);
    expect(read).toThrow(InputError);
    expect(read).toThrow('is damaged');
  });

  test('any overwritten bytes, unless they leave it readable', () => {
    const path = tamperedProject('');
    const sound = readFileSync(path);
    const used = [...sound.keys()].filter((at) => sound[at] !== 0);
    let refusals = 0;
    const overwrites = fc.array(fc.tuple(fc.nat(used.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.noBias(overwrites), (changes) => {
      const bytes = Buffer.from(sound);
      for (const [at, value] of changes) bytes[used[at]] = value;
      writeFileSync(path, bytes);
      try {
        readProject(path, readEverything);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusals++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(refusals).toBeGreaterThan(20);
  });
});
