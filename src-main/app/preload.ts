/** The page's only way out of its sandbox. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../../src-shared/contracts/ipc';

const bridge: Bridge = {
  call: (channel, request) => ipcRenderer.invoke('call', channel, request),
  listen(event, listener) {
    const relay = (_sender: unknown, payload: unknown) => listener(payload);
    ipcRenderer.on(`event:${event}`, relay);
    return () => void ipcRenderer.off(`event:${event}`, relay);
  },
  // Chromium gives a path only to a File that the user handed over, so the page cannot name one of its own choosing.
  drop: (files) => ipcRenderer.send('drop', files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
};

contextBridge.exposeInMainWorld('coppice', bridge);
