// What mkly deletes from an output folder that also holds the user's files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { BROKEN, ly, midi, project, TUNE } from '../helpers.js';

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
