// These need TeX, FluidSynth, zip or GNU parallel.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { ly, midi, pdfText, project, WITH_MIDI } from '../../helpers.js';
import { example, NEED_OTHER_PROGRAMS, sectionsOf, testRecipe } from '../rules/recipes.js';

const RECIPES = {
  'MIDI to audio': {
    files: { 'songs/air.ly': WITH_MIDI },
    check: (p) => assert.match(p.read('output/song-air.wav'), /^RIFF.{1,4}WAVE.{10000}/s),
  },
  'A project that is not LilyPond': {
    files: { 'notes/1.txt': 'one\n', 'notes/2.txt': 'two\n' },
    check: (p) => assert.deepEqual([p.read('output/programme.txt'), p.has('programme.zip')], ['one\ntwo\n', true]),
  },
  'A library too large for one machine': {
    files: { "a/it's.ly": midi(), 'b/main.ly': midi() },
    check: (p) => assert.deepEqual([p.files(), p.files('b/output')], [["song-it's.midi"], ['b.midi']]),
  },
};

for (const section of [...sectionsOf('recipes.md'), ...sectionsOf('former-recipe.md', 'test/core/rules')]) {
  if (NEED_OTHER_PROGRAMS.includes(section.title)) testRecipe(section, RECIPES[section.title]);
}

test('the book builds to PDF and to HTML', async () => {
  const p = example('book');
  await p.ok();
  assert.match(pdfText(p.path('output/lesson.pdf')), /The major scale/);
  const images = [...p.read('output/html/lesson.html').matchAll(/src="(.*?\.png)"/g)];
  assert.deepEqual(
    images.map(([, file]) => p.has(`output/html/${file}`)),
    [true, true],
  );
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
