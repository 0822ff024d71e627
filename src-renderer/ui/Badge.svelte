<script lang="ts">
  import type { Snippet } from 'svelte';

  let { tone, children }: { tone?: 'info' | 'success' | 'warning' | 'danger'; children: Snippet } = $props();
</script>

<span style:color={tone && `var(--${tone})`} style:background={tone && `var(--${tone}-soft)`}>
  {@render children()}
</span>

<style>
  span {
    flex: none;
    padding: 1px 8px;
    border-radius: 10px;
    background: var(--hover);
    color: var(--muted);
    font-size: var(--small);
    font-weight: 500;
    white-space: nowrap;
  }
</style>
