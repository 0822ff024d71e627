<!-- Names the one native input, select or textarea inside it, and gives it a line of help or an error. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    help?: string;
    error?: string | null;
    /** With the label beside the control, as in a toolbar. */
    inline?: boolean;
    children: Snippet;
  }

  let { label, help, error, inline = false, children }: Props = $props();
  const id = $props.id();

  function describeControl(field: HTMLElement) {
    const control = field.querySelector('input, select, textarea');
    control?.setAttribute('id', id);
    control?.setAttribute('aria-describedby', `${id}-note`);
    control?.setAttribute('aria-invalid', String(Boolean(error)));
  }
</script>

<div class={['field', { inline }]} {@attach describeControl}>
  <label for={id}>{label}</label>
  {@render children()}
  <p id="{id}-note" class={['small', error ? 'error' : 'muted']} hidden={!error && !help}>{error || help}</p>
</div>

<style>
  .field {
    display: flex;
    flex-direction: column;
    gap: 4px;
    min-width: 0;
  }
  .inline {
    flex-direction: row;
    align-items: center;
    gap: 6px;
  }
  label {
    font-weight: 500;
  }
  .inline label {
    color: var(--muted);
    font-weight: 400;
    white-space: nowrap;
  }
  .error {
    color: var(--danger);
  }
</style>
