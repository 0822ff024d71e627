<!-- Fills a space that has nothing to show yet: what belongs there, and how to get it. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    icon: LucideIcon;
    title: string;
    children?: Snippet;
    actions?: Snippet;
  }

  let { icon: Icon, title, children, actions }: Props = $props();
</script>

<div class="empty">
  <span class="icon"><Icon size={22} aria-hidden="true" /></span>
  <h2>{title}</h2>
  {#if children}<p class="muted">{@render children()}</p>{/if}
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 8px;
    height: 100%;
    padding: 32px;
    text-align: center;
  }
  .icon {
    display: flex;
    padding: 12px;
    border-radius: 50%;
    background: var(--hover);
    color: var(--muted);
  }
  h2 {
    font-size: 15px;
  }
  p {
    max-width: 460px;
    overflow-wrap: anywhere;
  }
  .row {
    margin-top: 8px;
  }
</style>
