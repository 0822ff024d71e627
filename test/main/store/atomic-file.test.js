import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomically } from '../../../src-main/store/atomic-file';
import { temporaryFolder } from '../../support/folders';

test('a file is written from its pieces, and is not there until the last', () => {
  const folder = temporaryFolder();
  const piece = 'é'.repeat(200_000);
  function* pieces() {
    yield* [piece, piece];
    expect(readdirSync(folder)).not.toContain('tree.nwk');
    yield ';';
  }
  writeFileAtomically(join(folder, 'tree.nwk'), pieces());
  expect(readdirSync(folder)).toEqual(['tree.nwk']);
  expect(readFileSync(join(folder, 'tree.nwk'), 'utf8')).toBe(`${piece}${piece};`);
});

test('an export that fails halfway leaves the earlier file, and nothing else', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'tree.nwk'), 'earlier');
  function* pieces() {
    yield 'x'.repeat(1_000_000);
    throw Object.assign(new Error('write failed'), { code: 'ENOSPC' });
  }
  expect(() => writeFileAtomically(join(folder, 'tree.nwk'), pieces())).toThrow(/tree\.nwk.*the disk is full/);
  expect(readdirSync(folder)).toEqual(['tree.nwk']);
  expect(readFileSync(join(folder, 'tree.nwk'), 'utf8')).toBe('earlier');
});

test('a folder that has gone is named', () => {
  const folder = join(temporaryFolder(), 'gone');
  expect(() => writeFileAtomically(join(folder, 'tree.nwk'), '')).toThrow(`The folder ${folder} does not exist`);
});
