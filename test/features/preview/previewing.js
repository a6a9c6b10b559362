import assert from 'node:assert/strict';
import { on } from 'node:events';
import { after } from 'node:test';
import { WebSocket } from 'ws';
import { launchChromium } from '../../browser.js';
import { interrupt, until } from '../../helpers.js';
import { IS_WINDOWS } from '../../systems.js';

let browser;
after(async () => (await browser)?.close());

/** The command of an editor that adds its arguments to ../edited. */
function recordingEditor(p) {
  if (IS_WINDOWS) {
    const line = "process.argv.slice(2).join('|') + '|\\n'";
    p.write({ '../editor.cjs': `require('fs').appendFileSync(__dirname + '/edited', ${line});` });
    return `"${process.execPath}" "${p.path('../editor.cjs')}"`;
  }
  const log = p.path('../edited');
  p.write({ '../editor': `#!/bin/sh\nprintf '%s|' "$@" >> "${log}"; echo >> "${log}"` });
  return p.path('../editor');
}

/** A running `mkly --preview`, which must end cleanly and leave no output when the test does. */
export async function preview(t, p, args = [], env = {}) {
  const LYEDITOR = `${recordingEditor(p)} --at %(file)s:%(line)s:%(column)s`;
  const run = p.start(['--preview', '-j2', ...args], { env: { BROWSER: 'none', LYEDITOR, ...env } });
  const stop = async () => {
    if (run.child.killed) return;
    await interrupt(p, run);
    assert.deepEqual(p.files(), []);
  };
  t.after(stop);
  await until(
    () => /^http:.*\n/m.test(run.stdout),
    () => `an address\n${run.stderr}`,
  );
  const [address] = /^http:.*/m.exec(run.stdout);

  /** A tab on the preview, which must ask for nothing from elsewhere and throw nothing. */
  async function tab(options) {
    browser ??= launchChromium();
    const page = await (await browser).newPage({ viewport: { width: 1000, height: 600 }, ...options });
    const faults = [];
    page.on('request', (request) => request.url().startsWith(address) || faults.push(request.url()));
    page.on(
      'websocket',
      (socket) => socket.url().replace('ws', 'http').startsWith(address) || faults.push(socket.url()),
    );
    page.on('pageerror', (error) => faults.push(error));
    t.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    page.setDefaultTimeout(60_000);
    await page.goto(address);
    return page;
  }
  return { run, address, tab, stop };
}

/** Waits until the pages hold a text and mkly is done. */
export async function shows(page, text) {
  await page.locator('#pages .stack:not(.waiting)').getByText(text).first().waitFor({ state: 'attached' });
  await page.getByText('Up to date').waitFor();
}

/** Each state that the server sends to a page, beginning with the present one. */
export async function* statesOf(address) {
  const socket = new WebSocket(`${address}events`);
  try {
    for await (const [message] of on(socket, 'message', { close: ['close'] })) {
      const { name, data } = JSON.parse(message);
      if (name === 'state') yield data;
    }
  } finally {
    socket.terminate();
  }
}

/** Waits for the first state that meets a condition. */
export async function stateWhere(address, condition) {
  const seen = [];
  for await (const state of statesOf(address)) {
    if (condition(state)) return state;
    seen.push(state);
  }
  assert.fail(`the preview ended without ${condition} in ${JSON.stringify(seen)}`);
}

/** The addresses of the first PDF on show. They cannot be guessed, since an excerpt may be served before it. */
export async function shownPdf(address) {
  const { pages } = await stateWhere(address, (state) => state.pages);
  return pages.pdfs[0];
}
