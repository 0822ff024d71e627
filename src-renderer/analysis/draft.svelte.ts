/** Settings in the making: what the user has chosen, over the defaults that a worker fills in and checks. */
import type { AnalysisPreview, FileSetUpPreview } from '../../src-shared/contracts/ipc/analysis';
import { hasDates } from '../../src-shared/data/dates/tip-ages';
import { defaultDatedPrior } from '../../src-shared/models/dating/dated-priors';
import { defaultTreePrior } from '../../src-shared/models/priors/tree-priors';
import { withSamplerDefaults } from '../../src-shared/settings/defaults';
import { forOtherMethod } from '../../src-shared/settings/method-settings';
import { without, type SettingName, type SettingsRequest } from '../../src-shared/settings/settings';
import { call } from '../ipc.svelte';
import { project } from '../project.svelte';
import { Query } from '../query.svelte';
import { workersSetting } from '../shell/workers.svelte';

/** What was being set up for each dataset, so that a look at another screen loses nothing. */
const unfinished: Record<string, SettingsRequest | undefined> = {};

export class Draft {
  request: SettingsRequest = $state.raw({});
  readonly preview: Query<AnalysisPreview>;
  readonly fromFile: Query<FileSetUpPreview | null>;

  constructor(
    readonly datasetId: number,
    given?: SettingsRequest,
  ) {
    const key = `${project.current?.key} ${project.dataset(datasetId)?.createdAt} ${datasetId}`;
    this.request = given ?? unfinished[key] ?? {};
    this.preview = new Query(() => {
      void workersSetting.changes;
      return call('analysis.preview', this.message);
    });
    this.fromFile = new Query(() => call('analysis.fileSetUp', { datasetId }));
    $effect(() => void (unfinished[key] = this.request));
  }

  get message(): { datasetId: number; settings: SettingsRequest } {
    return { datasetId: this.datasetId, settings: this.request };
  }

  /** Undefined until a default is known. */
  get<Name extends SettingName>(name: Name): SettingsRequest[Name] {
    const dataset = project.dataset(this.datasetId);
    const file = this.request.fileSetUp === 'ignore' ? undefined : this.fromFile.value?.request;
    const { clock, tipDates = [], datesInNames = '', calibrations = [] } = { ...file, ...this.request };
    const datesTips = hasDates({ tipDates, datesInNames });
    const isDated = clock ? clock !== 'none' : datesTips || calibrations.length > 0;
    const known: SettingsRequest = {
      ...this.preview.value?.settings,
      // The form's layout depends on this, and must not shift under the pointer when the preview arrives.
      ...(dataset && { treePrior: defaultTreePrior(dataset.dataType) }),
      ...(isDated && { treePrior: defaultDatedPrior(datesTips) }),
      ...(file?.treePrior && { treePrior: file.treePrior }),
      // Settings that are refused leave the last preview in place, and it may be of another method.
      ...(this.preview.error && withSamplerDefaults(this.request, navigator.hardwareConcurrency)),
      ...dataset?.selection,
      ...this.request,
    };
    return known[name];
  }

  /** Undefined goes back to the default. */
  set<Name extends SettingName>(name: Name, value: SettingsRequest[Name]): void {
    const rest = name === 'method' ? forOtherMethod(this.request) : without(this.request, [name]);
    this.request = value === undefined ? rest : { ...rest, [name]: value };
  }
}
