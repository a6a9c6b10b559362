import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { ly, midi, project, rules, TUNE, WITH_MIDI } from '../../helpers.js';

/** Runs a script that may mount, in a namespace of its own, and returns all that it prints. */
const withMounts = (p, script) => p.sh('unshare -rm sh -c "$SCRIPT" 2>&1', { SCRIPT: script });

test('a full disk is named, and the old files stay', () => {
  for (const mounted of ['output', '.']) {
    const p = project({ '../main.ly': TUNE, 'output/keep': '' });
    const said = withMounts(
      p,
      `mount -t tmpfs -o size=64k none ${mounted} && cd "$PWD" && mkdir -p output && cp ../main.ly . && echo good > output/song.pdf
       cat /dev/zero > output/filler 2> /dev/null; mkly; echo "status $?"; cat output/song.pdf; ls -A output`,
    );
    assert.match(said, /cannot write \S+: the disk is full\n {2}Free some space.*status 1\ngood\nfiller\nsong.pdf\n$/s);
  }
});

test('a PDF that cannot be replaced is named, and all the old files stay', () => {
  const p = project({ 'main.ly': WITH_MIDI, 'output/song.pdf': 'good', 'output/song.midi': 'good' });
  const said = withMounts(p, 'mount --bind output/song.pdf output/song.pdf; mkly; echo "status $?"');
  assert.match(said, /cannot write output\/song.pdf: it is locked or protected\n {2}Close the program.*status 1/s);
  assert.deepEqual(
    [p.files(), p.read('output/song.pdf'), p.read('output/song.midi')],
    [['song.midi', 'song.pdf'], 'good', 'good'],
  );
});

test('a read-only output folder is named, and a read-only project builds elsewhere', () => {
  const p = project({ 'main.ly': midi(), 'output/song.midi': 'good' });
  const said = withMounts(
    p,
    'mount --bind . . && mount -o remount,bind,ro "$PWD" && cd "$PWD"; mkly; mkly -o ../elsewhere',
  );
  assert.match(
    said,
    /cannot write output: the disk is read-only\n {2}Choose another folder with -o.*✓ main.ly +..\/elsewhere\/song.midi/s,
  );
});

test('a folder without write permission is named', () => {
  const p = project({ 'main.ly': midi(), 'output/song.midi': 'good' });
  // Inside a user namespace with no mapping, even root has no privileges.
  const said = p.sh('chmod a-w output; unshare -U mkly 2>&1; chmod u+w output');
  assert.match(said, /cannot write output: permission is denied\n {2}Make the folder writable/);
});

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

test('clean deletes only what a build made, and says what it did', async () => {
  const p = project({ 'main.ly': ly("{ c'1 \\pageBreak d'1 }"), 'gone.ly': WITH_MIDI });
  await p.ok(['-o', 'docs', 'main', 'format=pdf,png,svg', 'paper=letter']);
  await p.ok(['-o', 'docs', 'gone', 'format=pdf,ps,svg']);
  fs.rmSync(p.path('gone.ly'));
  const made = p.files('docs');
  p.write({
    'docs/scans/manuscript.pdf': '%PDF-1.4 a scan of a LilyPond score',
    'docs/song-2.pdf': '%PDF-1.4',
    'docs/logo.png': fs.readFileSync(p.path('docs/song-letter-page1.png')),
    'docs/take.mid': 'MThd',
    'docs/pencilled.pdf': Buffer.concat([
      fs.readFileSync(p.path('docs/song-gone.pdf')),
      Buffer.from('trailer << /Prev 99 >>'),
    ]),
    'book.tex':
      '\\documentclass{article}\\usepackage{graphicx}\\begin{document}\\includegraphics{docs/song-gone}\\end{document}',
  });
  p.sh('pdflatex book.tex && mv book.pdf docs');
  const mine = p.files('docs').filter((file) => !made.includes(file));
  const listed = (verb, files) => files.map((file) => `# clean would ${verb} docs/${file}\n`).join('');
  assert.equal((await p.ok(['-o', 'docs', '-n', 'clean'])).stdout, listed('delete', made) + listed('keep', mine));
  const { stdout } = await p.ok(['-o', 'docs', 'clean']);
  assert.deepEqual([made.length, mine.length, p.files('docs')], [9, 6, mine]);
  assert.match(stdout, /^✓ clean {2}deleted 9 files; kept .*docs\/logo.png, .*manuscript.pdf.*\nCleaned in/);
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
