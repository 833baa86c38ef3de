import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, Reply } from './contract';
import { ipcChannels } from './contract/channels';

const bridge: Bridge = {
  // Not `invoke`, whose answer can overtake the events before it, and so find the page's state out of date.
  request: (name, input) =>
    new Promise((resolve) => {
      const id = crypto.randomUUID();
      ipcRenderer.once(`${ipcChannels.reply}:${id}`, (_, reply: Reply) => resolve(reply));
      ipcRenderer.send(ipcChannels.request, id, name, input);
    }),
  listen(name, listener) {
    const channel = `${ipcChannels.event}:${name}`;
    const pass = (_: unknown, payload: unknown): void => listener(payload);
    ipcRenderer.on(channel, pass);
    return () => void ipcRenderer.off(channel, pass);
  },
};
contextBridge.exposeInMainWorld('phasewright', bridge);

/** Older Electron has no `webUtils`, and puts the path on the file. */
function pathOf(file: File & { path?: string }): string {
  return file.path ?? webUtils.getPathForFile(file);
}

// A drop grants access to files, so it is handled here, where the page cannot fake one.
window.addEventListener('dragover', (event) => event.preventDefault());
window.addEventListener('drop', (event) => {
  event.preventDefault();
  const paths = Array.from(event.dataTransfer?.files ?? [], pathOf).filter(Boolean);
  if (event.isTrusted && paths.length > 0) ipcRenderer.send(ipcChannels.dropped, paths);
});
