/** Answers the page. Every message's sender is checked, and every request is parsed by its channel's schema. */
import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { CHANNELS, type ChannelName, type Channels, type Events } from '../../src-shared/contracts/ipc';
import type { Handlers, Reply } from '../../src-shared/contracts/ipc/channel';
import { InputError } from '../../src-shared/errors';
import { logFault } from './log';
import { PAGE_URL } from './security';

export type Emit = <Name extends keyof Events>(event: Name, payload: Events[Name]) => void;

export function emitterFor(window: BrowserWindow): Emit {
  return (event, payload) => {
    if (!window.isDestroyed()) window.webContents.send(`event:${event}`, payload);
  };
}

function isFromPage({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent, window: BrowserWindow): boolean {
  return (
    !window.isDestroyed() &&
    sender === window.webContents &&
    senderFrame === sender.mainFrame &&
    senderFrame.url.split('#')[0] === PAGE_URL
  );
}

/** What to tell the user of an error. One that they cannot mend also goes into the log. */
export function explain(error: unknown, place: string): { error: string; mendable: boolean } {
  if (error instanceof InputError) return { error: error.message, mendable: true };
  logFault(place, error);
  return { error: error instanceof Error ? error.message : String(error), mendable: false };
}

async function answer(handlers: Handlers<Channels>, name: ChannelName, request: unknown): Promise<Reply<unknown>> {
  try {
    const parsed = CHANNELS[name].schema.safeParse(request);
    if (!parsed.success) throw new InputError(z.prettifyError(parsed.error));
    return { answer: await handlers[name](parsed.data as never) };
  } catch (error) {
    return explain(error, name);
  }
}

export function serve(window: BrowserWindow, handlers: Handlers<Channels>, onDrop: (paths: string[]) => void): void {
  const isChannel = (name: unknown): name is ChannelName => typeof name === 'string' && Object.hasOwn(CHANNELS, name);
  ipcMain.handle('call', (event, name: unknown, request: unknown) => {
    if (!isFromPage(event, window)) throw new Error('Only Coppice’s own page may call.');
    if (!isChannel(name)) throw new Error('There is no such channel.');
    return answer(handlers, name, request);
  });
  ipcMain.on('drop', (event, paths: unknown) => {
    const parsed = z.array(z.string()).min(1).safeParse(paths);
    if (isFromPage(event, window) && parsed.success) onDrop(parsed.data);
  });
}
