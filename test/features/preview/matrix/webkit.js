// Drives WebKitGTK, which shares its engine with Safari, through its WebDriver on a display of its own.
import { spawnSync } from 'node:child_process';
import { ENV, project, until } from '../../../helpers.js';
import { start } from '../../../matrix/programs.js';
import { freePort } from '../../../matrix/sshd.js';

/** The name under which WebDriver gives an element's id. */
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
const MINI_BROWSER = '/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser';

/** Returns the variables with which a browser runs there. */
async function startDisplay(t) {
  const home = project({}, 'webkit');
  const display = start(t, 'Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1200x800x24']);
  await until(() => /^\d+\n/m.test(display()), display);
  return {
    DISPLAY: `:${/^\d+$/m.exec(display())[0]}`,
    HOME: home.dir,
    TMPDIR: home.temp,
    // It looks for no printer and no desktop service.
    GTK_PRINT_BACKENDS: 'file',
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    NO_AT_BRIDGE: '1',
    // Drawing through a software GPU is several times slower.
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  };
}

export async function launchWebKit(t) {
  const env = await startDisplay(t);
  const port = await freePort();
  const output = start(t, 'WebKitWebDriver', [`--port=${port}`], env);

  async function send(path, parameters) {
    const request = parameters && { method: 'POST', body: JSON.stringify(parameters) };
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}\n${output()}`);
    return value;
  }
  await until(() => send('status').catch(() => false), output);
  const { sessionId } = await send('session', { capabilities: {} });
  const command = (name, parameters) => send(`session/${sessionId}/${name}`, parameters);

  const evaluate = (action, ...args) => command('execute/sync', { script: `return (${action})(...arguments)`, args });
  const find = (selector) => evaluate((selector) => document.querySelector(selector), selector);
  return {
    evaluate,
    open: (url) => command('url', { url }),
    waitFor: (selector) => until(() => find(selector), selector),
    click: async (selector) => command(`element/${(await find(selector))[ELEMENT]}/click`, {}),
  };
}

/** Opens a page without the driver, since WebKit ignores `window.print()` in a driven browser. */
export async function openUndriven(t, address) {
  const env = await startDisplay(t);
  start(t, MINI_BROWSER, [address], env);
  const xdotool = (...args) => spawnSync('xdotool', args, { env: { ...ENV, ...env } }).status === 0;
  return {
    hasWindow: (title) => xdotool('search', '--onlyvisible', '--name', title),
    /** With no window manager, the keys go to the window under the pointer. */
    press: (keys) => xdotool('mousemove', '400', '450', 'click', '1', 'key', keys),
  };
}
