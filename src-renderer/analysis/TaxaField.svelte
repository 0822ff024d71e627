<!-- A setting that is a list of taxa. -->
<script lang="ts">
  import { declarationOf, type SettingName } from '../../src-shared/settings/settings';
  import type { Draft } from './draft.svelte';
  import { helpFor } from './form';
  import TaxonList from './TaxonList.svelte';

  let { draft, name, taxa }: { draft: Draft; name: SettingName; taxa: string[] } = $props();
</script>

<TaxonList
  label={declarationOf(name).label}
  help={helpFor(name)}
  none="None"
  {taxa}
  chosen={(draft.get(name) ?? []) as string[]}
  onchange={(chosen) => draft.set(name, chosen as never)}
/>
