import { Command } from 'commander';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { addSettingsOptions, requestOf } from '../../../src-main/cli/settings-options';
import { samplerSettings } from '../../../src-shared/contracts/method-settings';
import { METHODS } from '../../../src-shared/contracts/settings';
import { commandLineFor, commandWords } from '../../../src-shared/exports/command-line';
import { AWKWARD_TAXA, SETTINGS } from '../../support/export-source';

const MODEL = {
  model: 'HKY{2}+G4',
  partitions: [
    { name: 'third position', sites: '3-.\\3', model: 'GTR+I' },
    { name: 'start', sites: '1 2' },
  ],
  treePrior: 'coalescent:2',
  priors: { ...SETTINGS.priors, treeRate: 'gamma:2,3' },
  priorOnly: true,
  transform: 'arcsine',
  outgroup: AWKWARD_TAXA.slice(0, 2),
  excludeTaxa: [AWKWARD_TAXA[2], '-x $HOME'],
  excludeSites: '4 7-8',
};
const UNUSUAL = { ...SETTINGS, ...MODEL, iterations: 77, seconds: 1.5, autoStop: false, marginalLikelihood: true };

test.each(METHODS)('the command line takes back everything that %s reads', (method) => {
  const settings = { ...UNUSUAL, method };
  const command = addSettingsOptions(new Command().argument('<file>').exitOverride());
  command.parse(commandWords(settings, 'data.fasta').slice(1), { from: 'user' });
  const sampler = Object.fromEntries(samplerSettings(method).map((name) => [name, settings[name]]));
  expect(requestOf(command.opts())).toEqual({ ...MODEL, method, ...sampler });
});

test.skipIf(process.platform === 'win32')('a shell passes every word on unchanged', () => {
  const line = commandLineFor(UNUSUAL, "my 'data'.fasta");
  const printed = execFileSync('sh', ['-c', `coppice() { printf '%s\\n' "$@"; }; ${line}`], { encoding: 'utf8' });
  expect(printed.trimEnd().split('\n')).toEqual(commandWords(UNUSUAL, "my 'data'.fasta"));
});
