<!-- The splits whose probabilities differ, the greatest difference first. -->
<script lang="ts">
  import { abridgeNames } from '../../src-shared/summary/assess';
  import { LEAST_DIFFERENCE, type Comparison } from '../../src-shared/summary/compare';
  import Card from '../ui/Card.svelte';
  import EntryTable from './EntryTable.svelte';

  let { comparison }: { comparison: Comparison } = $props();
  const { entries, splits, differingSplits } = $derived(comparison);
  const canDiffer = $derived(entries.some(({ tree, taxonSet }, index) => tree && taxonSet !== index));
  const note = $derived(
    `${differingSplits === 0 ? 'None' : differingSplits} with probabilities ${LEAST_DIFFERENCE} or more apart` +
      (differingSplits > splits.length ? `; the first ${splits.length} are shown` : ''),
  );
</script>

{#if canDiffer}
  <Card title="Differing splits" {note} flush>
    {#if splits.length > 0}
      <EntryTable corner="Smaller side" names={entries.map((entry) => entry.name)}>
        {#each splits as { taxa, probabilities }, row (row)}
          <tr>
            <th scope="row" title={taxa.join(', ')}>{abridgeNames(taxa)}</th>
            {#each probabilities as probability, column (column)}
              <td class="number">
                {#if probability === null}–{:else}
                  <span class="bar" style:--share="{100 * probability}%"></span>
                  <span class="value">
                    {entries[column].converged === null ? (probability ? 'yes' : 'no') : probability.toFixed(2)}
                  </span>
                {/if}
              </td>
            {/each}
          </tr>
        {/each}
      </EntryTable>
    {/if}
  </Card>
{/if}

<style>
  th {
    font-weight: 400;
    overflow-wrap: anywhere;
  }
  .bar {
    display: inline-block;
    width: 64px;
    height: 7px;
    border-radius: 4px;
    background: linear-gradient(to right, var(--chain-0) var(--share), var(--hover) var(--share));
  }
  .value {
    display: inline-block;
    width: 32px;
  }
</style>
