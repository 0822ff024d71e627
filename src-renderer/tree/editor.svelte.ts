/** A figure's view while it is edited. Each change is saved in the project at once, and can be undone. */
import type { TreeView } from '../../src-shared/figures/tree-view';
import { call } from '../ipc.svelte';
import { attempt } from '../ui/toasts.svelte';

const MOST_STEPS = 200;

export class FigureEditor {
  view: TreeView;
  private past: TreeView[] = $state.raw([]);
  private future: TreeView[] = $state.raw([]);
  private gesture: string | undefined;
  private isSaving = false;

  readonly canUndo = $derived(this.past.length > 0);
  readonly canRedo = $derived(this.future.length > 0);

  constructor(
    private readonly runId: number,
    view: TreeView,
  ) {
    this.view = $state.raw(view);
  }

  /** Changes of one gesture, such as the letters of a name or a drag in the colour picker, are undone as one. */
  change(changes: Partial<TreeView>, gesture?: string): void {
    if (gesture === undefined || gesture !== this.gesture) this.past = [...this.past.slice(1 - MOST_STEPS), this.view];
    this.future = [];
    this.show({ ...this.view, ...changes });
    this.gesture = gesture;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  undo(): void {
    const previous = this.past.at(-1);
    if (!previous) return;
    [this.past, this.future] = [this.past.slice(0, -1), [...this.future, this.view]];
    this.show(previous);
  }

  redo(): void {
    const next = this.future.at(-1);
    if (!next) return;
    [this.past, this.future] = [[...this.past, this.view], this.future.slice(0, -1)];
    this.show(next);
  }

  private show(view: TreeView): void {
    this.view = view;
    this.endGesture();
    void this.save();
  }

  /** Changes that come while one is being saved are saved together. */
  private async save(): Promise<void> {
    if (this.isSaving) return;
    this.isSaving = true;
    for (let saved: TreeView | undefined; saved !== this.view;) {
      saved = this.view;
      const view = JSON.stringify(saved);
      await attempt(() => call('tree.setView', { runId: this.runId, view }));
    }
    this.isSaving = false;
  }
}

let latest: { key: string; editor: FigureEditor } | undefined;

/** A figure's history outlasts a visit to another screen, unless the figure has been changed from another run. */
export function editorFor(projectKey: string, runId: number, stored: TreeView): FigureEditor {
  const key = `${runId} ${projectKey}`;
  if (latest?.key !== key || JSON.stringify(latest.editor.view) !== JSON.stringify(stored)) {
    latest = { key, editor: new FigureEditor(runId, stored) };
  }
  return latest.editor;
}
