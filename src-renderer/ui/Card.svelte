<!-- A titled region of a screen. `flush` leaves out the padding, for tables and canvases. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** A few words after the title. */
    note?: string;
    flush?: boolean;
    actions?: Snippet;
    children: Snippet;
  }

  let { title, note, flush = false, actions, children }: Props = $props();
</script>

<section aria-label={title}>
  <div class="row head">
    <h2>{title}</h2>
    <span class="grow truncate muted small" title={note}>{note}</span>
    {@render actions?.()}
  </div>
  <div class={['stack', { padded: !flush }]}>{@render children()}</div>
</section>

<style>
  section {
    min-width: 0;
    overflow: clip;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
  }
  .head {
    min-height: 40px;
    padding: 5px 12px;
  }
  h2 {
    white-space: nowrap;
  }
  .padded {
    padding: 0 12px 12px;
  }
</style>
