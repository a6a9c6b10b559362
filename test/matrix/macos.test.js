// What macOS does differently, acted out by a script that Node loads before mkly.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN, LILYPOND, midi, plainEnv, project, SINCE_2_24, TUNE, until, watch } from '../helpers.js';

// Only on Linux does mkly find the byte-code of Debian's LilyPond, which starts slowly without it.
const { LILYPOND_LIBDIR } = plainEnv();

/** The variables for a mkly that believes it is on a Mac. `code` has `fs`, and `log(file, line)` for the home folder. */
function onMac(p, code = '') {
  p.write({
    '../mac.cjs': `Object.defineProperty(process, 'platform', { value: 'darwin' });
      const fs = require('fs');
      const log = (file, line) => fs.appendFileSync(__dirname + '/' + file, line + '\\n');
      ${code}`,
  });
  return { HOME: p.path('..'), LILYPOND_LIBDIR, NODE_OPTIONS: `--require "${p.path('../mac.cjs')}"` };
}

const script = (...lines) => ['#!/bin/sh', ...lines].join('\n');
const REAL = `PATH=/usr/bin:/bin exec '${LILYPOND}' "$@"`;
const posingAs = (version) => script(`[ "$1" = --version ] && echo GNU LilyPond ${version} && exit`, REAL);
const COUNT_START = 'echo start >> "$HOME/starts"';
const KILLED = script(COUNT_START, 'kill -9 $$');

test('a quarantined LilyPond is started once, and the error has the command that frees it', async () => {
  const folder = 'Downloads/lilypond-2.24.4 2';
  for (const isNamed of [true, false]) {
    for (const hasVersionFolder of [true, false]) {
      const p = project({ 'part-a.ly': midi(), 'part-b.ly': midi(), [`../${folder}/bin/lilypond`]: KILLED });
      if (hasVersionFolder) {
        fs.appendFileSync(p.path(`../${folder}/bin/lilypond`), `\n#${'-'.repeat(2 ** 20)}`);
        p.write({ [`../${folder}/share/lilypond/2.98.0/ly/init.ly`]: '' });
      }
      const env = { ...onMac(p), PATH: BIN, LILYPOND: isNamed ? p.path(`../${folder}/bin/lilypond`) : '' };
      const { stderr } = await p.fails(2, [], /macOS did not let .* start/, { env });
      assert.ok(stderr.endsWith(`type: xattr -dr com.apple.quarantine '${p.path(`../${folder}`)}'\n`), stderr);
      assert.deepEqual(p.lines('../starts'), ['start']);
    }
  }
});

test('the command for a wrapper script does not free the whole home folder', async () => {
  const p = project({ 'main.ly': midi(), '../bin/lilypond': script('"$HOME/real"', 'exit $?'), '../real': KILLED });
  const env = { ...onMac(p), PATH: `${BIN}:${p.path('../bin')}` };
  await p.fails(2, [], /"xattr -dr com.apple.quarantine" and a space, drag LilyPond's folder/, { env });
});

test('a LilyPond that waits for the dialog is quarantined, and one that is only slow is not', async () => {
  const runWithMark = (isMarked) => {
    const p = project({
      'main.ly': midi(),
      '../bin/lilypond': script('[ "$1" = --version ] && exec /bin/sleep 60', REAL),
      '../bin/xattr': script(`exit ${isMarked ? 0 : 1}`),
    });
    return p.run([], { env: { ...onMac(p), PATH: `${BIN}:${p.path('../bin')}` } });
  };
  const [marked, slow] = await Promise.all([runWithMark(true), runWithMark(false)]);
  assert.match(marked.stderr, /xattr -dr/);
  assert.equal(slow.status, 0, slow.stderr);
});

test('a Ghostscript that is killed without a word gets the same advice', async () => {
  const p = project({
    'main.ly': `#(setenv "PATH" (string-append (getenv "HOME") "/bin")) ${TUNE}`,
    '../bin/gs': KILLED,
  });
  const { status, stderr } = await p.run(['--engine', 'plain'], { env: onMac(p) });
  // A LilyPond that has Ghostscript as a library starts none.
  if (p.has('../starts')) assert.match(stderr, /Ghostscript could not convert.*\n.*quarantine.*xattr -dr/);
  else assert.equal(status, 0, stderr);
});

/** Logs each listing of a guarded folder, and refuses those in `denied`. It hides the machine's own LilyPonds. */
const guarding = (denied = []) => `const { readdirSync } = fs;
  fs.readdirSync = (folder, ...more) => {
    const name = /\\/(Downloads|Desktop|Documents)$/.exec(folder)?.[1];
    if (name) log('listed', name);
    if (${JSON.stringify(denied)}.includes(name)) throw Object.assign(new Error('denied'), { code: 'EPERM' });
    return /^\\/(opt|usr.local|Applications)$/.test(folder) ? [] : readdirSync(folder, ...more);
  };`;

test('Downloads, Desktop and Documents are listed only when no other LilyPond will do', async () => {
  const p = project({
    '../lilypond-2.40.0/bin/lilypond': posingAs('2.40.0'),
    '../Downloads/lilypond-2.42.0/bin/lilypond': posingAs('2.42.0'),
  });
  const choice = async (version, more = {}) => {
    fs.rmSync(p.path('../listed'), { force: true });
    p.write({ 'main.ly': `\\version "${version}" { c'1 }` });
    const { stdout } = await p.ok(['-n', '--debug'], { env: { ...onMac(p, guarding()), PATH: BIN, ...more } });
    return [/lilypond-([\d.]+)\/bin/.exec(stdout)[1], p.has('../listed')];
  };
  assert.deepEqual(await choice('2.40.0'), ['2.40.0', false]);
  assert.deepEqual(await choice('2.40.0', { LILYPOND: '2.40' }), ['2.40.0', false]);
  assert.deepEqual(await choice('2.40.3'), ['2.40.0', false]);
  assert.deepEqual(await choice('2.42.0'), ['2.42.0', true]);
  assert.deepEqual(await choice('2.40.0', { LILYPOND: '2.42' }), ['2.42.0', true]);
  fs.rmSync(p.path('../lilypond-2.40.0'), { recursive: true });
  assert.deepEqual(await choice('2.40.0'), ['2.42.0', true]);
});

test('a folder that macOS denies is named, unless a LilyPond is found anyway', async () => {
  const p = project({ 'main.ly': midi() });
  const env = { ...onMac(p, guarding(['Downloads', 'Documents'])), PATH: BIN };
  const denial = /was not found, and macOS denied access to these folders: Downloads, Documents.\n.*System Settings/;
  await p.fails(2, [], denial, { env });
  await p.fails(2, [], denial, { env: { ...env, LILYPOND: '2.40' } });
  p.write({ '../Desktop/lilypond-2.40.0/bin/lilypond': posingAs('2.40.0') });
  assert.equal((await p.ok(['-n'], { env })).stderr, '');
  p.write({ 'main.ly': '\\version "2.42.0" { c1 }' });
  assert.match((await p.ok(['-n'], { env })).stderr, denial);
});

test('a Mac whose memory is full of caches still gives LilyPond a large heap', async (t) => {
  if (SINCE_2_24.skip) return t.skip(SINCE_2_24.skip);
  const heapWith = async (libuv) => {
    const p = project({ 'main.ly': midi() });
    const memory = `process.availableMemory = () => 2 ** 26; require('os').totalmem = () => 2 ** 33;
      Object.defineProperty(process.versions, 'uv', { value: '${libuv}' });`;
    return /heap_size=(\d+M)/i.exec(
      (await p.ok(['--debug', '--engine', 'plain'], { env: onMac(p, memory) })).stderr,
    )?.[1];
  };
  assert.deepEqual([await heapWith('1.51.0'), await heapWith('1.52.0')], ['512M', undefined]);
});

/** Replaces fs.watch by watchers that report nothing. `code` has the new `watcher`. */
const silentWatchers = (code = '') => `fs.watch = (folder) => {
  log('watched', folder);
  const watcher = Object.assign(new (require('events'))(), { close() {} });
  ${code};
  return watcher;
};`;

const saying = (word) => midi(`#(ly:warning "${word}")`);
const wordOf = ({ jobs }) => jobs[0].diagnostics[0].message;

test('a watcher that fails, at once or later, gives one warning and is not started again', async (t) => {
  const error = (code) => `Object.assign(new Error('${code}: no luck, watch'), { code: '${code}' })`;
  for (const failure of [`setTimeout(() => watcher.emit('error', ${error('EMFILE')}), 5)`, `throw ${error('EPERM')}`]) {
    const p = project({ 'main.ly': saying('first'), 'notes/a.ily': '' });
    const w = watch(t, p, ['--engine', 'plain'], onMac(p, silentWatchers(failure)));
    await w.next();
    // After this, only polling can find a save.
    await sleep(2500);
    p.write({ 'main.ly': saying('second') });
    assert.equal(wordOf(await w.next()), 'second');
    assert.equal(w.run.stderr.match(/so mkly polls for them: E\w+: no luck$/gm).length, 1);
    assert.deepEqual(p.lines('../watched'), [p.dir]);
  }
});

test('a save is found even if it comes before the watcher has really started', async (t) => {
  const p = project({ 'main.ly': saying('first'), 'new.txt': saying('second') });
  const save = `setTimeout(() => fs.copyFileSync(folder + '/new.txt', folder + '/main.ly'), 1500)`;
  const w = watch(t, p, ['--engine', 'plain'], onMac(p, silentWatchers(save)));
  await until(async () => wordOf(await w.next()) === 'second');
});

test('a file outside the watched folders is followed without a watcher, also behind a link', async (t) => {
  const p = project({ 'main.ly': midi('\\include "../far/a.ily" \\include "b.ily"'), '../far/a.ily': '' });
  fs.symlinkSync('../far/b.ily', p.path('b.ily'));
  const w = watch(t, p, ['--engine', 'plain'], onMac(p, silentWatchers()));
  assert.equal((await w.next()).ok, false);
  await sleep(2500);
  for (const name of ['b', 'a']) {
    p.write({ [`../far/${name}.ily`]: `#(ly:warning "${name}")` });
    assert.equal(wordOf(await w.next()), name);
  }
  assert.deepEqual(p.lines('../watched'), [p.dir]);
});
