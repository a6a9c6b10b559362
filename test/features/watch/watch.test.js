import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { ENV, ly, MARKER, midi, pdfText, project, rules, SERIES, until, watch } from '../../helpers.js';
import { needsLinux, needsUnix, test } from '../../systems.js';

/** A score that logs each of its runs in a file outside the project. */
const logging = (name, more = '') => midi(`#(system "echo ${name} >> $HOME/ran") ${more}`);

test('only the engravings that read the saved file run again, then the commands after them', async (t) => {
  needsUnix('Unix commands');
  const log = (name) => `{ pattern: '${name}', run: 'echo ${name} >> ../ran; echo $$ > ${name}.txt' }`;
  const p = project({
    'part-a.ly': logging('a', '\\include "a.ily"'),
    'part-b.ly': logging(
      'b',
      '#(ly:parser-parse-string (ly:parser-clone) (string-append "\\\\include \\"../lib/" "b.ily\\""))',
    ),
    'a.ily': '',
    '../lib/b.ily': '',
    'mkly-rules.js': rules([log('before'), log('after')]),
  });
  const w = watch(t, p, ['before', 'all', 'after']);
  assert.deepEqual((await w.next()).ran, ['a', 'after', 'b', 'before']);
  // What the commands wrote starts nothing, or this build would run more.
  p.write({ 'a.ily': '% saved' });
  assert.deepEqual((await w.next()).ran, ['a', 'after']);
  p.write({ '../lib/b.ily': '% saved' });
  assert.deepEqual((await w.next()).ran, ['after', 'b']);
  // A new file that appears just as a command ends counts as that command's output.
  await sleep(100);
  p.write({ 'logo.eps': '' });
  assert.deepEqual((await w.next()).ran, ['a', 'after', 'b', 'before']);
  p.write({ 'a.ily': '% saved again' });
  assert.deepEqual((await w.next()).ran, ['a', 'after']);
});

test("quick saves give one build, a save by rename counts, and editors' temporary files do not", async (t) => {
  const p = project({ 'main.ly': logging('main'), 'unused.ily': '', [MARKER]: midi() });
  const w = watch(t, p);
  await w.next();
  p.write(...Array.from({ length: 10 }, (_, count) => ({ 'main.ly': logging('main', `% ${count}`) })));
  assert.deepEqual((await w.next()).ran, ['main']);
  for (const name of ['first', 'second']) {
    p.write({ 'main.ly.x1y2': logging(name) });
    fs.renameSync(p.path('main.ly.x1y2'), p.path('main.ly'));
    assert.deepEqual((await w.next()).ran, [name]);
  }
  p.write({
    '.main.ly.swp': 'x',
    'main.ly~': 'x',
    '#main.ly#': 'x',
    4913: '',
    'unused.ily': '% x',
    'output/x.txt': '',
  });
  await w.assertNothingRuns();
});

test('a new part, a deleted one, changed rules and a branch switch make a new plan', async (t) => {
  const p = project({
    'main.ly': midi(),
    'name.ts': "export const name = 'one';",
    'mkly-rules.ts': "import { name } from './name.ts'; export const settings = { projectName: name };",
  });
  p.sh('git init -b main');
  const w = watch(t, p);
  const outputs = async () => (await w.next()).jobs.flatMap((job) => job.outputs);
  assert.deepEqual(await outputs(), ['output/one.midi']);
  p.write({ 'part-a.ly': midi() });
  assert.deepEqual(await outputs(), ['output/one.midi', 'output/one-part-a.midi']);
  fs.rmSync(p.path('part-a.ly'));
  assert.deepEqual(await outputs(), ['output/one.midi']);
  p.write({ 'name.ts': 'export const name = ;' });
  assert.equal((await w.next()).ok, false);
  await until(() => /name\.ts:1/.test(w.run.stderr));
  p.write({ 'name.ts': "export const name = 'two';" });
  assert.deepEqual(await outputs(), ['output/two.midi']);
  p.sh('git switch -c other');
  assert.deepEqual(await outputs(), ['output-other/two.midi']);
});

test('a save cancels the engravings that it makes stale, and no others', async (t) => {
  const gate = '#(while (not (file-exists? "../../go")) (usleep 10000))';
  const p = project({ 'part-a.ly': logging('hangs', '#(sleep 300)'), 'part-b.ly': logging('slow', gate) });
  const w = watch(t, p);
  await until(() => p.lines('../ran').length === 2);
  p.write({ 'part-a.ly': logging('fixed') });
  await until(() => p.has('output/song-part-a.midi'));
  p.write({ '../go': '' });
  const { ok, ran } = await w.next();
  assert.deepEqual([ok, ran], [true, ['fixed', 'hangs', 'slow']]);
});

test('a missing include is picked up when it appears, even outside the project', async (t) => {
  const p = project({ 'foo/main.ly': midi('\\include "../../later.ily"') });
  const w = watch(t, p, ['foo/', 'dev', 'paper=a5']);
  assert.equal((await w.next()).ok, false);
  await sleep(200);
  p.write({ '../later.ily': '' });
  assert.deepEqual((await w.next()).jobs[0].outputs, ['foo/output/foo-pacON-a5.midi']);
});

test('a command that writes a source before the engraving causes no loop', async (t) => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': logging('main', '\\include "stamp.ily"'),
    [MARKER]: midi(),
    'mkly-rules.js': rules(["{ pattern: 'stamp', run: 'echo % $$ > stamp.ily' }"]),
  });
  const w = watch(t, p, ['stamp', 'main', MARKER]);
  assert.deepEqual((await w.next()).ran, ['main']);
  await w.assertNothingRuns();
});

test('if a command rewrites a source after the engraving, the builds end on its last text', async (t) => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': logging('main', '\\include "stamp.ily"'),
    'stamp.ily': '',
    'stamp.sh': 'echo "#(ly:warning \\"stamp$$\\")" > stamp.ily',
    [MARKER]: midi(),
    'mkly-rules.js': rules(["{ pattern: 'stamp', run: 'sh stamp.sh' }"]),
  });
  const w = watch(t, p, ['main', 'stamp', MARKER]);
  const hasReadLastStamp = ({ jobs: [main] }) => {
    const [stamp] = /stamp\d+/.exec(p.read('stamp.ily')) ?? [];
    return stamp !== undefined && main.diagnostics.some(({ message }) => message.includes(stamp));
  };
  for (let builds = 1; !hasReadLastStamp(await w.next()); builds++) assert.ok(builds < 10, 'the builds do not end');
  await w.assertNothingRuns();
});

test('a watch survives rules that are broken at the start, but ends on a mistyped target', async (t) => {
  const p = project({ 'main.ly': midi(), 'mkly-rules.js': '(' });
  const w = watch(t, p);
  assert.equal((await w.next()).ok, false);
  p.write({ 'mkly-rules.js': 'export default [];' });
  assert.equal((await w.next()).ok, true);
  await p.fails(2, ['--watch', 'typo'], /no target or file "typo"/);
});

test('a new file that shadows an include, one that a score tests for, and a polled save each start a build', async (t) => {
  const ask = '#(if (file-exists? "../extra.ily") (system "echo extra >> $HOME/ran"))';
  const log = (name) => `#(system "echo ${name} >> $HOME/ran")`;
  const p = project({ 'main.ly': midi(`\\include "a.ily" ${ask}`), '../lib/a.ily': log('far') });
  const w = watch(t, p, ['--', '-I', '../lib']);
  assert.deepEqual((await w.next()).ran, ['far']);
  p.write({ 'a.ily': log('near') });
  assert.deepEqual((await w.next()).ran, ['near']);
  p.write({ 'extra.ily': '' });
  assert.deepEqual((await w.next()).ran, ['extra', 'near']);

  // The system reports a write through a hard link only to that link's folder.
  const q = project({ 'main.ly': logging('first'), [MARKER]: midi(), '../far/keep': '' });
  fs.linkSync(q.path('main.ly'), q.path('../far/main.ly'));
  const polled = watch(t, q, [], { CHOKIDAR_USEPOLLING: '1' });
  await polled.next();
  q.write({ '../far/main.ly': logging('second') });
  assert.deepEqual((await polled.next()).ran, ['second']);
  await polled.assertNothingRuns();
});

test("a source that a score's own Scheme writes causes no loop", async (t) => {
  const p = project({
    'main.ly': logging('main', '#(call-with-output-file "toc.ily" newline) \\include "toc.ily" #(usleep 300000)'),
    [MARKER]: midi(),
    'mkly-rules.js': "export const settings = { workDir: '.' };",
  });
  const w = watch(t, p);
  assert.equal((await w.next()).ok, true);
  await w.assertNothingRuns();
});

test('editing a file that a score wrote starts a build, whether the score writes it once or every time', async (t) => {
  const write = '(call-with-output-file "made.ily" newline)';
  for (const [code, ran] of [
    [`(if (not (file-exists? "made.ily")) ${write})`, ['edited', 'main']],
    [write, ['main']],
  ]) {
    const p = project({
      'main.ly': midi(`#${code} \\include "made.ily" #(system "echo main >> $HOME/ran")`),
      [MARKER]: midi(),
      'mkly-rules.js': "export const settings = { workDir: '.' };",
    });
    const w = watch(t, p);
    await w.next();
    for (const save of [1, 2]) {
      await w.assertNothingRuns();
      p.write({ 'made.ily': `#(system "echo edited >> $HOME/ran") % ${save}` });
      assert.deepEqual([...new Set((await w.next()).ran)], ran);
    }
    await w.assertNothingRuns();
  }
});

test('the next build makes a deleted output again', async (t) => {
  const p = project({ 'part-a.ly': logging('a'), 'part-b.ly': logging('b'), 'part-c.ly': logging('c') });
  const w = watch(t, p);
  await w.next();
  fs.rmSync(p.path('output/song-part-b.midi'));
  p.write({ 'part-a.ly': logging('a', '% saved') });
  assert.deepEqual([(await w.next()).ran, p.has('output/song-part-b.midi')], [['a', 'b'], true]);
});

test('in the home folder, only the score and what it reads are watched', async (t) => {
  needsLinux('/proc');
  const log = '#(system "echo song >> $HOME/../ran")';
  const p = project({ 'song.ly': midi(`\\include "lib/a.ily" ${log}`), 'lib/a.ily': '', [MARKER]: midi() });
  for (let index = 0; index < 50; index++) p.write({ [`Documents/${index}/letter.txt`]: '' });
  const w = watch(t, p, ['song.ly', MARKER], { HOME: p.dir });
  await w.next();
  const fdinfo = `/proc/${w.run.child.pid}/fdinfo`;
  assert.ok(p.sh(`cat ${fdinfo}/* 2> /dev/null | grep ^inotify`).split('\n').length < 20);
  p.write({ 'Documents/1/letter.txt': 'Dear', 'list.txt': 'milk' });
  await w.assertNothingRuns();
  p.write({ 'lib/a.ily': '% saved' });
  assert.deepEqual((await w.next()).ran, ['song']);
  p.write({ 'mkly-rules.js': "export const settings = { projectName: 'mine' };" });
  assert.deepEqual((await w.next()).jobs[0].outputs, ['output/mine-song.midi']);
});

test('the advice to install a font says to restart where LilyPond is kept running', async (t) => {
  const p = project({
    'main.ly': ly(`\\markup \\override #'(font-name . "No Such Font") hello \\markup \\char ##x10FFFD`),
  });
  const advisesRestart = ({ jobs }) => jobs[0].diagnostics.map(({ message }) => /restart mkly/.test(message));
  assert.deepEqual(advisesRestart(await p.json()), [false, false]);
  assert.deepEqual(advisesRestart(await watch(t, p).next()), [SERIES >= 24, SERIES >= 24]);
  const q = project({ 'main.ly': p.read('main.ly') });
  assert.deepEqual(advisesRestart(await watch(t, q, ['--engine', 'plain']).next()), [false, false]);
});

test("no LilyPond waits in a score's folder, which Windows could then not rename", async (t) => {
  needsLinux('/proc');
  const p = project({ 'mass/main.ly': midi() });
  const w = watch(t, p, ['mass/']);
  await w.next();
  // From the second build on, there is a spare worker.
  p.write({ 'mass/main.ly': midi('% saved') });
  await w.next();
  const folderOf = (pid) => p.sh(`readlink /proc/${pid}/cwd || true`);
  await until(() => !p.processes().some((pid) => folderOf(pid).startsWith(p.path('mass'))));
});

/** Ways to take the folder `$1` away, and to put one back in its place. */
const REPLACEMENTS = {
  'deleted and restored': ['cp -R "$1" copy && rm -rf "$1"', 'mv copy "$1"'],
  'moved away and back': ['mv "$1" away', 'mv away "$1"'],
  'replaced by a fresh clone': ['rm -rf old && mv "$1" old', 'git clone -q old "$1"'],
};

for (const folder of ['work/song', 'work/lib', 'work']) {
  test(`a watch goes on after ${folder} is deleted, moved or cloned anew`, async (t) => {
    needsUnix('a POSIX shell');
    const p = project(
      {
        'main.ly': midi('\\include "a.ily" \\include "b.ily"'),
        'a.ily': '',
        '../lib/b.ily': '',
        'mkly-rules.js': rules(
          "{ pattern: 'read', run: () => console.error(fs.readFileSync('a.ily', 'utf8')) }",
          "import fs from 'node:fs'; export const settings = { includePaths: ['../lib'] };",
        ),
      },
      'work/song',
    );
    const sh = (script) => execFileSync('sh', ['-ec', script, 'sh', folder], { cwd: p.path('../..'), env: ENV });
    sh('cd "$1" && git init -q -b main && git add . && git commit -q -m first');
    const w = watch(t, p, ['main', 'read'], { HOME: p.path('../..') });
    const buildUntil = async (isWanted) => {
      while (!isWanted(await w.next()));
    };
    await w.next();
    let saves = 0;
    for (const [takeAway, putBack] of Object.values(REPLACEMENTS)) {
      for (const waits of [true, false]) {
        sh(waits ? takeAway : `${takeAway} && ${putBack}`);
        if (waits) {
          await buildUntil(({ ok }) => !ok);
          assert.equal(fs.existsSync(p.path(`../../${folder}`)), false);
          sh(putBack);
          await buildUntil(({ ok }) => ok);
        }
        for (const file of ['../lib/b.ily', 'a.ily']) {
          const word = `save${++saves}.`;
          p.write({ [file]: `#(ly:warning "${word}")` });
          await buildUntil(({ ok, jobs }) => ok && jobs[0].diagnostics.some(({ message }) => message.includes(word)));
        }
        // The rules read it by a relative path, so mkly itself must be in the new folder.
        await until(() => w.run.stderr.includes(`#(ly:warning "save${saves}.")`));
      }
    }
    if (folder !== 'work/lib') assert.match(w.run.stderr, /the folder .*song is gone.\nPut it back/);
  });
}

for (const engine of ['plain', 'warm']) {
  test(`with warning-as-error, a bad save of a computed include does not end the watch (${engine})`, async (t) => {
    const include = '$(ly:parser-include-string (string-append "\\\\include \\"a" ".ily\\""))';
    const p = project({ 'main.ly': midi(`#(ly:set-option 'warning-as-error) x = ##{ c4 #} ${include}`), 'a.ily': '' });
    const w = watch(t, p, ['--engine', engine]);
    assert.equal((await w.next()).ok, true);
    p.write({ 'a.ily': '#(ly:warning "bad")' });
    assert.equal((await w.next()).ok, false);
    p.write({ 'a.ily': '' });
    assert.equal((await w.next()).ok, true);
  });

  test(`after any sequence of saves, renames, links and errors, the PDF shows the last text (${engine})`, async (t) => {
    let count = 0;
    const text = () => `\\markup word${++count}end`;
    const p = project({ 'main.ly': ly('x = ##{ c4 #} \\include "music/a.ily"'), 'music/a.ily': text() });
    const [file, folder] = [p.path('music/a.ily'), p.path('music')];
    const replace = (path, make) => {
      make(`${path}.new`);
      fs.renameSync(`${path}.new`, path);
    };
    const remove = () => fs.rmSync(folder, { recursive: true });
    const elsewhere = () => {
      p.write({ [`../far${count}/a.ily`]: text() });
      return p.path(`../far${count - 1}`);
    };
    const STEPS = {
      save: () => fs.writeFileSync(file, text()),
      error: () => fs.writeFileSync(file, '\\oops'),
      rename: () => replace(file, (path) => fs.writeFileSync(path, text())),
      link: () => replace(file, (path) => fs.symlinkSync(`${elsewhere()}/a.ily`, path)),
      remake: () => [remove(), p.write({ 'music/a.ily': text() })],
      swap: () => [remove(), fs.renameSync(elsewhere(), folder)],
      linkFolder: () => [remove(), fs.symlinkSync(elsewhere(), folder)],
    };
    watch(t, p, ['--engine', engine]);
    const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.constantFrom(0, 0, 20, 60, 300));
    const shows = () => p.has('output/song.pdf') && pdfText(p.path('output/song.pdf')).includes(`word${count}end`);
    for (const steps of fc.sample(fc.array(step, { minLength: 1, maxLength: 5 }), { seed: 1725, numRuns: 12 })) {
      const [lastStep] = steps.at(-1);
      const endingWell = lastStep === 'error' ? [...steps, ['save', 0]] : steps;
      for (const [name, pause] of endingWell) {
        STEPS[name]();
        await sleep(pause);
      }
      await until(shows, `word${count} after ${steps.join(' ')}`);
    }
  });
}
