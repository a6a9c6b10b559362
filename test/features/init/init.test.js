import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fingerprint, ly, midi, pdfText, project, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

const inputs = async (p) => (await p.plan()).map((job) => job.split(' > ')[0]);

test('--init starts a project that builds, and overwrites nothing', async () => {
  const p = project({ '.gitignore': 'mine' });
  assert.match((await p.ok(['--init'])).stdout, /Kept your \.gitignore/);
  assert.equal((await p.ok()).stderr, '');
  assert.deepEqual(
    [p.files(), p.read('.gitignore')],
    [['song-part-cello.pdf', 'song-part-flute.pdf', 'song.midi', 'song.pdf'], 'mine'],
  );
  const empty = project();
  await empty.ok(['--init']);
  assert.match(empty.read('.gitignore'), /^output\/$/m);
});

test('--init writes rules for the files that no other includes', async () => {
  const p = project({
    "it's.ly": '\\include "notes.ly" % \\include "scores/a.ly"',
    'notes.ly': TUNE,
    'scores/a.ly': '\\include "../lib/defs.ily"',
    'lib/defs.ily': '\\include "more.ly"',
    'lib/more.ly': TUNE,
    'scores/x.ly': TUNE,
    'old/x.ly': TUNE,
    'sub/main.ly': TUNE,
  });
  await p.ok(['--init']);
  assert.deepEqual(await p.plan(), [
    "it's.ly > output/it's",
    'old/x.ly > output/old/x',
    'scores/a.ly > output/scores/a',
    'scores/x.ly > output/scores/x',
    'sub/main.ly > sub/output/main',
  ]);
  assert.deepEqual(await p.plan(['sub/']), ['sub/main.ly > sub/output/main']);
  p.write({ 'mkly-rules.ts': 'mine' });
  await p.ok(['--init']);
  assert.equal(p.read('mkly-rules.ts'), 'mine');
});

test("--init says what it chose, and its rules give the same pages as the project's own build", async () => {
  const logo = '%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n0 0 10 10 rectfill\n';
  const hymn = ly(`#(use-modules (guile-user)) \\include "head.ly" \\include "foot.ly"
    \\markup \\epsfile #X #9 "../logo.eps" \\markup #(if draft "draft" "final")`);
  const p = project({
    'hymns/air.ly': hymn,
    'logo.eps': logo,
    'src/notes.ly': 'x = { c1 }',
    'styles/book/head.ly': '\\markup book',
    'styles/pages/head.ly': '\\markup pages',
    'styles/pages/foot.ly': '\\markup foot',
    'styles/web/foot.ly': '\\markup web',
    Makefile: "a:\n\tlilypond -e '(define-public draft #t)' $<\nb:\n\tlilypond -e '(define-public draft #f)' $<",
    '.gitignore': 'output/\n',
  });
  const { stdout } = await p.ok(['--init']);
  for (const line of [
    /^Found 1 score: hymns\/air.ly$/m,
    /^Left out, as it puts nothing on a page: src\/notes.ly$/m,
    /^Includes are looked for in styles\/pages\/, which has head.ly, foot.ly/m,
    /^Scores run in their own folders, from where "..\/logo.eps"/m,
    /\.gitignore:\n {2}output-\*\/\n {2}\.mkly-\*\/$/m,
  ])
    assert.match(stdout, line);
  assert.deepEqual([p.lines('mkly-rules.ts').length < 16, p.read('.gitignore')], [true, 'output/\n']);
  assert.equal((await p.ok()).stderr, '');
  p.sh("cd hymns; lilypond -s -dno-point-and-click -I ../styles/pages -e '(define-public draft #f)' air.ly");
  assert.equal(fingerprint(p.path('output/hymns/air.pdf')), fingerprint(p.path('hymns/air.pdf')));
  assert.match(pdfText(p.path('hymns/air.pdf')), /pages\s+foot\s+final/);
});

test('--init adds the other scores to a main.ly', async () => {
  const p = project({ 'main.ly': TUNE, "o'boe.ly": TUNE, 'encore/main.ly': TUNE });
  await p.ok(['--init']);
  assert.deepEqual(await inputs(p), ['encore/main.ly', 'main.ly', "o'boe.ly"]);
  assert.deepEqual(await p.plan(['encore/']), ['encore/main.ly > encore/output/main']);
  fs.rmSync(p.path('mkly-rules.ts'));
  assert.match((await p.ok(['--init', '-n'])).stdout, /It would write mkly-rules.ts/);
  assert.ok(!p.has('mkly-rules.ts'));
});

test('--init adopts only a constant that every command of the build gives', async () => {
  const flag = (name) => `-e '(define-public ${name} \\#t)'`;
  const p = project({
    'song.ly': midi("#(display (list 'draft 'proof 'urtext))"),
    Makefile: `LY = lilypond ${flag('urtext')}\nPROOF = ${flag('proof')}\n%.pdf: %.ly\n\t$(LY) $(MORE) $<
draft: MORE += ${flag('draft')}\ndraft: song.pdf\nproof:\n\t$(LY) $(PROOF) song.ly\n`,
  });
  assert.match((await p.ok(['--init'])).stdout, /Only some commands of your own build set "draft"/);
  assert.deepEqual(p.read('mkly-rules.ts').match(/\(define-public .*?\)/g), ['(define-public urtext #t)']);
});
