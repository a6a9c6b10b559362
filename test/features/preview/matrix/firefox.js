// Drives a headless Firefox with Marionette, its own protocol. Playwright needs a patched Firefox.
import { connect } from 'node:net';
import { project, until } from '../../../helpers.js';
import { start } from '../../../matrix/programs.js';

const PREFERENCES = {
  // Firefox chooses a free port, and writes it into the profile.
  'marionette.port': 0,
  // Without names or a proxy, it can reach none of its services.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.update.disabledForTesting': true,
  'app.normandy.enabled': false,
  'app.shield.optoutstudies.enabled': false,
  'nimbus.rollouts.enabled': false,
  'extensions.update.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
};

/** The name under which WebDriver gives an element's id. */
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

/** Each message is its length in bytes, a colon, and JSON. */
async function* messagesFrom(socket) {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.includes(':')) {
      const start = unread.indexOf(':') + 1;
      const end = start + Number.parseInt(unread.toString('latin1', 0, start), 10);
      if (unread.length < end) break;
      yield JSON.parse(unread.subarray(start, end));
      unread = unread.subarray(end);
    }
  }
}

/** Returns a function that sends a command and gives its value. Send one at a time. */
async function connectMarionette(port) {
  const socket = connect(port, '127.0.0.1');
  const messages = messagesFrom(socket);
  // The first is a greeting.
  await messages.next();
  return async (command, parameters = {}) => {
    const json = JSON.stringify([0, 0, command, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`${command}: ${error.message}`);
    return result?.value;
  };
}

/** Runs in Firefox itself, whose console also has the errors from before a test could listen in the page. */
function errorsFrom(origin) {
  const { Services, Ci } = globalThis;
  return Services.console
    .getMessageArray()
    .filter((each) => each instanceof Ci.nsIScriptError && each.flags === Ci.nsIScriptError.errorFlag)
    .map(String)
    .filter((text) => text.includes(origin));
}

/** Without a sound device, Firefox's audio clock stands still. This one discards the sound. Returns its address. */
async function startSoundServer(t) {
  const home = project({}, 'sound');
  const socket = home.path('socket');
  const modules = ['--load=module-null-sink', `--load=module-native-protocol-unix auth-anonymous=1 socket=${socket}`];
  const flags = ['-n', '--exit-idle-time=-1', '--realtime=no', '--high-priority=no', '--disable-shm'];
  const output = start(t, process.env.PULSEAUDIO, [...flags, ...modules], { HOME: home.dir, TMPDIR: home.temp });
  await until(
    () => home.has('socket'),
    () => `PulseAudio to start\n${output()}`,
  );
  return `unix:${socket}`;
}

export async function launchFirefox(t) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  const profile = project({ 'user.js': lines.join('') }, 'profile');
  const flags = ['--headless', '--no-remote', '--marionette', '--remote-allow-system-access'];
  const env = { TMPDIR: profile.temp, PULSE_SERVER: await startSoundServer(t) };
  const output = start(t, 'firefox-esr', [...flags, '--profile', profile.dir], env);
  await until(
    () => profile.lines('MarionetteActivePort').length > 0,
    () => `Firefox to start\n${output()}`,
  );
  const send = await connectMarionette(Number(profile.read('MarionetteActivePort')));
  await send('WebDriver:NewSession');

  const evaluate = (action, ...args) =>
    send('WebDriver:ExecuteScript', { script: `return (${action})(...arguments)`, args });
  const find = (selector) => evaluate((selector) => document.querySelector(selector), selector);
  return {
    evaluate,
    open: (url) => send('WebDriver:Navigate', { url }),
    waitFor: (selector) => until(() => find(selector), selector),
    /** The visible text of an element. */
    textOf: async (selector) => send('WebDriver:GetElementText', { id: (await find(selector))[ELEMENT] }),
    click: async (selector) => send('WebDriver:ElementClick', { id: (await find(selector))[ELEMENT] }),
    async scriptErrors(address) {
      await send('Marionette:SetContext', { value: 'chrome' });
      const errors = await evaluate(errorsFrom, new URL(address).origin);
      await send('Marionette:SetContext', { value: 'content' });
      return errors;
    },
  };
}
