import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { ProgressDisplay } from '../../../src-main/cli/progress-display';
import { addSettingsOptions, requestOf } from '../../../src-main/cli/settings-options';
import { commandWords } from '../../../src-shared/exports/command-line';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { METHODS, SETTING_NAMES } from '../../../src-shared/settings/settings';
import { simulateDataset } from '../../../src-shared/simulation/simulate';
import { statusWith } from '../../support/projects';

const { dataset } = simulateDataset({ taxa: 6, sites: 30 });
const MACHINE = { cores: 2, workers: 2, memoryBytes: 2 ** 34 };

function parse(words) {
  const command = addSettingsOptions(new Command().exitOverride().configureOutput({ writeErr: () => undefined }));
  return requestOf(command.parse(words, { from: 'user' }).opts(), dataset);
}

describe('settings as options', () => {
  test('are left to their defaults unless given', () => {
    expect(parse([])).toEqual({ priors: {} });
  });

  test('can each be given', () => {
    const request = parse(
      `--model JC --partitions codon --tree-prior yule --tree-rate-prior exponential:2 --prior-only --transform none
      --outgroup a --outgroup b --exclude-taxon c --exclude-sites 1-3 --method pg --proposal rdoup --extension nj
      --resampling systematic --resample-below 1 --defence 0.2 --particles 1e3 --replicates 2 --chains 3 --nodes 4 --temperatures 5
      --constrain g=a,b --dates-in-names end --tip-date a=2001 --date-format ymd --calibrate root=*:normal:9,1
      --link shape --ordered 1-2 --file-set-up ignore --clock strict --time-unit ka --iterations 6 --seconds 0.5 --kept-samples 2000 --no-auto-stop --marginal-likelihood --seed 0`.split(
        /\s+/,
      ),
    );
    expect(Object.keys(request)).toEqual(SETTING_NAMES);
    expect(request).toMatchObject({ outgroup: ['a', 'b'], particles: 1000, autoStop: false, seed: 0 });
    expect([request.priors, request.partitions.length]).toEqual([{ treeRate: 'exponential:2' }, 3]);
  });

  test.each(METHODS)('repeat a run of %s from the command in its report', (method) => {
    const partitions = [
      { name: 'a=b', sites: '1-10' },
      { name: 'the rest', sites: '11-30', model: 'K2P{3}' },
    ];
    const request = { method, model: 'K2P{2}', partitions: method === 'auto' ? partitions : [], seed: 9 };
    const { settings } = prepareAnalysis(
      dataset,
      { ...request, treePrior: 'yule:5', excludeTaxa: ['taxon2'] },
      MACHINE,
    );
    const [, , ...words] = commandWords(settings, 'data.fasta');
    expect(prepareAnalysis(dataset, parse(words), MACHINE).settings).toEqual(settings);
  });

  test.each([
    ['--particles 1', 'at least 2'],
    ['--chains 2.5', 'whole number'],
    ['--seconds 0', 'more than 0'],
    ['--seed one', 'must be a number'],
    ['--method gibbs', 'auto, smc, pg'],
    ['--partition 1-10', 'NAME=SITES'],
    ['--partitions charsets', 'no charsets'],
    ['--partitions missing.txt', 'missing.txt: There is no such file'],
  ])('refuse %s', (words, message) => expect(() => parse(words.split(' '))).toThrow(message));
});

describe('progress', () => {
  function shown(isTTY, times) {
    let text = '';
    const display = new ProgressDisplay({ isTTY, columns: 70, write: (more) => (text += more) });
    const status = statusWith({ phase: 'Sampling', iteration: 1200 });
    for (const seconds of times) display.show({ status, verdict: null, seconds, secondsLeft: 3 * seconds });
    return text;
  }

  test('is a bar that fits a terminal', () => {
    expect(shown(true, [10])).toBe('\r[#####               ] Sampling, iteration 1,200, 10 s, about 30 s le\x1b[K');
  });

  test('is a plain line now and then in a log', () => {
    const lines = shown(false, Array(3600).keys()).split('\n');
    expect(lines[0]).toBe('Sampling, iteration 1,200, 5.0 s, about 15 s left');
    expect(lines.length).toBeLessThan(40);
  });
});
