/** Which settings each part of the form holds, as their declarations say. */
import type { DatasetType } from '../../src-shared/data/dataset';
import { methodReads } from '../../src-shared/settings/method-settings';
import type { Form, Group, Setting } from '../../src-shared/settings/setting';
import {
  declarationOf,
  GROUP_NAMES,
  nameOf,
  namesIn,
  switchesLast,
  type SettingName,
} from '../../src-shared/settings/settings';
import type { Draft } from './draft.svelte';

export function helpFor(name: SettingName): string {
  const { help, formHelp = help } = declarationOf(name);
  return `${formHelp}.`;
}

/** A section's own group comes first, then the settings that others place in it. */
function settingsOf(section: Group): SettingName[] {
  const own = namesIn(section).filter((name) => !declarationOf(name).formSection);
  const placed = GROUP_NAMES.flatMap(namesIn).filter((name) => declarationOf(name).formSection === section);
  return switchesLast([...own, ...placed]);
}

/** Those of a section that the data and the method make use of. */
export function offeredSettings(section: Group, draft: Draft, dataType: DatasetType): SettingName[] {
  const method = draft.get('method') ?? 'auto';
  const form: Form = {
    dataType,
    shown: <Value>(setting: Setting<Value>) => draft.get(nameOf(setting)) as Value | undefined,
  };
  return settingsOf(section).filter(
    (name) => methodReads(method, name) && (declarationOf(name).offered?.(form) ?? true),
  );
}
