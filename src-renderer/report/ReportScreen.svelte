<!-- A run's report. -->
<script lang="ts">
  import FinishedRun from '../tree/FinishedRun.svelte';
  import ReportPreview from './ReportPreview.svelte';

  let { runId }: { runId: number } = $props();
</script>

<FinishedRun {runId} what="report"><ReportPreview {runId} /></FinishedRun>
