<!-- Cards under a heading that folds them away. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** What it holds, in a few words. */
    note: string;
    open?: boolean;
    children: Snippet;
  }

  let { title, note, open = $bindable(false), children }: Props = $props();
</script>

<details bind:open>
  <summary>{title} <span class="muted">{note}</span></summary>
  <div class="stack">{@render children()}</div>
</details>

<style>
  summary {
    padding: 4px 2px;
    font-weight: 600;
  }
  span {
    margin-left: 6px;
    font-weight: 400;
  }
  div {
    margin-top: 8px;
  }
</style>
