// What mkly deletes from an output folder that also holds the user's files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BROKEN, GHOSTSCRIPT, ly, midi, project, SERIES, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

test("the user's files and folders in failed/ outlive a success, a failure and clean", async () => {
  const names = ['song.ly', 'song.txt', 'song.pdf', 'song.png', 'song-1.svg', 'song.midi', 'song.title'];
  const p = project({ 'main.ly': TUNE, ...Object.fromEntries(names.map((name) => [`output/failed/${name}`, 'mine'])) });
  fs.mkdirSync(p.path('output/failed/empty'));
  const assertUntouched = () => {
    assert.deepEqual(fs.readdirSync(p.path('output/failed')).sort(), [...names, 'empty'].sort());
    for (const name of names) assert.equal(p.read(`output/failed/${name}`), 'mine');
  };
  await p.ok();
  assertUntouched();
  p.write({ 'main.ly': BROKEN });
  await p.fails(1, ['format=pdf,png'], /main.ly:2:7: error/);
  assertUntouched();
  await p.ok(['clean']);
  assertUntouched();
});

test("an empty failed/ is the user's, and a file of that name hides no error", async () => {
  const p = project({ 'main.ly': midi(), '../far/failed': 'mine' });
  fs.mkdirSync(p.path('output/failed'), { recursive: true });
  await p.ok();
  await p.ok(['clean']);
  assert.ok(p.has('output/failed'));
  p.write({ 'main.ly': BROKEN });
  await p.fails(1, ['-o', '../far'], /main.ly:2:7: error/);
  assert.equal(p.read('../far/failed'), 'mine');
});

test("a failure's pages go with the next success or with clean, in every format", async () => {
  const twoPages = ly("\\header { title = x } { c'1 \\oops \\pageBreak d'1 }");
  const p = project({ 'main.ly': twoPages, 'failed/song.ly': 'mine' });
  await p.fails(1, ['-o', '.', 'format=pdf,png,ps', '--', '-H', 'title'], /what it engraved is in failed\//);
  assert.deepEqual(p.files('failed'), ['song-page1.png', 'song-page2.png', 'song.ly', 'song.pdf', 'song.ps']);
  await p.fails(1, ['format=png'], /what it engraved is in output\/failed\/song-page1.png/);
  await p.ok(['clean']);
  p.write({ 'main.ly': midi() });
  await p.ok(['-o', '.']);
  assert.deepEqual([p.files('failed'), p.has('output/failed')], [['song.ly'], false]);
});

test('the good file of a score in a folder named failed stays', async () => {
  const p = project({
    'air.ly': midi(),
    'failed/air.ly': midi(),
    'mkly-rules.js': 'export const settings = { outputName: (input) => input.slice(0, -3) };',
  });
  await p.ok(['failed/air.ly']);
  await p.ok(['air.ly']);
  assert.deepEqual(p.files(), ['air.midi', 'failed/air.midi']);
});

test("clean deletes what LilyPond's options wrote, and keeps the user's files of like names", async () => {
  const region = '#(list (cons (make-rhythmic-location 2 0 1) (make-rhythmic-location 4 0 1)))';
  const book = `\\book { \\score { { c1 d1 \\break e1 f1 } \\layout { clip-regions = ${region} } } }`;
  const header =
    '\\header { title = "Air" composer = \\markup \\bold Me source = "A \\"book\\"" opus = "1" txt = "x" }';
  const p = project({ 'main.ly': ly(`${header} ${book} ${book}`) });
  const systems = SERIES < 24 ? ['-dbackend=eps'] : ['-dseparate-page-formats=pdf,png', '-dtall-page-formats=pdf'];
  const fields = ['-Htitle', '-Hcomposer', '-Hsource'];
  const options = [...fields, ...systems, '-daux-files', '-dclip-systems', '-dcrop', '-dpreview'];
  await p.ok(['-o', '../site', 'format=pdf,png', '--', ...options]);
  for (const name of ['song.title', 'song.source', 'song-1-systems.count']) assert.ok(p.has(`../site/${name}`), name);
  const mine = {
    'song-2.jpeg': 'a photo',
    'song.opus': 'OggS\0',
    'song.txt': 'notes',
    'song.log': 'practised today',
    'song.poet': 'ask Anne',
    'song-2-systems.tex': '\\documentclass{book}',
    'other.title': 'Air',
  };
  for (const [name, text] of Object.entries(mine)) p.write({ [`../site/${name}`]: text });
  await p.ok(['-o', '../site', 'clean']);
  assert.deepEqual(p.files('../site'), Object.keys(mine).sort());
});

test('clean deletes the logs that it can tell, and MIDI files with another extension', async () => {
  const p = project({ 'main.ly': midi(), 'output/notes.log': '' });
  const logTo = (name) => `-dlog-file=${SERIES < 26 ? 'output/' : ''}${name}`;
  await p.ok(['--', logTo('all'), '-dmidi-extension=smf']);
  await p.ok(['--', logTo('song')]);
  await p.ok(['--', '-dseparate-log-files']);
  await p.ok(['clean']);
  assert.deepEqual(p.files(), ['all.log', 'notes.log']);
  await p.ok(['clean', '--', logTo('all')]);
  assert.deepEqual(p.files(), ['notes.log']);
});

test("outside the project's own output folder, a result's name is not enough", async () => {
  const p = project({ 'air.ly': ly("\\header { title = Air } \\score { { c'1 } \\layout { } \\midi { } }") });
  const endings = '.png -1.png -page2.png .mid -a4.pdf -excerpt.pdf .svg -3.svg .eps .cropped.pdf .title'.split(' ');
  await p.ok(['-o', '../shared', 'paper=a5', 'format=pdf,png']);
  p.sh(
    `cp -r ../shared print; '${GHOSTSCRIPT}' -q -sDEVICE=png16m -r20 -o ../shared/song-air-2.png print/song-air-a5.pdf`,
  );
  for (const folder of ['../shared', 'print']) {
    p.write(Object.fromEntries(endings.map((ending) => [`${folder}/song-air${ending}`, 'mine'])));
    const mine = p.files(folder).filter((file) => !file.includes('-a5'));
    const { stdout } = await p.ok(['-o', folder, 'clean']);
    assert.deepEqual(p.files(folder), mine);
    assert.match(stdout, /deleted 3 files; kept what may be yours: .*song-air-1.png/);
  }
  // A rare paper size may be an ordinary word, so there a name is not enough either.
  p.write({ 'output/song-air-a4.pdf': 'annotated', 'output/song-air-royal.pdf': 'a scan' });
  await p.ok(['clean']);
  assert.deepEqual(p.files(), ['song-air-royal.pdf']);
});
