import { app, protocol, session, type IpcMainEvent, type WebContents } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://phasewright/index.html`;

const CONTENT_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

const contentTypes: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

/** Before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** Serves the built page from a scheme of its own, since a page on file: could read other files. */
export function servePage(folder: string): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  protocol.handle(SCHEME, async ({ url }) => {
    const name = /^\/((?:assets\/)?[\w-]+\.\w+)$/.exec(new URL(url).pathname)?.[1] ?? '';
    const type = contentTypes[extname(name)];
    const body = type ? await readFile(join(folder, name)).catch(() => undefined) : undefined;
    if (!type || body === undefined) return new Response('Not found', { status: 404 });
    return new Response(new Uint8Array(body), {
      headers: { 'content-type': type, 'content-security-policy': CONTENT_POLICY },
    });
  });
}

export function comesFromPage(event: IpcMainEvent, page: WebContents): boolean {
  return event.sender === page && event.senderFrame?.url === PAGE_URL && event.senderFrame.parent === null;
}
