<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    label: string;
    help?: string;
    checked?: boolean;
  }

  let { label, help, checked = $bindable(), ...rest }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label class="row"><input type="checkbox" aria-describedby={help && id} {...rest} bind:checked />{label}</label>
  {#if help}<p {id} class="muted small">{help}</p>{/if}
</div>

<style>
  label {
    min-height: 24px;
  }
  p {
    padding-left: 23px;
  }
</style>
