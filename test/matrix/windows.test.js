// Windows Node with upstream's Windows LilyPond, under Wine. LilyPond is where Frescobaldi keeps it, not in the path.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import fc from 'fast-check';
import { launchChromium } from '../browser.js';
import { DUET } from '../features/audio/duet.js';
import { decode } from '../features/audio/listening.js';
import { linksOf, outlineOf, pagesOf, titled } from '../features/book/reading-books.js';
import { shownPdf } from '../features/preview/previewing.js';
import { midiNotes } from '../features/transpose/comparing.js';
import {
  BROKEN,
  fingerprint,
  ly,
  MKLY,
  midi,
  pdfInfo,
  pdfText,
  project,
  rules,
  TUNE,
  until,
  WITH_MIDI,
} from '../helpers.js';
import { checkLayout, layouts } from '../lilypond/layouts.js';

const { WINEPREFIX, WINDOWS_NODE, WINDOWS_LILYPOND } = process.env;
const env = { PATH: process.env.PATH, HOME: process.env.HOME, LANG: 'C.UTF-8', WINEPREFIX, WINEDEBUG: '-all' };
const installed = join(
  WINEPREFIX,
  `drive_c/users/${userInfo().username}/AppData/Local/frescobaldi/frescobaldi/lilypond-binaries/lilypond-2.24.3`,
);
fs.mkdirSync(dirname(installed), { recursive: true });
if (!fs.existsSync(installed)) fs.symlinkSync(WINDOWS_LILYPOND, installed);

// It stays between the tests, which saves seconds each. This fails if it runs already.
spawnSync('wineserver', ['-p'], { env, stdio: 'ignore' });
after(() => spawnSync('wineserver', ['-k'], { env }));

const onWindows = (path) => `Z:${path.replaceAll('/', '\\')}`;
let count = 0;

/** Under Wine, Node can write to a file, but not to a pipe from outside. */
function start(p, words, more = {}) {
  const files = ['out', 'err'].map((name) => p.path(`../${++count}.${name}`));
  const child = spawn('wine', words, {
    cwd: p.dir,
    env: { ...env, MKLY_TEST: p.dir, ...more },
    stdio: ['ignore', ...files.map((file) => fs.openSync(file, 'w'))],
    timeout: 90_000,
  });
  const [stdout, stderr] = files.map((file) => () => fs.readFileSync(file, 'utf8'));
  const done = new Promise((resolve) => {
    child.on('close', (status) => resolve({ status, stdout: stdout(), stderr: stderr() }));
  });
  return { child, stdout, done };
}

const mkly = (p, args = [], more) => start(p, [WINDOWS_NODE, onWindows(MKLY), ...args], more);

/** Node first loads the `spy.cjs` beside the project. */
const spiedOn = (p, args, more) =>
  start(p, [WINDOWS_NODE, '-r', onWindows(p.path('../spy.cjs')), onWindows(MKLY), ...args], more);

async function ends(status, run) {
  const result = await run.done;
  assert.equal(result.status, status, result.stdout + result.stderr);
  return result;
}

/** As a user would type it into cmd. */
function typed(p, line) {
  p.write({
    '../bin/mkly.cmd': `@"${onWindows(WINDOWS_NODE)}" "${onWindows(MKLY)}" %*\r\n`,
    '../line.cmd': `@${line}\r\n`,
  });
  return start(p, ['cmd', '/c', onWindows(p.path('../line.cmd'))], { WINEPATH: onWindows(p.path('../bin')) });
}

const livingPrograms = (p) =>
  fs.readdirSync('/proc').flatMap((pid) => {
    try {
      const name = fs.readFileSync(`/proc/${pid}/comm`, 'utf8').trim();
      const isOurs = fs.readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`MKLY_TEST=${p.dir}`);
      return isOurs && /^(node|lilypond|gs|python|cmd)\.exe/.test(name) ? [name] : [];
    } catch {
      return [];
    }
  });

test('it builds, fails and keeps the good PDF, and cleans, with spaces and accents in the names', async () => {
  const files = {
    'main.ly': ly('\\include "notes/clé de sol.ily"'),
    'notes/clé de sol.ily': WITH_MIDI,
    'part-flûte 1.ly': TUNE,
  };
  const p = project({ ...files, 'output/scan.pdf': 'mine' }, 'Chant d’été');
  const { stdout, stderr } = await ends(0, mkly(p));
  assert.match(stdout, /^✓ main.ly +output\/Chant d’été.pdf, output\/Chant d’été.mid /m);
  assert.equal(stderr, '');
  const good = p.read('output/Chant d’été.pdf');
  p.write({ 'notes/clé de sol.ily': BROKEN });
  assert.match((await ends(1, mkly(p, ['main']))).stderr, /^notes\/clé de sol.ily:2:7: error: unknown/m);
  assert.equal(p.read('output/Chant d’été.pdf'), good);
  assert.match(
    (await ends(0, mkly(p, ['clean']))).stdout,
    /deleted 4 files; kept what no build made: output\/scan.pdf/,
  );
  assert.deepEqual(p.files('.'), [...Object.keys(files), 'output/scan.pdf'].sort());
});

test('TypeScript rules work, with include folders, commands and the tools of LilyPond', async () => {
  const list = [
    "{ pattern: 'x', targets: ['main'], run: 'echo ' + quote('a & b') + '> said.txt' }",
    "{ pattern: 'x', run: ['convert-ly', '-e', 'one é.ly'] }",
    "{ pattern: 'x', run: 'convert-ly -e two.ly' }",
  ];
  const old = '\\version "2.18.2"\n{ \\compressFullBarRests R1*2 }';
  const p = project({
    'main.ly': midi('\\include "style.ily"'),
    'lib/style.ily': '',
    'one é.ly': old,
    'two.ly': old,
    'name.ts': "export const name: string = 'Œuvre: 1';",
    'mkly-rules.ts': rules(
      list,
      "import { name } from './name.ts'; export const settings = { projectName: name, includePaths: ['lib'] };",
    ),
  });
  // Under Wine, Python needs streams that Windows opened.
  await ends(0, typed(p, 'mkly x < nul > ..\\log 2>&1'));
  assert.deepEqual([p.files(), p.read('said.txt').trim()], [['Œuvre- 1.mid'], '"a & b"']);
  for (const file of ['one é.ly', 'two.ly']) assert.match(p.read(file), /compressEmptyMeasures/);
});

test('point-and-click links name the real file, and scores run where workDir says', async () => {
  const p = project({
    'main.ly': ly('\\include "notes/a b.ily" \\markup #(basename (getcwd))'),
    'notes/a b.ily': "{ c'1 }",
    'mkly-rules.js': "export const settings = { workDir: 'notes', includePaths: ['.'] };",
  });
  await ends(0, mkly(p, ['dev']));
  const [, link] = /textedit:\/\/(\S+)/.exec(pdfInfo(p.path('output/song-pacON.pdf'), '-url'));
  assert.equal(decodeURIComponent(link).replace(/^\//, ''), `Z:${p.path('notes/a b.ily')}:1:2:3`);
  assert.match(pdfText(p.path('output/song-pacON.pdf')), /^notes$/m);
});

test('a PDF that a viewer holds open is replaced', async (t) => {
  const p = project({ 'main.ly': ly('\\markup new'), 'output/song.pdf': 'old' });
  // Python opens a file as such viewers do: others may write it, but not delete it.
  const hold = "import time; f = open('output/song.pdf'); open('held', 'w').close(); time.sleep(120)";
  const viewer = spawn('wine', [join(WINDOWS_LILYPOND, 'bin/python.exe'), '-c', hold], { cwd: p.dir, env });
  t.after(() => viewer.kill('SIGKILL'));
  await until(() => p.has('held'));
  await ends(0, mkly(p));
  assert.match(pdfText(p.path('output/song.pdf')), /^new/);
  assert.deepEqual(p.files(), ['song.pdf']);
});

test('watching follows saves, and Ctrl-C leaves no program and no scratch', async () => {
  const p = project({ 'main.ly': ly('\\include "notes/é.ily"'), 'notes/é.ily': '\\markup one' });
  const run = mkly(p, ['--watch', '--json']);
  const builds = () => run.stdout().split('\n').length - 1;
  await until(() => builds() === 1, run.stdout);
  p.write({ 'notes/é.ily': '\\markup two' });
  await until(() => builds() === 2, run.stdout);
  assert.match(pdfText(p.path('output/song.pdf')), /^two/);
  p.write({ 'notes/é.ily': '#(close-port (open-output-file "../hangs.log")) #(sleep 300)' });
  await until(() => p.has('hangs.log'));
  run.child.kill('SIGINT');
  await run.done;
  await until(() => livingPrograms(p).length === 0);
  assert.deepEqual(p.files(), ['song.pdf']);
});

test('a watch has no watcher inside another and none on a short path, and hears saves at any depth', async () => {
  const p = project({
    'main.ly': ly('\\include "notes/deep/a.ily" \\include "b.ily" \\include "../far/away/c.ily"'),
    'notes/deep/a.ily': '\\markup a',
    '../a long name/b.ily': '',
    '../a long name/unused/d.ily': '',
    '../far/away/c.ily': '',
    // Wine allows the rename that Windows refuses, so the test looks at the watchers.
    '../spy.cjs': `const fs = require('fs'), { watch } = fs;
        fs.watch = (...args) => (fs.appendFileSync(__dirname + '/watched', args[0] + '\\n'), watch(...args));`,
  });
  const library = onWindows(p.path('../a long name'));
  p.write({ '../short.cmd': `@for %%f in ("${library}") do @echo %%~sf\r\n` });
  const short = (await start(p, ['cmd', '/c', onWindows(p.path('../short.cmd'))]).done).stdout.trim();
  assert.match(short, /~/);
  const run = spiedOn(p, ['--watch', '--', '-I', short]);
  const shows = (word) =>
    until(() => p.has('output/song.pdf') && pdfText(p.path('output/song.pdf')).includes(word), run.stdout);
  try {
    await shows('LilyPond');
    for (const [index, file] of ['notes/deep/a.ily', '../a long name/b.ily', '../far/away/c.ily'].entries()) {
      p.write({ [file]: `\\markup word${index}` });
      await shows(`word${index}`);
    }
    assert.deepEqual([...new Set(p.lines('../watched'))], [onWindows(p.dir), library]);
  } finally {
    run.child.kill('SIGINT');
    await run.done;
  }
});

test('a user whose name is not in ASCII gets PDFs and PNGs from both engines, and one worker serves many', async () => {
  for (const user of ['José', '田中']) {
    const score = `${TUNE}#(format #t "pid ~a\\n" (getpid))`;
    const p = project({ 'part-a.ly': score, 'part-b.ly': score, 'part-c.ly': score, [`../${user}/Temp/.keep`]: '' });
    // Wine sets these variables itself, so they are changed inside Node.
    const temp = JSON.stringify(onWindows(p.path(`../${user}/Temp`)));
    p.write({ '../user.cjs': `process.env.TEMP = process.env.TMP = ${temp};` });
    const node = [WINDOWS_NODE, '-r', onWindows(p.path('../user.cjs')), onWindows(MKLY)];
    const run = (...args) => ends(0, start(p, [...node, ...args]));
    const { stdout, stderr } = await run('-d', '-j1');
    assert.equal(new Set(stdout.match(/^pid \d+/gm)).size, 1, stderr);
    assert.doesNotMatch(stderr, /resident Ghostscript failed|plain engine/);
    const warm = fingerprint(p.path('output/song-part-c.pdf'));
    await run('--engine', 'plain', 'c', 'format=pdf,png');
    await run('a', 'format=png');
    assert.equal(fingerprint(p.path('output/song-part-c.pdf')), warm);
    assert.deepEqual(p.files().join().replaceAll('song-part-', ''), 'a.pdf,a.png,b.pdf,c.pdf,c.png');
    assert.deepEqual(p.files(`../${user}`), ['Temp/.keep']);
  }
});

test('the preview serves a PDF and its sound, and starts the editor in a visible window, with a name as text', async () => {
  const name = `é '%PATH% #&$(x).ly`;
  const p = project({
    [name]: TUNE,
    '../editor.cjs': "require('fs').writeFileSync(__dirname + '/edited', process.argv[2])",
    // There is no screen here, so the test looks at what Node is asked to do.
    '../spy.cjs': `const { prototype } = require('child_process').ChildProcess, { spawn } = prototype;
      prototype.spawn = function (options) {
        if (options.windowsHide) require('fs').appendFileSync(__dirname + '/hidden', options.file + '\\n');
        return spawn.call(this, options);
      };`,
  });
  const LYEDITOR = `"${onWindows(WINDOWS_NODE)}" ${onWindows(p.path('../editor.cjs'))} %(file)s:%(line)s`;
  const run = spiedOn(p, ['--preview'], { BROWSER: 'none', LYEDITOR });
  await until(() => /1 built/.test(run.stdout()), run.stdout);
  const [address] = /^http:\S+/m.exec(run.stdout());
  const pdf = await shownPdf(address);
  p.write({ '../got.pdf': Buffer.from(await (await fetch(address + pdf.url)).arrayBuffer()) });
  const sound = await (await fetch(address + pdf.soundUrl)).text();
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(address);
  await page
    .getByRole('link', { name: `${name}:2` })
    .first()
    .click()
    .then(() => until(() => p.has('../edited')))
    .finally(() => browser.close());
  run.child.kill('SIGINT');
  await run.done;
  assert.match(pdfText(p.path('../got.pdf')), /LilyPond 2.24.3/);
  assert.equal(JSON.parse(sound).movements[0].heads.filter(({ point }) => point).length, 4);
  assert.deepEqual([p.read('../edited'), p.files()], [`${onWindows(p.path(name))}:2`, []]);
  assert.deepEqual(p.lines('../hidden'), []);
  await until(() => livingPrograms(p).length === 0);
});

test('a book is bound, with a cover, links and titles in any script, under a name with accents', async () => {
  const p = project(
    {
      'a é.ly': titled('Слава', "{ c'1 \\pageBreak d'1 }"),
      'b.ly': titled('Boxed', '\\markup \\postscript "0 0 9 9 rectfill"'),
      'mkly-rules.js': rules(["{ pattern: 'gig', run: context.book(['*.ly'], { front: ['côver.pdf'] }) }"]),
      '../cover.ly': ly('\\markup Cover'),
      '../tëmp/keep': '',
    },
    'sông',
  );
  p.sh('lilypond -s -o côver ../cover.ly');
  const temp = onWindows(p.path('../tëmp'));
  await ends(0, start(p, ['cmd', '/c', 'set', `TEMP=${temp}&`, onWindows(WINDOWS_NODE), onWindows(MKLY), 'gig']));
  const book = p.path('output/sông-book.pdf');
  assert.deepEqual(outlineOf(book), ['Contents 3', 'Слава 4', 'Boxed 6']);
  assert.deepEqual([linksOf(book, 3), pagesOf(book)[5], p.files('../tëmp')], [[4, 6], 'Boxed 6', ['keep']]);
});

test('--fail-fast stops a score that hangs', async () => {
  const p = project({
    'main.ly': ly('#(close-port (open-output-file "../started")) #(sleep 300)'),
    'part-a.ly': ly('#(while (not (file-exists? "../started")) (usleep 10000)) \\oops'),
  });
  assert.match((await ends(1, mkly(p, ['-j2', '--fail-fast']))).stdout, /1 failed, 1 skipped/);
  await until(() => livingPrograms(p).length === 0);
});

test('commands work as cmd passes them on, and an argument that PowerShell has damaged gets a message', async () => {
  const p = project({ 'main.ly': midi('\\include "x.ily"'), 'a b/x.ily': '', 'a b/one.ly': midi(), 'a b/x2.ily': '' });
  await ends(0, typed(p, `mkly '*/*.ly' main "format=pdf,png" "--" -I "a b"`));
  assert.deepEqual(p.files(), ['song-one.mid', 'song.mid']);
  assert.match((await ends(2, mkly(p, ['-dno-point-and-click']))).stderr, /go after "--" \(typed with the quotes/);
  const PSModulePath = `C:\\users\\${userInfo().username}\\Documents\\PowerShell\\Modules`;
  assert.match((await ends(2, mkly(p, ['format=pdf svg'], { PSModulePath }))).stderr, /type "format=pdf,svg" with/);
});

test('old sources are upgraded, and an excerpt is cut', async () => {
  const p = project({
    'main.ly': '\\version "2.18.2"\r\n\\include "notes/é.ily"\r\n',
    'notes/é.ily': `{ \\compressFullBarRests\r\n${"c'1\r\n".repeat(9)}}`,
  });
  assert.match((await ends(0, mkly(p, ['--upgrade']))).stdout, /Upgraded 2 files/);
  assert.match(p.read('notes/é.ily'), /^%.*\r\n\{ \\compressEmptyMeasures\r\nc'1\r\nc/);
  const { stdout, stderr } = await ends(0, mkly(p, ['--at', 'notes\\é.ily:7']));
  assert.deepEqual([/movement.*\d-\d/.exec(stdout)[0], stderr], ['movement 1, bars 3-7', '']);
});

test('a score is transposed, with its warnings and the name of its instrument', async () => {
  const p = project({ 'main.ly': ly("\\score { { c'1^\\markup \\flat } \\layout { } \\midi { } }") }, 'Café');
  const { stderr } = await ends(0, mkly(p, ['--transpose', 'F♯', '--for', 'Bb,viola']));
  assert.match(stderr, /main\.ly:2: warning: this accidental is text/);
  assert.match(pdfText(p.path('output/Café-in-Fsharp-for-Bb.pdf')), /For B-flat instruments/);
  assert.equal(midiNotes(p.path('output/Café-in-Fsharp-for-viola.mid'))[0][0].pitch, 54);
});

test('a folder is compared, by its signs and by its pixels', async () => {
  const old = { '../old/a.ly': ly("{ c'1 d' }"), '../old/b.ly': ly("{ c'1 d' }") };
  const p = project({ ...old, 'a.ly': ly("{ c'1 e' }"), 'b.ly': ly("{ c'1 \\break d' }") }, 'Café');
  const { stdout } = await ends(0, mkly(p, ['--diff', '..\\old']));
  assert.match(stdout, /^≠ a\.ly +bar 2 +output\/Café-a-diff\.pdf\r?\n~ b\.ly/m);
  assert.match(pdfText(p.path('output/Café-a-diff.pdf')), /Before/);
});

test('a missing program is named, and a program or a command of cmd that fails is not called missing', async () => {
  const list = [
    "{ pattern: 'array', parallel: true, run: ['no-such-array', 'x'] }",
    "{ pattern: 'string', parallel: true, run: 'no-such-string x' }",
    "{ pattern: 'exec', parallel: true, run: () => exec(['tools/no-such-exec']) }",
    "{ pattern: 'batch', parallel: true, run: ['fails'] }",
    "{ pattern: 'builtin', parallel: true, run: ['type', 'absent.txt'] }",
  ];
  const p = project({ 'mkly-rules.js': rules(list), 'fails.cmd': '@exit /b 1\r\n' });
  const { stdout } = await ends(1, mkly(p, ['--json', '-j5', 'array', 'string', 'exec', 'batch', 'builtin']));
  const messages = JSON.parse(stdout).jobs.map(({ diagnostics }) => diagnostics[0]?.message.split('\n')[0]);
  assert.deepEqual(messages.slice(0, 4), [
    'there is no program "no-such-array"',
    'there is no program "no-such-string"',
    'there is no program "tools/no-such-exec"',
    '"fails" failed with exit status 1',
  ]);
  assert.doesNotMatch(messages[4] ?? '', /no program/);
});

test('a lilypond.cmd builds with both engines, and names reach LilyPond as they are', async () => {
  // Without a percent sign: Wine's cmd expands variables again in what %* gives.
  const name = 'a & echo x, (1) ^é!';
  const p = project({
    [`${name}.ly`]: TUNE,
    '../my bin/lilypond.cmd': `@"${onWindows(join(WINDOWS_LILYPOND, 'bin/lilypond.exe'))}" %*\r\n`,
  });
  for (const engine of ['plain', 'warm']) {
    const args = ['--engine', engine, '-o', engine, 'paper=a5', `${name}.ly`];
    const { stderr } = await ends(0, mkly(p, args, { WINEPATH: onWindows(p.path('../my bin')) }));
    assert.deepEqual([stderr, p.files(engine)], ['', [`song-${name}-a5.pdf`]]);
    assert.match(pdfInfo(p.path(`${engine}/song-${name}-a5.pdf`)), /Page size: +419/);
    await until(() => livingPrograms(p).length === 0);
  }
});

test('~\\ is the home folder', async () => {
  const p = project({ 'main.ly': midi() });
  const { stdout } = await ends(0, mkly(p, ['-n', '-o', '~\\scores']));
  assert.match(stdout, new RegExp(`C:/users/${userInfo().username}/scores`));
});

test('a project builds below a folder with an accent, and directly below the root of a disk', async (t) => {
  const files = {
    'a.ly': ly('\\include "lib/x.ily"'),
    'b.ly': TUNE,
    'mass/main.ly': ly('\\include "lib/x.ily"'),
    'lib/x.ily': TUNE,
  };
  const below = project(files, 'Música/new/song');
  await ends(0, mkly(below, ['--strict', '-j1']));
  assert.deepEqual([below.files(), below.files('mass/output')], [['song-a.pdf', 'song-b.pdf'], ['mass.pdf']]);

  const p = project(files, 'scores');
  const drive = join(WINEPREFIX, 'dosdevices/s:');
  fs.rmSync(drive, { force: true });
  fs.symlinkSync(p.path('..'), drive);
  t.after(() => fs.rmSync(drive));
  const { stdout } = await ends(0, mkly(p, ['-n']));
  assert.match(stdout, /^cd 'S:\\scores' /);
  await ends(0, mkly(p, ['--strict', '-j1']));
  assert.deepEqual([p.files(), p.files('mass/output')], [['scores-a.pdf', 'scores-b.pdf'], ['mass.pdf']]);
});

test('generated projects give the pages of plain LilyPond, or a warning that says what differs', async () => {
  const lilypond = join(WINDOWS_LILYPOND, 'bin/lilypond.exe');
  const programs = {
    absolute: onWindows,
    plain: async (p, args) => (await start(p, [lilypond, ...args]).done).status === 0,
    mkly: (p, args) => mkly(p, args).done,
  };
  const outcomes = [];
  for (const layout of fc.sample(layouts({ forWindows: true }), {
    seed: 1,
    numRuns: 5,
  })) {
    outcomes.push(await checkLayout(layout, programs));
  }
  assert.ok(outcomes.filter((outcome) => outcome !== 'plain LilyPond fails').length > 1, outcomes.join());
});

test('practice tracks are made, with a warning at its line, in a folder with accents', async () => {
  const p = project({ 'main.ly': `${DUET}\\score { { c1^"D.S." } }` }, 'sông');
  const { stderr } = await ends(0, mkly(p, ['--practice']));
  assert.match(stderr, /^main.ly:\d+: warning: "D.S." is not followed/m);
  assert.ok((await decode(p.path('output/practice/sông-01-alto.mp3'))).peak > 0.6);
  await ends(0, mkly(p, ['clean']));
  assert.deepEqual(p.files(), []);
});
