<!-- A prior, as a choice of distribution and a field for each of its values, beside its density. -->
<script lang="ts">
  import type { Distribution } from '../../src-shared/models/distributions';
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import { messageOf } from '../ipc.svelte';
  import Field from '../ui/Field.svelte';
  import { unlessTyping } from '../ui/typing.svelte';
  import { asFamily, FAMILIES, fieldsOf, isFilledIn, textOf } from './prior-text';
  import PriorCurve from './PriorCurve.svelte';

  interface Props {
    label: string;
    /** What the density is of, if the label does not say. */
    of?: string;
    help: string;
    text: string;
    families: string[];
    /** Whether an offset is offered before there is one. */
    shifts?: boolean;
    /** Throws if the prior cannot work. Undefined for one without a density. */
    read: (text: string) => Distribution | undefined;
    /** Whether to offer the way back to a default, which is the empty text. */
    resets?: boolean;
    onchange: (text: string) => void;
  }

  let { label, of = label, help, text, families, shifts = false, resets = false, read, onchange }: Props = $props();

  const fields = $derived(fieldsOf(text));
  const { family, values, offset } = $derived(fields);
  const hasOffset = $derived(offset !== '' || (shifts && family !== 'normal' && family !== 'uniform'));
  const { distribution, error } = $derived.by(() => {
    try {
      return { distribution: isFilledIn(text) ? read(text) : undefined };
    } catch (thrown) {
      return { error: inPlainWords(messageOf(thrown)).replace(/^.* cannot work\. /, '') };
    }
  });
  const median = $derived(family === 'fixed' ? Number(values[0]) : distribution?.quantile(0.5));
</script>

<div class="prior" role="group" aria-label="Prior of {of}">
  <div>
    <div class="fields">
      <Field {label}>
        <select value={family} onchange={({ currentTarget: { value } }) => onchange(value && asFamily(value, median))}>
          {#each new Set([...families, family]) as name (name)}
            <option value={name}>{FAMILIES[name]?.label ?? name}</option>
          {/each}
          {#if resets}<option value="">Back to the default</option>{/if}
        </select>
      </Field>
      {#each FAMILIES[family]?.values ?? [] as name, index (name)}
        <Field label={name}>
          <input
            inputmode="decimal"
            {@attach unlessTyping(() => values[index])}
            onchange={({ currentTarget: { value } }) =>
              onchange(textOf({ ...fields, values: values.with(index, value.trim()) }))}
          />
        </Field>
      {/each}
      {#if hasOffset}
        <Field label="Offset">
          <input
            inputmode="decimal"
            placeholder="0"
            {@attach unlessTyping(() => offset)}
            onchange={({ currentTarget: { value } }) => onchange(textOf({ ...fields, offset: value.trim() }))}
          />
        </Field>
      {/if}
    </div>
    <p class={['small', error ? 'error' : 'muted']} role="status">
      {error ?? (isFilledIn(text) ? help : 'Fill in its values.')}
    </p>
  </div>
  {#if distribution}<PriorCurve {distribution} {of} />{/if}
</div>

<style>
  .prior {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 220px;
    gap: 24px;
    min-height: 78px;
  }
  .fields {
    display: grid;
    grid-template-columns: minmax(0, 5fr) repeat(3, minmax(0, 3fr));
    align-items: end;
    gap: 8px;
    margin-bottom: 4px;
  }
  .error {
    color: var(--danger);
  }
</style>
