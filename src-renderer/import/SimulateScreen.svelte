<!-- Makes a dataset whose true tree is known, for trying a method or planning a study. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import { simulationRequestSchema } from '../../src-shared/simulation/request';
  import { call, messageOf } from '../ipc.svelte';
  import { go, navigation } from '../navigation.svelte';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import Card from '../ui/Card.svelte';
  import Field from '../ui/Field.svelte';
  import { toast } from '../ui/toasts.svelte';
  import Working from './Working.svelte';

  const KINDS = [
    {
      label: 'DNA',
      model: 'HKY{4}+G4{0.5}',
      sites: 1000,
      unit: 'Sites',
      others: 'JC, K2P{2} or GTR{1,4,1,1,4}+I{0.2}',
    },
    { label: 'Protein', model: 'LG+G4{0.8}', sites: 300, unit: 'Sites', others: 'WAG, JTT or mtREV' },
    {
      label: 'Morphology',
      model: 'Mk+ASC',
      sites: 150,
      unit: 'Characters',
      others: 'Mk, which keeps constant characters',
    },
    { label: 'Continuous traits', model: 'BM{1}', sites: 50, unit: 'Traits', others: 'BM{2}, with twice the variance' },
    {
      label: 'Gene frequencies',
      model: 'BM{0.05}',
      sites: 500,
      unit: 'Loci',
      others: 'BM{0.01}, with less drift',
      frequencies: true,
    },
  ];

  const TREE_PRIORS = [
    {
      name: 'coalescent',
      label: 'Coalescent (clock)',
      value: '10',
      unit: 'Rate',
      help: 'Of merging, for each pair of lineages.',
    },
    { name: 'yule', label: 'Yule (clock)', value: '10', unit: 'Rate', help: 'Of splitting, for each lineage.' },
    {
      name: 'uniform',
      label: 'Uniform waits (clock)',
      value: '0.05',
      unit: 'Longest wait',
      help: 'Between one merge and the next.',
    },
    {
      name: 'exponential',
      label: 'Exponential branches (unrooted)',
      value: '20',
      unit: 'Rate',
      help: 'One over the mean branch length.',
    },
    {
      name: 'gamma-dirichlet',
      label: 'Gamma-Dirichlet (unrooted)',
      value: '10,10',
      unit: 'Shape and rate',
      help: 'Of the tree’s total length.',
    },
  ];

  const { route } = navigation;
  const { shape } = simulationRequestSchema;
  const bounds = (field: (typeof shape)['taxa']) => ({ min: field.unwrap().minValue, max: field.unwrap().maxValue });

  let kind = $state.raw(KINDS[0]);
  let prior = $state.raw(TREE_PRIORS[1]);
  let model = $derived(kind.model);
  let sites = $derived(kind.sites);
  let priorValue = $derived(prior.value);
  let taxa = $state(12);
  let seed = $state(1);
  let working = $state(false);
  let error: string | null = $state(null);
  let form: HTMLFormElement | undefined = $state();

  const request = $derived({
    taxa,
    sites,
    treePrior: `${prior.name}:${priorValue}`,
    model,
    frequencies: kind.frequencies,
    seed,
  });

  async function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    working = true;
    try {
      const { id } = await call('dataset.simulate', { request });
      if (navigation.route === route) go({ screen: 'dataset', datasetId: id });
    } catch (thrown) {
      error = messageOf(thrown);
    }
    working = false;
  }

  async function saveTree() {
    if (form?.reportValidity() && (await call('dataset.saveSimulatedTree', { request }))) toast('Saved the true tree.');
  }
</script>

{#if working}
  <Working label="Simulating" />
{:else}
  <form class="page" bind:this={form} {onsubmit}>
    <Card title="Tree" note="Drawn from a prior">
      <div class="fields">
        <Field label="Taxa"><input type="number" required {...bounds(shape.taxa)} bind:value={taxa} /></Field>
        <Field label="Tree prior">
          <select bind:value={prior}>
            {#each TREE_PRIORS as option (option.name)}<option value={option}>{option.label}</option>{/each}
          </select>
        </Field>
        <Field label={prior.unit} help={prior.help}><input required bind:value={priorValue} /></Field>
      </div>
    </Card>
    <Card title="Characters" note="Evolved along that tree">
      <div class="fields">
        <Field label={kind.unit}><input type="number" required {...bounds(shape.sites)} bind:value={sites} /></Field>
        <Field label="Kind of data">
          <select bind:value={kind}>
            {#each KINDS as option (option.label)}<option value={option}>{option.label}</option>{/each}
          </select>
        </Field>
        <Field label="Model" help="Values go in braces. Or try {kind.others}.">
          <input required bind:value={model} />
        </Field>
      </div>
    </Card>
    {#if error}<Banner tone="danger">{error}</Banner>{/if}
    <div class="row">
      <Field inline label="Seed"><input type="number" required {...bounds(shape.seed)} bind:value={seed} /></Field>
      <span class="grow muted small">The same settings and seed give the same tree and data.</span>
      <Button title="As Newick, to compare with what a run finds" onclick={saveTree}>Save the true tree…</Button>
      <Button type="submit" variant="primary" icon={Dices}>Simulate</Button>
    </div>
  </form>
{/if}

<style>
  form > :global(*) {
    max-width: 860px;
  }
  .fields {
    display: grid;
    grid-template-columns: 120px 1fr 1fr;
    align-items: start;
    gap: 14px;
  }
  .row input {
    width: 120px;
  }
</style>
