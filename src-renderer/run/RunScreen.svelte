<!-- A run as it goes and once it has ended: its controls, its verdict, and the diagnostics behind that. -->
<script lang="ts">
  import { isTreeFile } from '../../src-shared/contracts/project';
  import { describePilot } from '../../src-shared/results/describe-pilot';
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import Banner from '../ui/Banner.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import AgesPanel from './AgesPanel.svelte';
  import { choices } from './choices.svelte';
  import Evidence from './Evidence.svelte';
  import { followRun } from './follow.svelte';
  import { paceOf } from './live.svelte';
  import MovesPanel from './MovesPanel.svelte';
  import ParametersPanel from './ParametersPanel.svelte';
  import ParticlesPanel from './ParticlesPanel.svelte';
  import RunControls from './RunControls.svelte';
  import RunPace from './RunPace.svelte';
  import SettingsPanel from './SettingsPanel.svelte';
  import SplitsPanel from './SplitsPanel.svelte';
  import SweepsPanel from './SweepsPanel.svelte';
  import TreesPanel from './TreesPanel.svelte';
  import VerdictBanner from './VerdictBanner.svelte';

  let { runId, thenShowTree = false }: { runId: number; thenShowTree?: boolean } = $props();

  const run = $derived(project.run(runId));
  const status = $derived(run && paceOf(run).status);
  const figures = followRun(
    () => runId,
    () => call('run.figures', { runId }),
  );

  /** A pointer that a closing dialog leaves there does not count until it moves. */
  let isPointedAt = $state(false);

  const unit = $derived(status?.kind === 'replicates' ? 'Replicate' : 'Chain');
  // They follow from the settings, not from the samples, so that no tab moves once the run is under way.
  const panels = $derived.by(() => {
    const method = run?.settings?.method;
    return {
      traces: 'Traces',
      densities: 'Densities',
      joint: 'Joint plot',
      ...(run?.columns.includes('rootAge') && method && { ages: 'Ages' }),
      ...(run?.taxa.length && { trees: 'Trees', splits: 'Splits' }),
      ...(method && method !== 'auto' && method !== 'mcmc' && { particles: 'Particles' }),
      ...(method && method !== 'smc' && { moves: 'Moves' }),
      ...(method && { settings: 'Settings' }),
    };
  });
  const panel = $derived((choices.panels.get(run?.createdAt ?? 0) ?? 'traces') as keyof typeof panels);

  // A tree that cannot be trusted is not put forward: its reasons are here. A file's one tree has nothing else to show.
  $effect(() => {
    if (run?.state !== 'finished') return;
    if (isTreeFile(run) || (thenShowTree && run.stopReason === 'converged')) go({ screen: 'tree', runId });
  });
</script>

{#if run}
  <div class="screen">
    <div class="toolbar">
      <div class="grow pace"><RunPace {run} /></div>
      <RunControls {run} />
    </div>
    <div class="page">
      {#if run.failure}
        <Banner tone="danger" title="The run failed">{inPlainWords(run.failure)}</Banner>
      {:else if run.state === 'interrupted'}
        <Banner tone="warning" title="This run was interrupted">
          Nothing is lost. Resume it, and it keeps its samples and goes on.
        </Banner>
      {:else if figures.error}
        <Banner tone="danger" title="The samples could not be summarised">{figures.error}</Banner>
      {:else if figures.value && (status || run.state === 'finished')}
        <VerdictBanner {run} figures={figures.value} holdStill={isPointedAt} />
      {:else}
        <Banner title={run.state === 'finished' ? 'Reading the samples…' : 'No verdict yet'} />
      {/if}

      <div
        class="diagnostics"
        role="presentation"
        onpointermove={() => (isPointedAt = true)}
        onpointerleave={() => (isPointedAt = false)}
      >
        <div class="row tabs">
          <Tabs
            label="Diagnostics"
            options={panels}
            bind:value={() => panel, (chosen) => choices.panels.set(run.createdAt, chosen)}
          />
          <span class="grow"></span>
          <Evidence {run} estimate={figures.value?.logMarginalLikelihood ?? null} />
        </div>

        {#if panel === 'traces' || panel === 'densities' || panel === 'joint'}
          <ParametersPanel {run} figures={figures.value} plot={panel} />
        {:else if panel === 'ages'}
          <AgesPanel {run} figures={figures.value} />
        {:else if panel === 'trees'}
          <TreesPanel {run} {unit} />
        {:else if panel === 'particles' && (status?.sweeps || status?.kind === 'replicates')}
          {#if status.sweeps}
            <SweepsPanel sweeps={status.sweeps} />
          {:else}
            <ParticlesPanel replicates={status.replicates} annealed={run.settings?.method === 'annealed'} />
          {/if}
          {#if status.pilot}<p class="muted">{describePilot(status.pilot)}</p>{/if}
        {:else if panel === 'splits'}
          <SplitsPanel
            splits={figures.value?.splits ?? []}
            imprecise={figures.value?.verdict.imprecise?.splits ?? []}
            {unit}
          />
        {:else if panel === 'moves' && status?.moves.length}
          <MovesPanel moves={status.moves} />
        {:else if panel === 'settings' && run.settings}
          <SettingsPanel {run} settings={run.settings} />
        {:else}
          <p class="muted">{run.state === 'finished' ? 'This run made none.' : 'Nothing to show yet.'}</p>
        {/if}
      </div>
    </div>
  </div>
{/if}

<style>
  .screen {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }
  .pace {
    margin-right: 16px;
  }
  .page {
    gap: 10px;
    padding-block: 12px;
  }
  .diagnostics {
    display: flex;
    flex: 1 0 0;
    flex-direction: column;
    gap: 10px;
    margin-top: -6px;
  }
  .diagnostics > :global(*) {
    flex-shrink: 0;
  }
  .tabs {
    border-bottom: 1px solid var(--border);
  }
</style>
