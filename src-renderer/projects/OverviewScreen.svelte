<!-- A project at a glance: its runs, which are also the queue, its datasets and its notes. -->
<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import { describeSize, formatDate } from '../format';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import Banner from '../ui/Banner.svelte';
  import Card from '../ui/Card.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import FirstData from './FirstData.svelte';
  import ProjectNotes from './ProjectNotes.svelte';
  import RunList from './RunList.svelte';
</script>

<div class="page">
  {#if project.current?.folderWarning}
    <Banner tone="warning" title="This project is in a synchronised folder">{project.current.folderWarning}</Banner>
  {/if}

  {#if project.datasets.length + project.runs.length === 0}
    <div>
      <EmptyState icon={FileDown} title="This project has no data yet">
        Drop an alignment or a trait table anywhere on the window.
        {#snippet actions()}<FirstData />{/snippet}
      </EmptyState>
    </div>
  {/if}

  <RunList />

  {#if project.datasets.length > 0}
    <Card title="Datasets" flush>
      <table>
        <thead><tr><th>Name</th><th>Data</th><th>Notes</th><th>Added</th></tr></thead>
        <tbody>
          {#each project.datasets as dataset (dataset.id)}
            <tr>
              <th scope="row">
                <button class="bare link" onclick={() => go({ screen: 'dataset', datasetId: dataset.id })}>
                  {dataset.name}
                </button>
              </th>
              <td class="whole">{describeSize(dataset)}</td>
              <td class="muted">{dataset.notes.split('\n')[0]}</td>
              <td class="muted whole">{formatDate(dataset.createdAt)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </Card>
  {/if}

  {#if project.current}<ProjectNotes project={project.current} />{/if}
</div>

<style>
  tbody th {
    min-width: 200px;
  }
  .whole {
    white-space: nowrap;
  }
</style>
