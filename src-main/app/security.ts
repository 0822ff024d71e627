/**
 * Electron's security checklist. The page is served from a scheme of its own under a content security policy; it
 * cannot navigate, open windows or gain permissions; and no session can reach the network.
 */
import { app, protocol, type Session } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const SCHEME = 'coppice';
export const PAGE_URL = `${SCHEME}://app/index.html`;

// Inline styles are allowed because the report's preview is a self-contained page, and inherits this policy.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const OFFLINE_PROTOCOLS = new Set([`${SCHEME}:`, 'data:', 'blob:', 'about:', 'devtools:']);

function isLocal(address: string): boolean {
  const { protocol, host } = new URL(address);
  // A file address with a host is a network share.
  return OFFLINE_PROTOCOLS.has(protocol) || (protocol === 'file:' && host === '');
}

function confine(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, respond) => respond({ cancel: !isLocal(url) }));
  session.setPermissionRequestHandler((_contents, _permission, respond) => respond(false));
  session.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  if (process.platform !== 'darwin') session.setSpellCheckerLanguages([]);
}

/** Must be called before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  for (const name of ['disable-background-networking', 'disable-component-update', 'no-proxy-server']) {
    app.commandLine.appendSwitch(name);
  }
  app.on('session-created', confine);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

export function servePage(folder: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    // The URL parser has resolved every "..", and nothing is decoded after it, so the path stays in the folder.
    const path = join(folder, new URL(url).pathname);
    const body = await readFile(path).catch(() => null);
    const type = CONTENT_TYPES[extname(path)];
    if (!body || !type) return new Response(null, { status: 404 });
    return new Response(body, {
      headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_SECURITY_POLICY },
    });
  });
}
