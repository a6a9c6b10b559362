import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { BROKEN, ENGINES, ly, pdfText, project, SINCE_2_24, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';
import { brief } from './comparing.js';

const COMMIT = 'git init -q && git add -A && git -c user.name=a -c user.email=a@example.org commit -qm saved';
const notes = (violin, bassoon = 'c1 d e') => ly(`violin = { ${violin} } bassoon = { \\clef bass ${bassoon} }`);
const using = (music, file = 'notes.ily') => ly(`\\include "${file}" ${music}`);
const staff = (name, music) => `\\new Staff \\with { instrumentName = "${name}" } \\${music}`;
const CONCERTO = {
  'notes.ily': notes("c'1 d' \\pageBreak e'"),
  'main.ly': using(`<< ${staff('Violin I', 'violin')} ${staff('Bassoon', 'bassoon')} >>`),
  'part-violin.ly': using('{ \\violin }'),
  'part-bassoon.ly': using('{ \\bassoon }'),
};
const changesIn = async (p, args, options) =>
  Object.fromEntries(
    (await p.json(args, options)).jobs.map(({ target, changes }) => [target, changes && brief(changes)]),
  );

for (const engine of ENGINES) {
  test(`it says which bars and parts changed, and writes only their sheets (${engine})`, SINCE_2_24, async () => {
    const p = project(CONCERTO, 'concerto');
    p.write({ '../old/part-bassoon.ly': CONCERTO['part-bassoon.ly'], '../old/notes.ily': CONCERTO['notes.ily'] });
    p.write({ '../old/main.ly': CONCERTO['main.ly'], '../old/part-violin.ly': CONCERTO['part-violin.ly'] });
    p.write({ 'notes.ily': notes("c'1 d' \\pageBreak f'", 'c1 \\break d e'), 'part-oboe.ly': TUNE });
    const { stdout, stderr } = await p.ok(['--diff', '../old', '--engine', engine]);
    assert.equal(stderr, '');
    assert.deepEqual(stdout.split(/\r?\n/), [
      '≠ main.ly          Violin I: bar 3                       output/concerto-diff.pdf',
      '~ part-bassoon.ly  the same music, laid out differently',
      '+ part-oboe.ly     new',
      '≠ part-violin.ly   bar 3                                 output/concerto-part-violin-diff.pdf',
      '2 changed, 1 laid out differently, 1 new',
      '',
    ]);
    assert.deepEqual(p.files(), ['concerto-diff.pdf', 'concerto-part-violin-diff.pdf']);
    const text = pdfText(p.path('output/concerto-diff.pdf'));
    assert.deepEqual(text.match(/(Before|Now).*page \d/g), ['Before (../old), page 2', 'Now, page 2']);
    assert.deepEqual(p.scratch(), []);
  });
}

test('a removed sign is boxed on the left, and an added one on the right', SINCE_2_24, async () => {
  const p = project({ '../old/main.ly': ly("{ c'1\\p d' }"), 'main.ly': ly("{ c'1 d'\\fermata }") });
  await p.ok(['--diff', '../old']);
  const picture = execFileSync('pdftoppm', ['-r', 72, '-H', 150, p.path('output/song-diff.pdf')]);
  const [header, width] = /^P6\s(\d+) \d+\s255\s/.exec(picture.toString('latin1', 0, 30));
  const halves = new Set();
  for (let at = header.length; at < picture.length; at += 3) {
    const side = ((at - header.length) / 3) % width < width / 2 ? 'left' : 'right';
    const redness = picture[at] - picture[at + 1];
    if (Math.abs(redness) > 80) halves.add(`${redness > 0 ? 'red' : 'green'} ${side}`);
  }
  assert.deepEqual([...halves].sort(), ['green right', 'red left']);
});

test("an old sheet goes with its change or with clean, and the scores' files stay", SINCE_2_24, async () => {
  const p = project({ '../old/main.ly': ly("{ c'1 }"), 'main.ly': TUNE });
  await p.ok();
  const built = fs.readFileSync(p.path('output/song.pdf'));
  await p.ok(['--diff', '../old', '--strict']);
  await p.ok(['--diff', '../old', '-o', '../out']);
  await p.ok(['-o', '../out', 'clean']);
  assert.deepEqual([p.files(), p.files('../out')], [['song-diff.pdf', 'song.pdf'], []]);

  p.write({ '../old/main.ly': TUNE });
  assert.match((await p.ok(['--diff', '../old'])).stdout, /^1 the same\r?\n$/);
  assert.deepEqual(p.files(), ['song.pdf']);
  assert.ok(built.equals(fs.readFileSync(p.path('output/song.pdf'))));

  p.write({ '../old/main.ly': ly("{ c'1 }"), 'output/song-diff.pdf': "the user's own" });
  await p.fails(1, ['--diff', '../old'], /would replace output\/song-diff.pdf/);
  assert.equal(p.read('output/song-diff.pdf'), "the user's own");
});

test('either side may fail, and an unknown one is refused', SINCE_2_24, async () => {
  const p = project({ '../old/a.ly': BROKEN, 'a.ly': TUNE, '../old/b.ly': TUNE, 'b.ly': BROKEN });
  await p.fails(1, ['--diff', '../old', 'a.ly'], /error: in \.\.\/old: a\.ly:2:\d+: unknown/);
  await p.fails(1, ['--diff', '../old', 'b.ly'], /^b\.ly:2:\d+: error: unknown/m);
  await p.fails(2, ['--diff', 'v9'], /there is no Git revision or folder "v9"/);
  await p.fails(2, ['--diff', '../old', '--book'], /cannot be used with.*\r?\nLeave one of them out/);
  assert.deepEqual(p.files(), []);
});

test('a change that only LilyPond can find is not missed', SINCE_2_24, async () => {
  const computed = ly('\\include #(string-append "no" "tes.ily") \\violin');
  const p = project({
    '../old/a.ly': computed,
    'a.ly': computed,
    '../old/notes.ily': notes("c'1"),
    'notes.ily': notes("d'1"),
  });
  assert.deepEqual(await changesIn(p, ['--diff', '../old']), { 'a.ly': '1 Violin 1-1' });
});

test(
  'a Git revision is read from a sub-folder, with renames, and the repository stays as it is',
  SINCE_2_24,
  async () => {
    const air = (last) => using(`\\ignored \\outside\n{ c'1\nd'1\ne'1\n${last} }`, '../style.ily');
    const p = project({
      '../outside.ily': 'outside = \\markup Outside',
      '.gitignore': 'output\nignored.ily\n',
      'ignored.ily': 'ignored = \\markup Ignored',
      'style.ily': '\\include "../ignored.ily" \\include "../../outside.ily"',
      'songs/air.ly': air("f'1"),
      'songs/jig.ly': TUNE,
    });
    p.sh(`${COMMIT} && git tag '$(touch-é);v1' && git mv songs/air.ly songs/aria.ly`);
    p.write({ 'songs/aria.ly': air("g'1") });
    const state = () => p.sh('git status --porcelain; git stash list; find .git -type f | sort | xargs cksum');
    state();
    const before = state();
    const changes = await changesIn(p, ['--diff', '$(touch-é);v1'], { cwd: 'songs' });
    assert.deepEqual(changes, { 'aria.ly': '1 Melody 4-4', 'jig.ly': 'same' });
    assert.equal(state(), before);
    assert.ok(p.has('ignored.ily') && p.has('../outside.ily'));
    await p.fails(2, ['--diff=--output=x'], /there is no Git revision or folder "--output=x"/);
  },
);

test("a copy's own include beside its folder counts", SINCE_2_24, async () => {
  const score = using('{ \\violin }', '../notes.ily');
  const p = project({
    '../v1/song/a.ly': score,
    'a.ly': score,
    '../v1/notes.ily': notes("c'1"),
    '../notes.ily': notes("d'1"),
  });
  assert.deepEqual(await changesIn(p, ['--diff', '../v1/song']), { 'a.ly': '1 Violin 1-1' });
});

test("a score's own drawing cannot be compared, and gets a warning", SINCE_2_24, async () => {
  const score = (radius) => ly(`\\markup \\stencil #(make-circle-stencil ${radius} 0.1 #f)`);
  const p = project({ '../old/main.ly': score(1), 'main.ly': score(2) });
  assert.match((await p.ok(['--diff', '../old'])).stderr, /^main\.ly:2: warning: .*cannot compare every shape/m);
});

test('a changed picture is content', SINCE_2_24, async () => {
  const picture = (width) => `%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 ${width} 9 rectfill\n`;
  const score = ly('\\markup \\epsfile #X #9 "sign.eps"');
  const p = project({ '../old/a.ly': score, 'a.ly': score, '../old/sign.eps': picture(3), 'sign.eps': picture(8) });
  assert.deepEqual(await changesIn(p, ['--diff', '../old']), { 'a.ly': 'text' });
});

test('a submodule is read as it was, or the build says that it cannot be', SINCE_2_24, async () => {
  const p = project({ 'main.ly': using('\\violin', 'lib/notes.ily'), 'lib/notes.ily': notes("c'1 d'") });
  p.sh(`(cd lib && ${COMMIT}) && ${COMMIT}`);
  p.write({ 'lib/notes.ily': notes("c'1 e'") });
  p.sh(`cd lib && ${COMMIT}`);
  assert.deepEqual(await changesIn(p, ['--diff', 'HEAD']), { 'main.ly': '1 Violin 2-2' });

  p.sh(`cd lib && rm -rf .git && ${COMMIT}`);
  assert.match((await p.ok(['--diff', 'HEAD'])).stderr, /the submodule lib\/ is not here as it was in HEAD/);
});

test("an old score that reads today's changed file by its full path is an error", SINCE_2_24, async () => {
  const p = project({ 'notes.ily': notes("c'1") });
  p.write({ 'main.ly': using('\\violin', p.path('notes.ily')) });
  p.sh(COMMIT);
  p.write({ 'notes.ily': notes("d'1") });
  await p.fails(1, ['--diff', 'HEAD'], /the score of HEAD reads today's notes.ily/);
});
