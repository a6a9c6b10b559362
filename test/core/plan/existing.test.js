// A folder of scores, in any layout, builds with a bare mkly.
import assert from 'node:assert/strict';
import { ly, midi, project } from '../../helpers.js';
import { test } from '../../systems.js';

const inputs = async (p) => (await p.plan()).map((job) => job.split(' > ')[0]);

test('one line says what was found, and only scores that would share a name get their folders in it', async () => {
  const p = project({
    'notes/oboe.ly': ly('oboe = { c1 }'),
    'scores/oboe.ly': midi('\\include "../notes/oboe.ly"'),
    'a/b/air.ly': midi(),
    'c/air.ly': midi(),
  });
  assert.match((await p.ok()).stdout, /^Found 3 scores, and left out 1 other .ly file: --list shows them.\n✓/);
  assert.deepEqual(p.files(), ['song-a-b-air.midi', 'song-c-air.midi', 'song-oboe.midi']);
  assert.deepEqual(await p.plan(['all']), await p.plan());
  assert.deepEqual(await p.plan(['c/air.ly']), ['c/air.ly > output/song-air']);
  p.write({ 'mkly-rules.js': "export default [{ pattern: 'all', targets: ['c/air.ly'] }];" });
  assert.deepEqual(await inputs(p), ['c/air.ly']);
});

test("the home folder is not searched, and in a project's subfolder mkly suggests the command for the project", async () => {
  const files = { 'scores/a.ly': midi('\\include "../notes/deep/a.ly"'), 'notes/deep/a.ly': 'x = { c1 }' };
  const p = project(files, 'my mass');
  await p.fails(2, [], /does not search this folder/, { env: { HOME: p.dir } });
  await p.fails(2, ['--init'], /too wide for a project/, { env: { HOME: p.dir } });
  const { stderr } = await p.fails(2, [], /part of the project my mass. Build that with: mkly /, { cwd: 'notes/deep' });
  p.sh(`cd notes/deep && ${/with: (.*)/.exec(stderr)[1]}`);
  assert.deepEqual(p.files(), ['my mass-a.midi']);
});

test('an include is taken from the one folder that has it, and the suggested setting ends the warning', async () => {
  const p = project({
    'song.ly': midi('\\include "style.ily" \\include "english.ly"'),
    'air.ly': midi('\\include "style.ily" \\include "deep/more.ily"'),
    'lib/style.ily': '#(display "styled")',
    'other/deep/more.ily': '',
    'old/english.ly': '#(error "not this one")',
  });
  const { stdout, stderr } = await p.ok();
  assert.equal(stdout.match(/^styled$/gm).length, 2);
  const [, setting] = /^song.ly:2: warning: found "style.ily" in lib\/\n.* mkly-rules.ts: (.*)$/m.exec(stderr);
  assert.equal(setting, "includePaths: ['lib', 'other']");
  await p.fails(1, ['--strict', 'song'], /under --strict/);
  p.write({ 'mkly-rules.ts': `export const settings = { ${setting} };` });
  assert.equal((await p.ok()).stderr, '');
});

test('several candidates are named, and a build that succeeds reads what it did', async () => {
  const p = project({
    'song.ly': midi('\\include "style.ily"'),
    'good.ly': midi('\\include "english.ly" \\include "made.ily" #(define (unused) #{ \\include "spare.ily" #})'),
    'a/style.ily': '',
    'b/style.ily': '',
    'c/spare.ily': '',
    'c/english.ly': '\\oops',
    'd/made.ily': '\\oops',
    'output/made.ily': '',
  });
  await p.fails(1, ['song'], /It could be a\/style.ily, b\/style.ily\. .*includePaths: \['a'\]/);
  assert.equal((await p.ok(['good'])).stderr, '');
});

test('scores whose includes start from their own folders each get their own', async () => {
  const piece = (name) => ({
    [`${name}/${name}.ly`]: midi('\\include "parts/a.ily"'),
    [`${name}/parts/a.ily`]: '\\include "title.ily"',
    [`${name}/title.ily`]: `#(display "title of ${name}")`,
  });
  const p = project({ ...piece('one'), ...piece('two') });
  const titles = /^✓ one.*\ntitle of one\n✓ two.*\ntitle of two$/m;
  const { stdout, stderr } = await p.ok(['-j1']);
  assert.match(stdout, titles);
  p.write({ 'mkly-rules.ts': `export const settings = { ${/mkly-rules.ts: (.*)/.exec(stderr)[1]} };` });
  const again = await p.ok(['-j1']);
  assert.deepEqual([titles.test(again.stdout), again.stderr], [true, '']);
});
