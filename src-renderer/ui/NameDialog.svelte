<!-- Asks for the name of a project, a dataset or a run. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Dialog from './Dialog.svelte';
  import Field from './Field.svelte';

  interface Props {
    title: string;
    name: string;
    help?: string;
    action?: string;
    onname: (name: string) => unknown;
    onclose: () => void;
    children?: Snippet;
  }

  let { title, name, help, action = 'Rename', onname, onclose, children }: Props = $props();
</script>

<Dialog {title} {onclose} confirm={{ label: action, run: () => onname(name.trim()) }}>
  <Field label="Name" {help}>
    <input
      bind:value={name}
      required
      pattern=".*\S.*"
      maxlength="120"
      onfocus={(event) => event.currentTarget.select()}
    />
  </Field>
  {@render children?.()}
</Dialog>
