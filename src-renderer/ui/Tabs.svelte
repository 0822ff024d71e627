<!-- A choice of one view among a few, moved through with the arrow keys. `segmented` is the compact look for toolbars. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    /** Each value's name. */
    options: Partial<Record<Value, string>>;
    value: Value;
    segmented?: boolean;
  }

  let { label, options, value = $bindable(), segmented = false }: Props = $props();
  const values = $derived(Object.keys(options) as Value[]);
  const buttons: HTMLElement[] = $state([]);

  function move({ key }: KeyboardEvent) {
    const at = values.indexOf(value);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[key];
    if (to === undefined) return;
    const index = (to + values.length) % values.length;
    value = values[index];
    buttons[index].focus();
  }
</script>

<div role="tablist" aria-label={label} class={segmented ? 'segmented' : 'underlined'}>
  {#each values as option, index (option)}
    <button
      bind:this={buttons[index]}
      type="button"
      class="bare"
      role="tab"
      aria-selected={option === value}
      tabindex={option === value ? 0 : -1}
      onclick={() => (value = option)}
      onkeydown={move}
    >
      {options[option]}
    </button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
  }
  button {
    padding: 0 10px;
    color: var(--muted);
    font-weight: 500;
    white-space: nowrap;
    outline-offset: -2px;
  }
  button:hover,
  button[aria-selected='true'] {
    color: var(--text);
  }
  .underlined button {
    min-height: 36px;
  }
  .underlined [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
  .segmented {
    height: var(--control);
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }
  .segmented [aria-selected='true'] {
    border-radius: 4px;
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--border);
  }
</style>
