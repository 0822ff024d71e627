/** The projects that this user has opened. The page names one by its key, so it can reach no other file. */
import { createHash } from 'node:crypto';
import { InputError } from '../../src-shared/errors';
import type { Preferences } from './preferences';

const MOST_REMEMBERED = 100;

export const keyOf = (path: string): string => createHash('sha256').update(path).digest('hex');

export class RecentProjects {
  constructor(private readonly preferences: Preferences) {}

  get all() {
    return this.preferences.values.recentProjects;
  }

  get(key: string) {
    const entry = this.all.find(({ path }) => keyOf(path) === key);
    if (!entry) throw new InputError('That project is no longer in the list. Open it from its file.');
    return entry;
  }

  remember(path: string, name: string): void {
    const entries = [{ path, name, openedAt: Date.now() }, ...this.without(path)];
    this.preferences.set({ recentProjects: entries.slice(0, MOST_REMEMBERED) });
  }

  forget(path: string): void {
    this.preferences.set({ recentProjects: this.without(path) });
  }

  private without(path: string) {
    return this.all.filter((entry) => entry.path !== path);
  }
}
