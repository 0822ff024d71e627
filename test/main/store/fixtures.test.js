import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportSource } from '../../../src-main/runs/export-source';
import { checkpointSchema } from '../../../src-main/runs/journal';
import { MIGRATIONS } from '../../../src-main/store/migrations';
import { Project } from '../../../src-main/store/project';
import { EXPORT_FORMATS } from '../../../src-shared/exports/formats';
import { temporaryFolder } from '../../support/folders';
import { closedAfterwards } from '../../support/projects';

test.each(MIGRATIONS.map((_, step) => step + 1))('a project saved in format %i opens, and exports', (format) => {
  const path = join(temporaryFolder(), 'old.coppice');
  copyFileSync(new URL(`../../fixtures/format-${format}.coppice`, import.meta.url), path);
  const project = closedAfterwards(Project.open(path));

  expect(project.describe()).toEqual({ name: 'Fixture', notes: 'Simulated data' });
  expect(project.datasets.list().map(({ id }) => project.datasets.load(id))).toMatchObject([
    { dataType: 'dna', sites: 60 },
    { dataType: 'continuous', sites: 3 },
  ]);
  expect(project.runs.list()).toMatchObject([
    { state: 'finished', settings: { model: 'K2P', iterations: 20 }, status: { iteration: 20 } },
    { state: 'paused' },
    { state: 'finished', settings: null, taxa: ['a', 'b', 'c', 'd'] },
  ]);
  expect(project.samples.traces(1).map(({ iterations }) => iterations.length)).toEqual([20, 20]);
  expect(project.checkpoints.load(2, checkpointSchema)).toHaveProperty('state');
  for (const runId of [1, 3]) {
    const [{ chunks }] = EXPORT_FORMATS.trees.files(exportSource(project, runId));
    expect([...chunks].join('')).toMatch(/tree STATE_0 = \[&U\] \(/);
  }
});
