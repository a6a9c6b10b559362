// A click on a note, as real editors take it. Each test has its own home folder, and the file its own X display.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { userInfo } from 'node:os';
import { after, test } from 'node:test';
import { CURRENT, ENV, pdfInfo, project, terminal, until } from '../../../helpers.js';
import { preview, shownPdf } from '../previewing.js';

const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset'], {
  stdio: ['ignore', 'pipe', 'ignore'],
});
const DISPLAY = `:${String(await once(xvfb.stdout, 'data')).trim()}`;
after(() => xvfb.kill());

const ODD_NAME = `it's 100% #1 | [b].ily`;
/** Each line has one note. Before it stand a BOM, tabs, Cyrillic, astral, wide and combining characters. */
const LINES = ['\ufeff{ c4', '\t\td4', '%{ Слава тебе Боже %} e4', '\t%{ 𝄞 歌 e\u0301 %}\tf4', 'g4 }'];
const NOTES = ['c4', 'd4', 'e4', 'f4', 'g4'];
/** LilyPond does not count this ©, so the note has the same place for it as in the UTF-8 version of old.ily. */
const LATIN_1 = Buffer.from('{ %{ ©André %} a4 }\n', 'latin1');

/** A preview of those lines. `click` sends the PDF's own link for a line, and returns mkly's complaint. */
async function session(t, env = {}, files = {}) {
  const p = project(
    {
      'main.ly': `${CURRENT}\n\\include ${JSON.stringify(ODD_NAME)}\n\\include "old.ily"\n`,
      [ODD_NAME]: `${LINES.join('\r\n')}\r\n`,
      'old.ily': '{ %{ André %} a4 }\n',
      ...files,
    },
    'my "song"',
  );
  for (const folder of ['../home', '../run']) fs.mkdirSync(p.path(folder), { recursive: true, mode: 0o700 });
  const desktop = {
    DISPLAY,
    HOME: p.path('../home'),
    // Emacs looks for its settings in the home of this user.
    USER: userInfo().username,
    XDG_RUNTIME_DIR: p.path('../run'),
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    NO_AT_BRIDGE: '1',
  };
  const PATH = `${p.path('../bin')}:${ENV.PATH}`;
  const own = typeof env === 'function' ? env(p) : env;
  // The editors outlive mkly, and are closed before its end is checked.
  let mkly;
  t.after(async () => {
    const editors = () => p.processes().filter((pid) => Number(pid) !== mkly?.pid);
    await until(() => {
      const pids = editors();
      spawnSync('kill', ['-KILL', ...pids]);
      return pids.length === 0;
    });
    for (const name of fs.readdirSync(p.temp).filter((each) => !each.includes('mkly'))) {
      fs.rmSync(`${p.temp}/${name}`, { recursive: true });
    }
  });
  const { address, run } = await preview(t, p, ['main.ly'], { ...desktop, PATH, LYEDITOR: '', ...own });
  mkly = run.child;
  await until(() => /1 (built|failed)/.test(run.stdout));
  assert.match(run.stdout, /1 built/, run.stderr);
  const { url } = await shownPdf(address);
  p.write({ '../shown.pdf': Buffer.from(await (await fetch(address + url)).arrayBuffer()) });
  const links = [...pdfInfo(p.path('../shown.pdf'), '-url').matchAll(/textedit:\/\/(.*):(\d+):(\d+):(\d+)/g)];

  async function click(line, name = ODD_NAME, change = {}) {
    const link = links.find((each) => each[1].endsWith('old.ily') === (name === 'old.ily') && each[2] === `${line}`);
    const cursor = { file: p.path(name), line, char: Number(link[3]), column: Number(link[4]), ...change };
    return (await fetch(`${address}edit`, { method: 'POST', body: JSON.stringify(cursor) })).text();
  }
  function output(program, ...args) {
    const options = { env: { ...ENV, ...desktop }, encoding: 'utf8', timeout: 10_000 };
    const { stdout, stderr } = spawnSync(program, args, options);
    return (stdout || stderr).trim();
  }
  return { p, desktop, click, output };
}

/** Clicks each note, and waits until the editor says that its cursor is on it. */
async function assertFindsNotes({ p, click }, textAtCursor) {
  p.write({ 'old.ily': LATIN_1 });
  const clicks = [...NOTES.map((note, index) => [note, index + 1]), ['a4', 1, 'old.ily'], ['f4', 4]];
  for (const [note, line, name] of clicks) {
    assert.equal(await click(line, name), '');
    await until(
      () => textAtCursor() === note,
      () => `${note}, not ${textAtCursor()}`,
    );
  }
}

const VIM_TEXT = "strpart(getline('.'), col('.') - 1, 2)";
const askVim = ({ output }, server, expression) => output('vim', '--servername', server, '--remote-expr', expression);
const askNeovim = ({ output }, socket, expression) =>
  output('nvim', '--clean', '--headless', '--server', socket, '--remote-expr', expression);

/** A terminal on the session's desktop. The session closes what runs in it. */
const inTerminal = (s, command) => terminal({ after() {} }, s.p, command, s.desktop);

test('gvim starts at the note, and later clicks move its cursor', async (t) => {
  // For root, gvim has a server only if that is named.
  const s = await session(t, { LYEDITOR: '/usr/bin/gvim --servername music' });
  assert.equal(await s.click(3), '');
  await until(() => askVim(s, 'music', VIM_TEXT) === 'e4');
  await assertFindsNotes(s, () => askVim(s, 'music', VIM_TEXT));
  assert.equal(s.output('vim', '--serverlist'), 'MUSIC');
});

test('Emacs starts at the note, and its server takes later clicks, whatever the tab width', async (t) => {
  const settings = '(setq-default tab-width 3) (setq native-comp-deferred-compilation nil) (server-start)';
  const s = await session(t, { LYEDITOR: 'emacs' }, { '../home/.emacs': settings });
  const expression = '(with-current-buffer (window-buffer) (buffer-substring-no-properties (point) (+ (point) 2)))';
  const textAtCursor = () => s.output('emacsclient', '--eval', expression).replaceAll('"', '');
  assert.equal(await s.click(4), '');
  await until(() => textAtCursor() === 'f4', textAtCursor);
  await assertFindsNotes(s, textAtCursor);
});

test('what is typed in Geany after a click lands before the note', async (t) => {
  const s = await session(t, { LYEDITOR: 'geany' });
  const lines = () => s.p.read(ODD_NAME).split('\r\n');
  for (const line of [3, 1, 2, 4, 5]) {
    assert.equal(await s.click(line), '');
    const window = s.output('xdotool', 'search', '--sync', '--onlyvisible', '--name', 'ily.*Geany');
    s.output('xdotool', 'windowfocus', '--sync', window, 'key', 'r', 'space', 'ctrl+s');
    await until(() => lines()[line - 1]?.includes('r '));
    assert.equal(lines()[line - 1], LINES[line - 1].replace(/[c-g]4/, 'r $&'));
  }
});

test('LYEDITOR=vim uses a Vim server, and says how to start one', async (t) => {
  const s = await session(t, { LYEDITOR: 'vim' });
  assert.match(await s.click(1), /no Vim server answers.*vim --servername music/);
  inTerminal(s, 'vim --servername music');
  await until(() => askVim(s, 'music', '1') === '1');
  await assertFindsNotes(s, () => askVim(s, 'music', VIM_TEXT));
});

test('LYEDITOR=nvim finds the Neovim that has the file open, and says when none runs', async (t) => {
  const s = await session(t, { LYEDITOR: 'nvim' });
  assert.match(await s.click(1), /no Neovim answers. Start nvim/);
  const tellSocket = (name) => `-c 'call writefile([v:servername], "../${name}")'`;
  const socketOf = async (name) => {
    await until(() => s.p.lines(`../${name}`).length > 0);
    return s.p.lines(`../${name}`)[0];
  };
  inTerminal(s, `nvim ${tellSocket('first')} *.ily`);
  const first = await socketOf('first');
  inTerminal(s, `nvim ${tellSocket('second')} old.ily`);
  const second = await socketOf('second');
  assert.deepEqual([await s.click(4), await s.click(1, 'old.ily')], ['', '']);
  assert.deepEqual([askNeovim(s, first, VIM_TEXT), askNeovim(s, second, VIM_TEXT)], ['f4', 'a4']);
});

test("in Neovim's terminal, a click opens the file beside that terminal", async (t) => {
  const s = await session(t, (p) => ({ NVIM: p.path('../socket'), TERM_PROGRAM: 'vscode' }));
  const tty = inTerminal(s, `nvim --listen ${s.p.path('../socket')} -c 'terminal sh' -c startinsert`);
  const ask = (expression) => askNeovim(s, s.p.path('../socket'), expression);
  await until(() => ask('mode()') === 't');
  tty.type('echo "$NVIM" > ../told\n');
  await until(() => s.p.lines('../told')[0] === s.p.path('../socket'));
  await assertFindsNotes(s, () => ask(VIM_TEXT));
  assert.equal(ask("mode() . winnr('$')"), 'n2');
});

test("in Vim's terminal, a click opens the file beside that terminal", async (t) => {
  const s = await session(t, { VIM_SERVERNAME: 'OUTER' });
  inTerminal(s, "vim --servername outer -c 'terminal ++curwin sh'");
  await until(() => askVim(s, 'outer', 'mode()') === 't');
  await assertFindsNotes(s, () => askVim(s, 'outer', VIM_TEXT));
  assert.equal(askVim(s, 'outer', "mode() . winnr('$')"), 'n2');
});

const STAND_IN = `#!/bin/sh\nprintf '%s\\n' "\${0##*/} $*" >> ../called`;

/** The arguments that a stand-in for the editor has got. */
const calls = ({ p }) => p.lines('../called').map((line) => line.replace(p.path(ODD_NAME), 'FILE'));

test('other editors get the unit that they count in, however LYEDITOR names them', async (t) => {
  // Before the note of line 4 stand 14 characters, which are 15 UTF-16 units.
  const bytesInFile = Buffer.from(LINES.join('\r\n').slice(1)).indexOf('f4');
  for (const [program, LYEDITOR, expected] of [
    ['My Apps/kate', '"PATH"', 'kate --line 4 --column 16 FILE'],
    ['My Apps/Cursor.exe', 'PATH --profile "my music"', 'Cursor.exe --profile my music -r -g FILE:4:16'],
    ['bin/idea', 'idea', 'idea --line 4 --column 20 FILE'],
    ['bin/notepad++', 'notepad++', `notepad++ -p${bytesInFile} FILE`],
  ]) {
    await t.test(program, async (t) => {
      const env = (p) => ({ LYEDITOR: LYEDITOR.replace('PATH', p.path(`../${program}`)) });
      const s = await session(t, env, { [`../${program}`]: STAND_IN });
      assert.deepEqual([await s.click(4), calls(s)], ['', [expected]]);
    });
  }
});

test("a command's own %(column)s is LilyPond's, also with Cairo's links", async (t) => {
  const s = await session(t, { LYEDITOR: 'kate %(line)s %(char)s %(column)s' }, { '../bin/kate': STAND_IN });
  await s.click(2);
  await s.click(2, ODD_NAME, { column: 16 });
  assert.deepEqual(calls(s), ['kate 2 2 17 FILE', 'kate 2 2 17 FILE']);
});

test('in the terminal of a fork of VS Code, that fork opens, and a shortened line gives its end', async (t) => {
  const app = '../Cursor.app/Contents/Resources/app';
  const s = await session(
    t,
    (p) => ({ TERM_PROGRAM: 'vscode', VSCODE_GIT_ASKPASS_MAIN: p.path(`${app}/extensions/git/dist/askpass-main.js`) }),
    { [`${app}/product.json`]: '{ "applicationName": "cursor" }', [`${app}/bin/cursor`]: STAND_IN },
  );
  await s.click(1);
  s.p.write({ [ODD_NAME]: '{\r\n\r\nc4 }\r\n' });
  await s.click(3);
  await s.click(5);
  assert.deepEqual(calls(s), ['cursor -r -g FILE:1:3', 'cursor -r -g FILE:3:5', 'cursor -r -g FILE:5:1']);
});

test('an editor that cannot open says why, and what to do', async (t) => {
  for (const [LYEDITOR, expected] of [
    ['nano', /nano needs a terminal.*xterm -e nano/],
    ['vim +%(line)s %(file)s', /starts a new vim.*set LYEDITOR to just: vim/],
    ['vim --servername choir --remote %(file)s', /no Vim server answers.*--servername choir/],
    ['emacs -nw', /M-x server-start/],
  ]) {
    await t.test(LYEDITOR, async (t) => assert.match(await (await session(t, { LYEDITOR })).click(1), expected));
  }
});
