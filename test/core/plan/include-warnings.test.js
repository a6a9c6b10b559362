// A job warns when mkly finds an include that plain LilyPond would not.
import assert from 'node:assert/strict';
import { ly, midi, pdfInfo, project } from '../../helpers.js';
import { test } from '../../systems.js';

const warningsOf = ({ diagnostics }) =>
  diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`).join('\n');

test("an include that is taken from another score's folder says whose it is", async () => {
  const song = midi('\\include "words.ily"');
  const p = project({ 'a/song.ly': song, 'b/song.ly': song, 'b/words.ily': '' });
  const [a, b] = (await p.json()).jobs.map(warningsOf);
  assert.match(a, /^a\/song.ly:2 found "words.ily" in b\/, and that is the file that b\/song.ly uses\n/);
  assert.equal(b, '');
  assert.match((await p.ok(['--init'])).stdout, /a\/song.ly gets b\/words.ily, the file that b\/song.ly uses/);
});

test('if many scores get the same warning, the first three are shown', async () => {
  const songs = [1, 2, 3, 4, 5].map((name) => [`${name}.ly`, midi('\\include "style.ily"')]);
  const { stderr } = await project({ ...Object.fromEntries(songs), 'lib/style.ily': '' }).ok();
  assert.deepEqual([stderr.match(/: warning: /g).length, /… and in 2 more places/.test(stderr)], [3, true]);
});

test('a file that hides one in an -I folder is named, and the suggested fix gives what plain LilyPond does', async () => {
  const p = project({ 'main.ly': midi('\\include "s.ily"'), 's.ily': '', 'large/s.ily': '#(display "large")' });
  const [job] = (await p.json(['--', '-I', 'large'])).jobs;
  assert.match(
    warningsOf(job),
    /^main.ly:2 this reads s.ily, where plain LilyPond would read large\/s.ily\n.*workDir: '.'/,
  );
  assert.equal((await p.ok(['--', '-I', '.', '-I', 'large'])).stderr, '');
  p.write({ 'mkly-rules.js': "export const settings = { workDir: '.' };" });
  const { stdout, stderr } = await p.ok(['--', '-I', 'large']);
  assert.deepEqual([/^large$/m.test(stdout), stderr], [true, '']);
});

test('an include with a computed name is found beside its score', async () => {
  const piece = (name) => ({
    [`${name}/${name}.ly`]: midi('#(ly:parser-include-string (format #f "\\\\include \\"~a.ily\\"" "words"))'),
    [`${name}/words.ily`]: `#(display "words of ${name}")`,
  });
  const p = project({ ...piece('a'), ...piece('b') });
  const { stdout, stderr } = await p.ok(['-j1']);
  assert.match(stdout, /words of a\n.*\nwords of b/);
  assert.match(stderr, /^a\/a.ly:2: warning: found "words.ily" in a\//);
  p.write({ 'mkly-rules.js': `export const settings = { ${/mkly-rules.ts: (.*)/.exec(stderr)[1]} };` });
  assert.equal((await p.ok()).stderr, '');
});

test('a book with a name of its own is written for each paper, as by the dry run', async () => {
  const p = project({ 'main.ly': ly('\\book { \\bookOutputName "Hymn" { c1 } } \\book { { c1 } }') });
  const both = ['Hymn-a4.pdf', 'Hymn-letter.pdf', 'song-a4.pdf', 'song-letter.pdf'];
  assert.equal((await p.ok(['paper=a4,letter'])).stderr, '');
  assert.deepEqual(p.files(), both);
  assert.match(pdfInfo(p.path('output/Hymn-letter.pdf')), /\(letter\)/);
  p.sh(`rm -r output; ${(await p.ok(['-n', 'paper=a4,letter'])).stdout}`);
  assert.deepEqual(p.files(), both);
  assert.deepEqual((await p.json(['paper=a4'])).jobs[0].outputs, ['output/Hymn.pdf', 'output/song-a4.pdf']);
});
