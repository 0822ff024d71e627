/** The latest word from each run that is at work, whichever screen is on show. */
import { createSubscriber, SvelteMap } from 'svelte/reactivity';
import { isActive, type RunRecord } from '../../src-shared/contracts/project';
import { paceAfter, type Pace, type RunProgress } from '../../src-shared/contracts/run-events';
import type { Trace } from '../../src-shared/results/samples';

/** Enough events to cover the while by which the stored traces lag. */
const EVENTS_KEPT = 300;

const TICK_MILLISECONDS = 500;

const events = new SvelteMap<number, RunProgress[]>();
/** When each running run was last heard of. */
const heardAt = new SvelteMap<number, number>();

const followClock = createSubscriber((update) => {
  const timer = setInterval(update, TICK_MILLISECONDS);
  return () => clearInterval(timer);
});

export function recordProgress(runId: number, progress: RunProgress): void {
  events.set(runId, [...(events.get(runId) ?? []).slice(1 - EVENTS_KEPT), progress]);
  heardAt.set(runId, performance.now());
}

/** Drops what is known of all but the active ones among these runs. */
export function keepProgressOf(runs: RunRecord[]): void {
  for (const runId of [...events.keys()]) {
    if (!runs.some(({ id, state }) => id === runId && isActive(state))) events.delete(runId);
  }
  const running = runs.filter(({ state }) => state === 'running').map(({ id }) => id);
  for (const runId of [...heardAt.keys()]) if (!running.includes(runId)) heardAt.delete(runId);
  for (const runId of running) if (!heardAt.has(runId)) heardAt.set(runId, performance.now());
}

export const recentTraces = (runId: number): Trace[] => events.get(runId)?.flatMap(({ traces }) => traces) ?? [];

export function paceOf(run: RunRecord): Pace {
  return events.get(run.id)?.at(-1) ?? { status: run.status, seconds: run.seconds, secondsLeft: null };
}

/** The same at this very moment, for a step may take long. Whatever reads it is redrawn as the clock goes on. */
export function paceNow(run: RunRecord): Pace {
  const since = heardAt.get(run.id);
  if (since === undefined) return paceOf(run);
  followClock();
  return paceAfter(paceOf(run), (performance.now() - since) / 1000);
}
