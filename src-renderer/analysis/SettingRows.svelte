<!-- A setting that is a list of rows, across the whole form, under its label and the button that adds a row. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { declarationOf, type SettingName } from '../../src-shared/settings/settings';
  import { helpFor } from './form';

  let { name, action, children }: { name: SettingName; action: Snippet; children: Snippet } = $props();
  const { label } = $derived(declarationOf(name));
</script>

<div class="stack" role="group" aria-label={label}>
  <div class="row">
    <p class="grow"><strong>{label}</strong> <span class="muted small">{helpFor(name)}</span></p>
    {@render action()}
  </div>
  {@render children()}
</div>

<style>
  .stack {
    grid-column: 1 / -1;
    gap: 6px;
  }
  strong {
    margin-right: 4px;
    font-weight: 500;
  }
</style>
