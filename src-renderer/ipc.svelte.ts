/** The page's side of the channels declared in src-shared/contracts/ipc. */
import type { Bridge, ChannelName, Channels, Events } from '../src-shared/contracts/ipc';
import type { AnswerOf, RequestOf } from '../src-shared/contracts/ipc/channel';
import type { Command } from '../src-shared/contracts/ipc/shell';
import { InputError } from '../src-shared/errors';

const bridge = (window as unknown as { coppice: Bridge }).coppice;

/** Rejects with an InputError when the user can mend the cause. */
export async function call<Name extends ChannelName>(
  name: Name,
  request: RequestOf<Channels[Name]>,
): Promise<AnswerOf<Channels[Name]>> {
  // Reactive proxies cannot be sent.
  const reply = await bridge.call(name, $state.snapshot(request));
  if ('error' in reply) throw reply.mendable ? new InputError(reply.error) : new Error(reply.error);
  return reply.answer as AnswerOf<Channels[Name]>;
}

/** Listens for as long as the calling component is shown. */
export function listen<Name extends keyof Events>(event: Name, listener: (payload: Events[Name]) => void): void {
  // What the listener returns would be copied back across the bridge, which fails for reactive state.
  $effect(() => bridge.listen(event, (payload) => void listener(payload as Events[Name])));
}

/** Answers a menu item, or its shortcut, for as long as the calling component is shown. */
export function onCommand(command: Command, action: () => unknown): void {
  listen('shell.command', (given) => {
    if (given === command) action();
  });
}

export const openDropped = (files: File[]): void => bridge.drop(files);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
