import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runJobs } from '../support/bundles.js';
import { useDesktop } from './harness.js';
import { heading, setField, simulatedFile, standing } from './scenes.js';

const app = useDesktop();
const BUNDLE = 'for the cluster';

async function merge() {
  await app.answerDialogs(app.path(BUNDLE));
  await app.menu('merge-cluster');
}

test('an analysis is saved for a cluster, but never over what is there', async () => {
  await app.drop(simulatedFile(app, 'finches.fasta', { taxa: 6, sites: 500, model: 'JC' }));
  await heading(app, 'finches');
  await app.tab('New analysis').click();
  await setField(app, 'Model', 'JC');
  await app.page.getByText('Advanced').click();
  await setField(app, 'Chains', 2);
  await app.button('Save for a cluster').click();
  await app.page.getByLabel('Iterations of each chain').fill('12000');
  await app.expectAccessible('cluster');

  await app.answerDialogs(app.path('finches.fasta'));
  await app.button('Save…').click();
  await app.see('never overwritten');
  await app.answerDialogs(app.path(BUNDLE));
  await app.button('Save…').click();
  await app.see(`Saved ${BUNDLE}, with 2 tasks`);
  expect(existsSync(app.path(BUNDLE, 'program', 'licences.md'))).toBe(true);
});

test.skipIf(process.platform === 'win32')('merging names a missing task, and then opens the finished run', async () => {
  await runJobs(app.path(BUNDLE), 'warm-up', 1);
  await merge();
  await app.see('Task 2 has stored nothing');

  await runJobs(app.path(BUNDLE), 2);
  await merge();
  await standing(app, 'Converged');
  expect((await app.call('project.current')).runs).toMatchObject([
    { state: 'finished', status: { iteration: 12_000 } },
  ]);
});
