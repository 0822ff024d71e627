// Electron's security checklist, seen from inside the page. Every address used here is this test's own server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useDesktop } from './harness.js';

const app = useDesktop();
const server = createServer((_request, response) => response.end('reached'));
let connections = 0;
let address;

beforeAll(async () => {
  server.on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  address = `http://127.0.0.1:${server.address().port}/`;
});
afterAll(() => server.close());

/** Chromium logs what the content security policy stops; here that is the wanted outcome. */
const expectPolicyViolations = () =>
  expect.poll(() => app.faults.splice(0).join('\n')).toMatch(/Content Security Policy/);

test('the page is sandboxed and isolated, and has nothing of Node', async () => {
  const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
  });
  const seen = await app.page.evaluate(() => [typeof require, typeof process, Object.keys(window.coppice).sort()]);
  expect(seen).toEqual(['undefined', 'undefined', ['call', 'drop', 'listen']]);
});

test('markup that reached the page could run no script', async () => {
  await app.page.evaluate(() => {
    const script = Object.assign(document.createElement('script'), { textContent: 'window.ran = true' });
    document.head.append(script);
  });
  await expectPolicyViolations();
  expect(await app.page.evaluate(() => window.ran)).toBeUndefined();
});

test('neither the page nor the main process can reach a server', async () => {
  const fromPage = await app.page.evaluate((url) => fetch(url).catch(() => 'refused'), address);
  const fromMain = await app.electron.evaluate(({ net }, url) => net.fetch(url).catch(String), address);
  expect([fromPage, fromMain]).toEqual(['refused', 'Error: net::ERR_BLOCKED_BY_CLIENT']);
  await expectPolicyViolations();
  expect(connections).toBe(0);
});

test('requests are checked, and name no file by its path', async () => {
  const path = app.write('Private.coppice', '');
  await expect(app.call('project.open', { key: path })).rejects.toThrow('no longer in the list');
  await expect(app.call('project.open', { path })).rejects.toThrow('Unrecognized key');
  await expect(app.call('project.create', { name: 7, elsewhere: false })).rejects.toThrow('expected string');
  await expect(app.call('toString')).rejects.toThrow('no such channel');

  // A file that the page makes up has no path, so dropping it opens nothing.
  await app.page.evaluate((name) => window.coppice.drop([new File(['>a\nACGT'], name)]), app.write('a.fasta', ''));
  expect(await app.call('project.current')).toBeNull();
});

test('another window with the same preload is not answered', async () => {
  const outcome = await app.electron.evaluate(async ({ app, BrowserWindow }) => {
    const preload = `${app.getAppPath()}/out/preload/index.cjs`;
    const other = new BrowserWindow({ show: false, webPreferences: { preload } });
    await other.loadURL('data:text/html,');
    const answer = await other.webContents.executeJavaScript('coppice.call("project.current", {}).catch(String)');
    other.destroy();
    return answer;
  });
  expect(outcome).toContain('Only Coppice’s own page may call');
});

test('the page gets no permission, opens no window and goes nowhere', async () => {
  expect(await app.page.evaluate(() => Notification.requestPermission())).toBe('denied');
  expect(await app.page.evaluate((url) => window.open(url), address)).toBeNull();
  const wasPrevented = await app.electron.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return new Promise((resolve) => webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  }, address);
  expect([wasPrevented, app.page.url(), connections]).toEqual([true, 'coppice://app/index.html', 0]);
});
