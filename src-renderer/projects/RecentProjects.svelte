<script lang="ts">
  import type { RecentProject } from '../../src-shared/contracts/ipc/projects';
  import { formatDate } from '../format';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import { Query } from '../query.svelte';
  import Badge from '../ui/Badge.svelte';
  import Card from '../ui/Card.svelte';
  import Menu, { type MenuItem } from '../ui/Menu.svelte';
  import NameDialog from '../ui/NameDialog.svelte';
  import { attempt, toast } from '../ui/toasts.svelte';

  const recent = new Query(() => call('project.recent', {}));
  let renaming: RecentProject | null = $state(null);

  const thenList = (change: Promise<unknown>) => change.finally(() => recent.refresh());

  async function open({ key }: RecentProject) {
    await thenList(call('project.open', { key }));
    go({ screen: 'overview' });
  }

  async function remove({ key, name }: RecentProject) {
    await thenList(call('project.delete', { key }));
    toast(`Deleted ${name}.`, {
      action: { label: 'Undo', run: () => thenList(call('project.restore', { key })) },
      onlapse: () => thenList(call('project.discard', { key })),
    });
  }

  function itemsFor(entry: RecentProject): MenuItem[] {
    const { key, missing } = entry;
    const forget = { label: 'Remove from this list', run: () => thenList(call('project.forget', { key })) };
    if (missing) return [forget];
    return [
      { label: 'Rename…', run: () => (renaming = entry) },
      { label: 'Duplicate', run: () => thenList(call('project.duplicate', { key })) },
      { label: 'Show in folder', run: () => call('project.reveal', { key }) },
      forget,
      { label: 'Delete', danger: true, run: () => remove(entry) },
    ];
  }
</script>

{#if recent.value?.projects.length}
  <Card title="Recent projects" flush>
    <ul>
      {#each recent.value.projects as entry (entry.key)}
        <li class="row">
          <button class="bare grow" onclick={() => attempt(() => open(entry))}>
            <strong class="truncate">{entry.name}</strong>
            <span class="truncate muted small">{entry.path}</span>
          </button>
          {#if entry.missing}<Badge tone="warning">Not found</Badge>{/if}
          {#if entry.running}<Badge tone="info">Running</Badge>{/if}
          <span class="muted small">{formatDate(entry.openedAt)}</span>
          <Menu label="More for {entry.name}" items={itemsFor(entry)} />
        </li>
      {/each}
    </ul>
  </Card>
{/if}

{#if renaming}
  {@const { key, name } = renaming}
  <NameDialog
    title="Rename this project"
    {name}
    onname={(name) => thenList(call('project.rename', { key, name }))}
    onclose={() => (renaming = null)}
  />
{/if}

<style>
  ul {
    padding: 0;
  }
  li {
    padding-right: 8px;
    border-top: 1px solid var(--border);
  }
  li:hover {
    background: var(--background);
  }
  button {
    display: grid;
    padding: 8px 12px;
    outline-offset: -2px;
  }
  strong {
    font-weight: 500;
  }
</style>
