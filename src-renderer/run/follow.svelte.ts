import { project } from '../project.svelte';
import { Query } from '../query.svelte';

const LEAST_PAUSE_MILLISECONDS = 1000;
/** Reading a run takes a core from sampling it, so it rests this many times as long as it took. */
const REST_FACTOR = 15;
const MOST_PAUSE_MILLISECONDS = 30_000;

/** A query on a run's stored samples: asked again when the run changes state, and now and then while it samples. */
export function followRun<Answer>(runId: () => number, ask: () => Promise<Answer>): Query<Answer> {
  const state = $derived(project.run(runId())?.state);
  const stage = $derived(
    project.current?.runs
      .filter(({ id, evidenceFor }) => id === runId() || evidenceFor === runId())
      .map((run) => `${run.state} ${run.burnIn}`)
      .join(),
  );
  const shownAt = performance.now();
  let cost = 0;
  const query = new Query(async () => {
    void stage;
    const start = performance.now();
    return ask().finally(() => (cost = performance.now() - start));
  });
  $effect(() => {
    if (state !== 'running' || query.loading) return;
    // Early on the samples change fastest, and the first answer's cost was mostly a worker starting.
    const age = performance.now() - shownAt;
    const pause = Math.max(LEAST_PAUSE_MILLISECONDS, Math.min(REST_FACTOR * cost, age / 2, MOST_PAUSE_MILLISECONDS));
    const timer = setTimeout(() => query.refresh(), pause);
    return () => clearTimeout(timer);
  });
  return query;
}
