<!-- A message in its place on a screen. Its tone shows in an icon as well as in colour. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

  interface Props {
    tone?: keyof typeof ICONS;
    title?: string;
    /** Cuts a long title short, so that it cannot change the banner's height. */
    oneLine?: boolean;
    children?: Snippet;
    actions?: Snippet;
  }

  let { tone = 'info', title, oneLine = false, children, actions }: Props = $props();
  const Icon = $derived(ICONS[tone]);
</script>

<div
  class="banner"
  role={tone === 'danger' ? 'alert' : 'status'}
  style:--tone="var(--{tone})"
  style:background="var(--{tone}-soft)"
>
  <span class="icon"><Icon size={16} aria-hidden="true" /></span>
  <div class="grow text">
    {#if title}<strong class={{ truncate: oneLine }} title={oneLine ? title : undefined}>{title}</strong>{/if}
    {@render children?.()}
  </div>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .banner {
    display: flex;
    align-items: flex-start;
    gap: 10px;
    padding: 7px 12px;
    border: 1px solid color-mix(in srgb, var(--tone) 28%, transparent);
    border-radius: var(--radius);
  }
  .icon {
    display: flex;
    padding-top: 4px;
    color: var(--tone);
  }
  .text {
    padding: 3px 0 2px;
    overflow-wrap: anywhere;
  }
  strong {
    display: block;
    font-weight: 600;
  }
</style>
