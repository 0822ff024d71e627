<!-- Where a run stands, in a line: its phase, its work and its time, with a bar while it is at work. -->
<script lang="ts">
  import { isActive, isTreeFile, type RunRecord, type StopReason } from '../../src-shared/contracts/project';
  import { describeTasks, describeTimeLeft } from '../../src-shared/contracts/run-events';
  import { formatDuration } from '../../src-shared/text/numbers';
  import { plural } from '../../src-shared/text/wording';
  import { project } from '../project.svelte';
  import Progress from '../ui/Progress.svelte';
  import { paceNow } from './live.svelte';

  const ENDINGS: Record<StopReason, string> = {
    converged: 'Stopped by itself',
    complete: 'Completed',
    time: 'Reached its time limit',
    user: 'Stopped by you',
  };

  let { run }: { run: RunRecord } = $props();
  const { status, seconds, secondsLeft, caveat, tasks } = $derived(paceNow(run));
  const fraction = $derived(secondsLeft === null ? (status?.fraction ?? null) : seconds / (seconds + secondsLeft));

  function phase(): string | null {
    if (!run.settings && run.state === 'finished') return isTreeFile(run) ? 'One tree, from a file' : 'Imported';
    if (run.state === 'running') return status?.phase ?? 'Starting';
    if (run.state === 'summarising') return 'Summarising';
    if (run.state !== 'queued') return run.stopReason && ENDINGS[run.stopReason];
    const ahead = project.current?.runs.find(({ state }) => state === 'running');
    return ahead ? `Waiting for ${ahead.name}` : 'Waiting for a free core';
  }

  const parts = $derived([
    phase(),
    status?.kind === 'chains' && !isTreeFile(run) && plural(status.iteration, 'iteration'),
    status?.kind === 'replicates' && !isActive(run.state) && plural(status.replicates.length, 'replicate'),
    run.state === 'running' && tasks && describeTasks(tasks),
    seconds > 0 && formatDuration(seconds),
    run.state === 'running' && status && describeTimeLeft({ secondsLeft, caveat }),
  ]);
</script>

<div class="grow">
  <p class="truncate muted">{parts.filter(Boolean).join(' · ')}</p>
  {#if run.state === 'running' || run.state === 'summarising'}
    <Progress label="Progress of {run.name}" value={run.state === 'running' ? fraction : 1} />
  {/if}
</div>

<style>
  div {
    display: grid;
    gap: 3px;
    font-variant-numeric: tabular-nums;
  }
</style>
