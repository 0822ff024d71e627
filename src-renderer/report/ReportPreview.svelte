<!-- The very page that is exported, in a frame that can run nothing. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import FileCode from '@lucide/svelte/icons/file-code';
  import FileText from '@lucide/svelte/icons/file-text';
  import ExportButton from '../exports/ExportButton.svelte';
  import { save } from '../exports/save';
  import { call } from '../ipc.svelte';
  import { project } from '../project.svelte';
  import { Query } from '../query.svelte';
  import Button from '../ui/Button.svelte';
  import ErrorState from '../ui/ErrorState.svelte';
  import Loading from '../ui/Loading.svelte';
  import { copy } from '../ui/toasts.svelte';

  let { runId }: { runId: number } = $props();
  const evidenceState = $derived(project.current?.runs.findLast((run) => run.evidenceFor === runId)?.state);
  const report = new Query(() => {
    // A marginal likelihood that arrives later belongs in the report.
    void evidenceState;
    return call('report.page', { runId });
  });
</script>

<div class="report">
  <div class="toolbar">
    <Button variant="primary" icon={FileText} onclick={() => save(runId, 'report-pdf')}>Save as PDF</Button>
    <Button icon={FileCode} onclick={() => save(runId, 'report')}>Save as HTML</Button>
    <Button
      icon={Copy}
      disabled={!report.value}
      onclick={() => copy(report.value?.methods ?? '', 'the methods and references')}
    >
      Copy methods
    </Button>
    <span class="grow truncate muted small">The tree appears as it is arranged on the Tree tab.</span>
    <ExportButton {runId} />
  </div>
  <div class="desk">
    {#if report.error}
      <ErrorState title="The report could not be made" message={report.error} retry={() => report.refresh()} />
    {:else if report.value}
      <iframe title="Report" sandbox="" srcdoc={report.value.html}></iframe>
    {:else}
      <Loading label="Writing the report" />
    {/if}
  </div>
</div>

<style>
  .report {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .desk {
    flex: 1;
    min-height: 0;
    padding: 14px 20px 0;
    background: var(--sunken);
  }
  iframe {
    display: block;
    width: 100%;
    max-width: 880px;
    height: 100%;
    margin: auto;
    border: 1px solid var(--border);
    border-bottom: 0;
    border-radius: 4px 4px 0 0;
    background: #fff;
  }
</style>
