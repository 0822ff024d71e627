<!-- A button. One that shows only an icon needs a `label`. While an async `onclick` runs, it shows so and waits. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Spinner from './Spinner.svelte';
  import { attempt } from './toasts.svelte';

  interface Props extends Omit<HTMLButtonAttributes, 'onclick'> {
    variant?: 'plain' | 'primary' | 'ghost' | 'danger';
    small?: boolean;
    icon?: LucideIcon;
    label?: string;
    /** What it throws is shown as a toast. */
    onclick?: (event: MouseEvent) => unknown;
  }

  let { variant = 'plain', small = false, icon: Icon, label, onclick, children, ...rest }: Props = $props();
  let busy = $state(false);

  async function press(event: MouseEvent) {
    if (busy) return;
    busy = true;
    await attempt(() => onclick?.(event));
    busy = false;
  }
</script>

<button
  type="button"
  aria-label={label}
  aria-busy={busy}
  title={label}
  {...rest}
  class={[variant, { compact: small, square: !children }]}
  onclick={press}
>
  {#if Icon && busy}<Spinner />{:else if Icon}<Icon size={15} aria-hidden="true" />{/if}
  {@render children?.()}
</button>

<style>
  button {
    --height: var(--control);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--height);
    padding: 0 12px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface);
    font-weight: 500;
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  button[aria-busy='true'] {
    cursor: progress;
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .compact {
    --height: 24px;
    padding: 0 8px;
    font-size: var(--small);
  }
  .square {
    width: var(--height);
    padding: 0;
  }
  .primary {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
  }
  button.primary:hover:enabled {
    background: var(--accent-hover);
  }
  .ghost {
    border-color: transparent;
    background: none;
  }
  .danger {
    color: var(--danger);
  }
</style>
