import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnosticsText } from '../../../src-main/runs/diagnostics';
import { Log, loggable } from '../../../src-main/runs/log';
import { InputError } from '../../../src-shared/errors';
import { temporaryFolder } from '../../support/folders';
import { ANALYSIS, filledProject } from '../../support/projects';

test('diagnostics tell of the run and the log, and nothing of the data or the user', () => {
  const project = filledProject();
  const partitions = [{ name: 'secret gene', sites: '1-3' }];
  const settings = { ...ANALYSIS.settings, outgroup: ['secret taxon'], excludeTaxa: ['secret taxon'], partitions };
  project.runs.update(1, { name: 'secret name', notes: 'secret notes', failure: 'secret ACGT', settings });
  const log = new Log(join(temporaryFolder(), 'logs', 'coppice.log'));
  log.write(loggable(new InputError('Line 2: secret ACGTX is not DNA.')));
  log.write(loggable(new TypeError(`A fault in ${join(homedir(), 'app.js')}`)));

  const text = diagnosticsText(log, project.runs.list());
  expect(text).toMatch(/Run 1 .*paused, 4 taxa, iteration 19.*"model":"K2P"/);
  expect(text).toContain(`TypeError: A fault in ${join('~', 'app.js')}`);
  expect(text).not.toMatch(/secret|🌳/);
});

test('the log stays bounded, keeps its latest lines, and never throws', () => {
  const folder = temporaryFolder();
  const log = new Log(join(folder, 'coppice.log'));
  for (let line = 1; line <= 300; line++) log.write(`${'.'.repeat(10_000)} ${line}`);
  const bytes = readdirSync(folder).reduce((total, name) => total + statSync(join(folder, name)).size, 0);
  expect(bytes).toBeLessThan(1_100_000);
  expect(log.lastLines(2).map((line) => line.split(' ').at(-1))).toEqual(['299', '300']);

  writeFileSync(join(folder, 'file'), '');
  expect(() => new Log(join(folder, 'file', 'coppice.log')).write('lost')).not.toThrow();
});
