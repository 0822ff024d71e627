/** Brief messages at the foot of the window. Errors stay until they are dismissed; mere news gives way to the next. */
import { call, messageOf } from '../ipc.svelte';

export interface Toast {
  message: string;
  tone?: 'info' | 'danger';
  action?: { label: string; run: () => unknown };
  /** Called when the toast goes without its action having been taken. */
  onlapse?: () => unknown;
}

const SECONDS_SHOWN = 4;
const SECONDS_TO_ACT = 12;

class Toasts {
  shown: Toast[] = $state.raw([]);
}

export const toasts = new Toasts();

export function dismiss(gone: Toast, acted = false): void {
  if (!toasts.shown.includes(gone)) return;
  toasts.shown = toasts.shown.filter((other) => other !== gone);
  void attempt(() => (acted ? gone.action?.run() : gone.onlapse?.()));
}

export function toast(message: string, options: Omit<Toast, 'message'> = {}): void {
  const added = { message, ...options };
  const isOutdated = (other: Toast) => !other.action && (other.message === message || other.tone !== 'danger');
  toasts.shown = [...toasts.shown.filter((other) => !isOutdated(other)), added];
  if (added.tone !== 'danger') setTimeout(dismiss, 1000 * (added.action ? SECONDS_TO_ACT : SECONDS_SHOWN), added);
}

/** Does something for a button that has no place of its own to show an error. Undefined if it failed. */
export async function attempt<Result>(action: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await action();
  } catch (error) {
    toast(messageOf(error), { tone: 'danger' });
    return undefined;
  }
}

export async function copy(text: string, what: string): Promise<void> {
  await call('shell.copy', { text });
  toast(`Copied ${what}.`);
}
