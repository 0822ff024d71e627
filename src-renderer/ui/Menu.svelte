<!-- A button that opens a list of actions. Without `text` it is an ellipsis. -->
<script lang="ts" module>
  export interface MenuItem {
    label: string;
    run: () => unknown;
    /** A second line. */
    help?: string;
    danger?: boolean;
    disabled?: boolean;
  }
</script>

<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Button from './Button.svelte';
  import { attempt } from './toasts.svelte';

  interface Props {
    label: string;
    text?: boolean;
    icon?: LucideIcon;
    items: MenuItem[];
  }

  let { label, text = false, icon, items }: Props = $props();
  const id = $props.id();
  let list: HTMLElement;
  const opener = { popovertarget: id, 'aria-haspopup': 'menu', style: `anchor-name: --${id}` } as const;

  function focusItem(step: number) {
    const enabled = [...list.querySelectorAll<HTMLElement>('button:enabled')];
    enabled.at((enabled.findIndex((item) => item === document.activeElement) + step) % enabled.length)?.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key === 'Tab') list.hidePopover();
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    focusItem(event.key === 'ArrowDown' ? 1 : -1);
  }

  function choose(item: MenuItem) {
    list.hidePopover();
    void attempt(item.run);
  }
</script>

{#if text}
  <Button {icon} {...opener}>{label}<ChevronDown size={14} aria-hidden="true" /></Button>
{:else}
  <Button variant="ghost" icon={icon ?? Ellipsis} {label} {...opener} />
{/if}
<div
  bind:this={list}
  {id}
  popover="auto"
  role="menu"
  tabindex="-1"
  aria-label={label}
  style:position-anchor="--{id}"
  ontoggle={({ newState }) => newState === 'open' && focusItem(1)}
  {onkeydown}
>
  {#each items as item (item.label)}
    <button
      type="button"
      role="menuitem"
      class={['bare', { danger: item.danger }]}
      disabled={item.disabled}
      onclick={() => choose(item)}
    >
      {item.label}
      {#if item.help}<span class="muted small">{item.help}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    inset: anchor(bottom) anchor(right) auto auto;
    position-try-fallbacks: flip-block, flip-inline;
    width: max-content;
    min-width: 170px;
    max-width: 360px;
    max-height: 75vh;
    margin: 4px 0;
    padding: 4px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  button {
    display: grid;
    width: 100%;
    padding: 6px 10px;
    border-radius: 4px;
    outline-offset: -2px;
  }
  button:hover:enabled,
  button:focus-visible {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  .danger {
    color: var(--danger);
  }
</style>
