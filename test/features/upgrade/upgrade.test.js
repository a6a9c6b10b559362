import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CURRENT, fingerprint, LILYPOND, ly, pdfText, project, SINCE_2_24, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

const old = (body, version = '2.16.0') => `\\version "${version}"\n${body}\n`;
const contents = (p) =>
  Object.fromEntries(p.files('..').map((file) => [file, fs.readFileSync(p.path(`../${file}`), 'latin1')]));

test('every source that the targets read is converted once, and nothing the second time', async () => {
  const files = {
    'song.ly': old(
      '\\include "a.ily" \\include #(string-append "b" ".ily") \\include "new.ily" \\include "../far.ily"\n{ \\one \\two }',
    ),
    'a.ily': 'one = { \\compressFullBarRests R1*2 }\r\n',
    'b.ily': 'two = { c\'1 \\bar "|:" d\'1 \\bar ":|" }\n',
    'new.ily': ly('n = { \\bar "S" }'),
    'other.ly': old('{ \\bar "|:" c1 }'),
    '../far.ily': old('far = { \\bar "|:" }'),
    'song.ly~': 'an earlier backup',
    'by-hand.ly': ly('{ \\compressEmptyMeasures R1*2 c\'1 \\bar ".|:" d\'1 \\bar ":|." }'),
  };
  const p = project(files);
  const { stderr } = await p.fails(
    1,
    ['song'],
    /song.ly is written for LilyPond 2.16.0.*run: mkly --upgrade song.ly$/m,
  );
  fs.rmSync(p.path('output'), { recursive: true });
  const before = contents(p);
  assert.match((await p.ok(['--upgrade', '-n', 'song'])).stdout, /^song.ly {2}from 2.16.0 to .*\na.ily {2}from 2.16.0/);
  assert.deepEqual(contents(p), before);

  assert.match(p.sh(`${/run: (.*)/.exec(stderr)[1]} 2>&1`), /far.ily is outside the project.*Upgraded 3 files/s);
  assert.deepEqual(
    [p.read('song.ly.~1~'), p.read('a.ily~'), p.read('b.ily~')],
    [files['song.ly'], files['a.ily'], files['b.ily']],
  );
  for (const name of ['new.ily', 'other.ly', '../far.ily', 'song.ly~']) assert.equal(p.read(name), files[name]);
  assert.deepEqual(
    [p.lines('song.ly')[0], p.read('a.ily').endsWith(' }\r\n'), p.has('output')],
    [CURRENT, true, false],
  );
  const after = contents(p);
  assert.match((await p.ok(['--upgrade', 'song'])).stdout, /^Nothing to upgrade/);
  assert.deepEqual(contents(p), after);
  await p.ok(['song', 'by-hand']);
  assert.equal(fingerprint(p.path('output/song-song.pdf')), fingerprint(p.path('output/song-by-hand.pdf')));

  // Another old score must not have the shared file converted again.
  p.write({ 'other.ly': old('\\include "b.ily" \\two') });
  assert.match((await p.ok(['--upgrade', 'other'])).stdout, /^✓ other.ly .*\nUpgraded 1 file/);
});

test('other encodings become UTF-8', async () => {
  const p = project({
    'wide.ly': Buffer.from(`\ufeff${ly('\\markup "Flûte"')}`, 'utf16le'),
    'west.ly': Buffer.from(ly('\\markup "\x93Fl\xfbte\x94"'), 'latin1'),
  });
  const before = contents(p);
  await p.fails(2, ['--upgrade'], /west.ly is not in UTF-8.*\n.*--encoding windows-1252/);
  await p.fails(2, ['--upgrade', '--encoding', 'klingon'], /there is no encoding "klingon"/);
  await p.fails(2, ['--encoding', 'latin1'], /only with --upgrade/);
  assert.deepEqual(contents(p), before);
  await p.ok(['--upgrade', '--encoding', 'windows-1252']);
  assert.deepEqual([p.read('wide.ly'), p.read('west.ly')], [ly('\\markup "Flûte"'), ly('\\markup "“Flûte”"')]);
  await p.ok(['west']);
  assert.match(pdfText(p.path('output/song-west.pdf')), /“Flûte”/);
});

test('what must be done by hand is passed on, and a failure leaves every file as it was', async () => {
  const p = project({
    'a.ly': old('{ \\bar "|:" c1 }'),
    'b.ly': old("{ #(override-auto-beam-setting '(end * * * *) 1 4) c1 }", '2.12.0'),
    'bin/lilypond': `#!/bin/sh\nexec '${LILYPOND}' "$@"`,
    'bin/convert-ly': '#!/bin/sh\ncase "$*" in *2.12.0*) echo broken >&2; exit 1; esac; exec convert-ly "$@"',
  });
  const before = contents(p);
  await p.fails(1, ['--upgrade'], /convert-ly failed on b.ly:\nbroken\nEvery file is as it was/, {
    env: { LILYPOND: 'bin/lilypond' },
  });
  assert.deepEqual(contents(p), before);
  assert.match(
    (await p.ok(['--upgrade'])).stderr,
    /b.ly: warning: convert-ly leaves this to you:\n {2}Not smart enough/,
  );
});

test('no file is converted on a guess', async () => {
  const shared = 'x = { \\bar "S" \\times 2/3 { c4 d e } }';
  const p = project({
    'old.ly': old('\\include "shared.ily" \\x'),
    'new.ly': ly('\\include "shared.ily" \\x'),
    'shared.ily': shared,
    'unknown.ly': '{ \\bar "S" c1 }',
    'torn.ly': old('\\include "style.ily" { c1 }'),
    'a/style.ily': '',
    'b/style.ily': '',
  });
  await p.fails(2, ['--upgrade'], /torn.ly includes "style.ily", which could be the one in a\/, b\//);
  const { stderr } = await p.ok(['--upgrade', 'old', 'new', 'unknown']);
  assert.match(stderr, /unknown.ly has no \\version.*shared.ily has no \\version, and both old and current/s);
  assert.deepEqual([p.read('shared.ily'), p.read('unknown.ly')], [shared, '{ \\bar "S" c1 }']);
});

test('a failure points to --upgrade only if convert-ly would change the score', async () => {
  const footer = '\\paper { oddFooterMarkup = \\markup \\on-the-fly #no-longer-there x }';
  const p = project({
    'late.ly': old(`${footer} { c1 }`, '2.18.2'),
    'dies.ly': old('#(primitive-exit 3) { \\compressFullBarRests c1 }', '2.18.2'),
    'typo.ly': ly('{ c1 \\fermta \\bar "S" }'),
    'borrows.ly': `${TUNE} \\include "../library.ily" \\oops`,
    '../library.ily': old(''),
  });
  const { jobs } = await p.json(['late', 'dies', 'typo', 'borrows']);
  assert.deepEqual(
    jobs.map(({ status, diagnostics }) => [
      status,
      /--upgrade|convert-ly|init\.ly/.exec(JSON.stringify(diagnostics))?.[0],
    ]),
    [
      ['failed', undefined],
      ['failed', '--upgrade'],
      ['failed', undefined],
      ['failed', undefined],
    ],
  );
});

test('an include without a version goes by all the scores that read it, whatever the targets', async () => {
  const notes = "x = \\relative { c''1 }";
  const reads = (file, version) => old(`\\include "${file}" { \\x }`, version);
  const cases = [
    { 'new.ly': ly('\\include "notes.ily" { \\x }') },
    { 'sub/later.ly': reads('../notes.ily', '2.20.0') },
    { 'new.ly': ly('\\include "through.ily" { \\x }'), 'through.ily': old('\\include "notes.ily"') },
    { 'new.ly': ly('\\include #(string-append "not" "es.ily") { \\x }') },
  ];
  for (const others of cases) {
    const p = project({ 'old.ly': reads('notes.ily'), 'notes.ily': notes, ...others });
    assert.match((await p.ok(['--upgrade', 'old'])).stderr, /notes.ily has no \\version.*\nAdd the one .*"2.16.0"/);
    assert.deepEqual([p.read('notes.ily'), p.lines('old.ly')[0]], [notes, CURRENT]);
  }
  const p = project({ 'a.ly': reads('notes.ily'), 'b.ly': reads('notes.ily', '2.14.0'), 'notes.ily': notes });
  assert.equal((await p.ok(['--upgrade', 'notes.ily'])).stderr, '');
  assert.match(p.read('notes.ily'), /^% Upgraded.*\nx = \\relative c' \{ c''1 \}$|\\relative \{ c'''1 \}$/);
});

test('good UTF-8, a version in a comment and a nested repository stay as they are', async () => {
  const comment = '% Once \\version "2.10"\n';
  const p = project({
    'mixed.ly': Buffer.concat([
      Buffer.from(ly('\\markup "Grüße"')),
      Buffer.from('\\markup "\xc3\xbc Fl\xfbte"', 'latin1'),
    ]),
    'german.ly': Buffer.from(ly('\\markup "\x84gro\xdf\x93"'), 'latin1'),
    'old.ly': comment + old('\\include "vendor/lib.ily" \\include #"other.ily" { c1 }'),
    'other.ily': '',
    'vendor/.git': 'gitdir: ../.git/modules/vendor',
    'vendor/lib.ily': old('x = { \\bar "|:" }'),
  });
  const args = ['--upgrade', '--encoding', 'windows-1252'];
  assert.match(
    (await p.ok(['-n', ...args])).stderr,
    /old.ly works out the name of an include, so a dry run cannot know/,
  );
  const { stdout, stderr } = await p.ok(args);
  assert.match(stdout, /mixed.ly {2}from windows-1252 to UTF-8 on line 3;/);
  assert.match(stderr, /vendor\/lib.ily is in a repository of its own/);
  assert.equal(p.read('mixed.ly'), `${ly('\\markup "Grüße"')}\\markup "ü Flûte"`);
  assert.equal(p.read('german.ly'), ly('\\markup "„groß“"'));
  assert.ok(p.read('old.ly').startsWith(comment + CURRENT) && !p.has('vendor/lib.ily~'));
});

test('an upgrade that moves notes warns with the first bar, and one that does not is quiet', SINCE_2_24, async () => {
  const p = project({
    'later.ly': old("{ c'1 \\relative { c'4 d e f } }", '2.14.2'),
    'true.ly': old("\\relative c' { \\times 2/3 { c4 d e } }", '2.14.2'),
  });
  const { stderr } = await p.ok(['--upgrade']);
  assert.deepEqual(stderr.match(/.*warning.*/g), [
    'later.ly: warning: the upgrade has changed the notes, first in bar 2',
  ]);
});
