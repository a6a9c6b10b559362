import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, midi, project, rules } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

test('something in the way of the output is named', async () => {
  await project({ 'main.ly': midi(), output: 'mine' }).fails(
    1,
    [],
    /cannot write output: a file is where a folder should be/,
  );
  await project({ 'main.ly': midi(), 'output/song.midi/x': '' }).fails(
    1,
    [],
    /cannot write output\/song.midi: a folder has that name/,
  );
});

test("clean deletes this branch's engraved files, and follows no link", async () => {
  const types = ['pdf', 'midi', 'mid', 'png', 'svg', 'ps', 'eps'];
  const engraved = [...types.map((type) => `song.${type}`), 'failed/song.pdf', 'deep/c.PDF'];
  const kept = ['mine.pdf', 'other/song.pdf', 'output-x/song.pdf', 'output/notes.txt'];
  const p = project({
    ...Object.fromEntries([...engraved.map((name) => `output/${name}`), ...kept].map((file) => [file, ''])),
    'main.ly': '',
    'mkly-rules.js': rules("{ pattern: 'c', run: lilypond('main.ly', { output: 'deep/c' }) }"),
  });
  fs.symlinkSync('../other', p.path('output/link'));
  await p.ok(['clean']);
  assert.deepEqual(fs.readdirSync(p.path('output')).sort(), ['deep', 'link', 'notes.txt']);
  assert.deepEqual([p.files('output/deep'), kept.filter(p.has)], [[], kept]);
});

test("clean refuses the project's own folder and those above it", async () => {
  const p = project({ 'mine.pdf': '' });
  fs.symlinkSync('.', p.path('output'));
  for (const args of [[], ['-o', '.'], ['-o', '..']]) await p.fails(2, [...args, 'clean'], /clean refuses to work in/);
  assert.ok(p.has('mine.pdf'));
});

test("in a shared folder, clean deletes only this project's names", async () => {
  const twoBooks = ly('\\book { \\score { { c1 } \\midi { } } } \\book { \\score { { d1 } \\midi { } } }');
  const p = project({ 'main.ly': twoBooks, '../song-book/main.ly': midi(), '../site/friend.ly': midi() });
  p.sh('mkly -o ../site; cd ../song-book; mkly -o ../site; cd ../site; lilypond -s friend.ly');
  await p.ok(['-o', '../site', 'clean']);
  assert.deepEqual(p.files('../site'), ['friend.ly', 'friend.midi', 'song-book.midi']);
});

test('a bare clean undoes a bare mkly, in the sub-projects that it built and no others', async () => {
  const p = project({ 'air.ly': midi(), 'suite/main.ly': midi() });
  await p.ok();
  await p.ok(['clean']);
  assert.deepEqual(p.files('.'), ['air.ly', 'suite/main.ly']);
  p.write({ 'main.ly': midi() });
  await p.ok(['suite/']);
  await p.ok(['clean']);
  assert.deepEqual(p.files('suite/output'), ['suite.midi']);
});

test('scores of one name get their folders when named together, and a warning when named alone', async () => {
  const p = project({ 'jig/pipes.ly': midi(), 'reel/pipes.ly': midi() });
  for (const words of [['jig/pipes.ly', 'reel/pipes.ly'], ['*/pipes.ly']])
    assert.deepEqual(await p.plan(words), await p.plan());
  const { stderr } = await p.ok(['jig/pipes.ly']);
  assert.match(
    stderr,
    /^jig\/pipes.ly: warning: reel\/pipes.ly, when named alone, is written as output\/song-pipes too/,
  );
  p.write({ 'mkly-rules.js': `export const settings = { ${/mkly-rules.ts: (.*)/.exec(stderr)[1]} };` });
  assert.equal((await p.ok(['jig/pipes.ly'])).stderr, '');
  assert.deepEqual(p.files(), ['jig/pipes.midi', 'song-pipes.midi']);
});

test("a book that is no longer written gets a warning, and other scores' files do not", async () => {
  const book = (before = '') => `\\book { ${before} \\score { { c1 } \\midi { } } }`;
  const p = project({
    'main.ly': ly(book() + book() + book('\\bookOutputSuffix "alto"')),
    'part-a.ly': midi(),
    'coda.ly': ly(book() + book()),
  });
  await p.ok(['all', 'coda', 'dev']);
  await p.ok(['paper=a5']);
  assert.equal((await p.ok(['main'])).stderr, '');
  p.write({ 'main.ly': ly(book()) });
  const { stderr } = await p.ok(['main']);
  assert.deepEqual(stderr.match(/\S+(?= is from an earlier build)/g), ['output/song-1.midi', 'output/song-alto.midi']);
});

test('an output gets the group of a new file in its folder', async () => {
  needsUnix('groups');
  const p = project({ 'main.ly': midi(), 'output/keep': '' });
  const group = process.getuid() === 0 ? 4242 : process.getgroups().at(-1);
  p.sh(`chgrp ${group} output && chmod g+s output`);
  await p.ok();
  assert.equal(fs.statSync(p.path('output/song.midi')).gid, group);
});

test('clean reaches a sub-project past an unknown target and a cycle in the rules', async () => {
  const p = project({ 'main.ly': midi(), 'encore/main.ly': midi() });
  await p.ok(['encore/']);
  const all =
    "{ pattern: context.projectDir === context.projectRoot ? 'all' : [], targets: ['nothing', 'all', 'encore/'] }";
  p.write({ 'mkly-rules.js': `export default (context) => [${all}];` });
  await p.ok(['clean']);
  assert.deepEqual(p.files('encore/output'), []);
});
