<!-- Saved as they are typed. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { OpenProject } from '../../src-shared/contracts/ipc/projects';
  import { call } from '../ipc.svelte';
  import Card from '../ui/Card.svelte';
  import { attempt } from '../ui/toasts.svelte';

  let { project }: { project: OpenProject } = $props();
  const { key, path, notes } = untrack(() => project);
</script>

<Card title="Notes" note="Saved in {path}">
  <textarea
    aria-label="Notes on this project"
    rows="5"
    placeholder="Where the data came from, what you have tried, what is left to do…"
    value={notes}
    oninput={({ currentTarget }) => attempt(() => call('project.setNotes', { key, notes: currentTarget.value }))}
  ></textarea>
</Card>
