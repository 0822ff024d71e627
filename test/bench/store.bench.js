import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Project, readProject } from '../../src-main/store/project';

const POINTS = 1_000_000;
const COLUMNS = ['logPosterior', 'logLikelihood', 'logPrior', 'treeLength', 'kappa', 'alpha'];
const BLOCK = 1000;

function secondsFor(action) {
  const start = performance.now();
  action();
  return `${((performance.now() - start) / 1000).toFixed(2)} s`;
}

/** Of four taxa, so that the trees lie between the traces in the file as they do in a real run. */
function* blocks() {
  const parents = new Int32Array(7 * BLOCK).map((_, index) => [4, 4, 5, 6, 5, 6, -1][index % 7]);
  const values = new Float64Array(COLUMNS.length * BLOCK).map((_, index) => Math.sin(index));
  for (let first = 0; first < POINTS; first += BLOCK) {
    const iterations = new Float64Array(BLOCK).map((_, index) => first + index);
    yield { chain: 0, iterations, values, parents, lengths: new Float64Array(parents.length) };
  }
}

export default async () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-bench-'));
  const path = join(folder, 'bench.coppice');
  try {
    Project.create(path, 'Benchmark', ({ runs, samples }) => {
      const outline = { taxa: [...'abcd'], columns: COLUMNS, rooted: true, warnings: [] };
      samples.append(runs.addImported('Trace', [], outline).id, blocks());
    }).close();
    const measured = secondsFor(() => readProject(path, ({ samples }) => samples.traces(1)));
    return [{ what: `Loading a trace of a million points in ${COLUMNS.length} columns`, target: '1 s', measured }];
  } finally {
    rmSync(folder, { recursive: true });
  }
};
