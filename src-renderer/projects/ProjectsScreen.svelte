<!-- Where Coppice starts: the ways to begin, and the recent projects. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import FileDown from '@lucide/svelte/icons/file-down';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Plus from '@lucide/svelte/icons/plus';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import Logo from '../shell/Logo.svelte';
  import Button from '../ui/Button.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import FirstData from './FirstData.svelte';
  import NewProjectDialog from './NewProjectDialog.svelte';
  import RecentProjects from './RecentProjects.svelte';

  let creating = $state(false);
</script>

<div class="page">
  <div class="stack column">
    <div class="row title">
      <Logo size={48} />
      <div class="grow">
        <h1>Coppice</h1>
        <p class="muted">Bayesian phylogenies, with a plain word on whether to trust them.</p>
      </div>
      <Button icon={Plus} onclick={() => (creating = true)}>New project</Button>
      <Button icon={FolderOpen} onclick={() => call('project.open', {})}>Open project</Button>
    </div>

    {#if project.current}
      <div>
        <Button variant="ghost" icon={ArrowLeft} onclick={() => go({ screen: 'overview' })}>
          Back to {project.current.name}
        </Button>
      </div>
    {:else}
      <div class="drop">
        <EmptyState icon={FileDown} title="Drop an alignment or a trait table here">
          FASTA, NEXUS, PHYLIP, CSV and more. Coppice makes a project for it, and one click gives a tree. Nothing leaves
          this computer.
          {#snippet actions()}<FirstData />{/snippet}
        </EmptyState>
      </div>
    {/if}

    <RecentProjects />
  </div>
</div>

{#if creating}<NewProjectDialog onclose={() => (creating = false)} />{/if}

<style>
  .column {
    gap: 20px;
    width: min(100%, 820px);
    margin: 7vh auto 0;
  }
  .title div {
    margin-left: 6px;
  }
  h1 {
    font-size: 22px;
    letter-spacing: -0.01em;
    line-height: 1.2;
  }
  .drop {
    border: 1.5px dashed var(--border-strong);
    border-radius: 10px;
    background: var(--surface);
  }
</style>
