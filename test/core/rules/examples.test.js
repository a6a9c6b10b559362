import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fingerprint, ly, midi, pdfInfo, pdfText, project, ROOT, TUNE, WITH_MIDI } from '../../helpers.js';
import { test } from '../../systems.js';
import { example, NEED_OTHER_PROGRAMS, sectionsOf, testRecipe } from './recipes.js';

test('the quartet builds without a warning', async () => {
  const p = example('quartet');
  assert.equal((await p.ok(['concert'])).stderr, '');
  assert.deepEqual([p.files().length, p.files('encore/output')], [6, ['encore.pdf']]);
  assert.match(pdfText(p.path('output/Evening Air-part-viola.pdf')), /Evening Air[\s\S]*Viola/);
});

test('the symphony sorts PDFs and MIDI into folders of their own', async () => {
  const p = example('symphony');
  await p.ok(['score', 'parts', 'movements', 'archive']);
  assert.deepEqual(
    p.files('PDF'),
    ['-cello', '-oboe', '-violin', '', 'I', 'II'].map((end) => `symphony${end}.pdf`),
  );
  assert.deepEqual(p.files('MIDI'), ['symphonyI.midi', 'symphonyII.midi']);
  assert.match(p.sh('tar -tzf symphony.tar.gz'), /^Notes\/oboe.ily$/m);
});

const MUSIC_XML = `<?xml version="1.0"?><score-partwise><part-list><score-part id="P"><part-name>A</part-name></score-part></part-list>
<part id="P"><measure number="1"><attributes><divisions>1</divisions></attributes>
<note><pitch><step>C</step><octave>4</octave></pitch><duration>4</duration><type>whole</type></note></measure></part></score-partwise>`;

const RECIPES = {
  'Parts in several keys': {
    files: {
      'part-by-hand.ly': ly("\\header { instrument = \\markup { in bes } } \\relative { \\key d \\major d'4 fis a d }"),
    },
    check: (p) =>
      assert.equal(
        fingerprint(p.path('output/part-melody-in-bes.pdf')),
        fingerprint(p.path('output/part-by-hand-in-ees.pdf')),
      ),
  },
  'One preamble before every tune': {
    files: { 'jigs/a.ly': TUNE, 'jigs/b.ly': TUNE, 'c.ly': `${TUNE} \\header { tagline = "Its own" }` },
    check(p) {
      const pdfs = ['a', 'b', 'c'].map((name) => p.path(`output/song-${name}.pdf`));
      assert.deepEqual(
        pdfs.map((pdf) => /The Tuesday band|Its own/.exec(pdfText(pdf))?.[0]),
        ['The Tuesday band', 'The Tuesday band', 'Its own'],
      );
      for (const pdf of pdfs) assert.match(pdfInfo(pdf), /size: +419\S* x 595/);
    },
  },
  'One merged PDF': {
    files: { 'a.ly': TUNE, 'parts/a.ly': WITH_MIDI, 'parts/b.ly': TUNE, 'output/stale.pdf': '' },
    check(p) {
      assert.match(pdfInfo(p.path('output/song-complete.pdf')), /Pages: +3/);
      p.sh('rm -r parts; mkly merged paper=a4,letter');
      assert.match(pdfInfo(p.path('output/song-complete-a4.pdf')), /A4/);
      assert.match(pdfInfo(p.path('output/song-complete-letter.pdf')), /612 x 792/);
    },
  },
  'A web page that lists the results': {
    files: { 'a & <b> #1.ly': WITH_MIDI },
    check(p) {
      const links = [...p.read('output/index.html').matchAll(/href="(.*?)">(.*?)</g)];
      assert.deepEqual(
        links.map(([, href]) => p.has(`output/${decodeURIComponent(href)}`)),
        [true, true],
      );
      assert.equal(links[0][2], 'song-a &#38; &#60;b&#62; #1.pdf');
      p.sh('mkly site paper=a4,letter');
      assert.deepEqual(p.read('output/index.html').match(/\w+\.pdf(?=<)/g), ['a4.pdf', 'letter.pdf']);
    },
  },
  'GitHub Actions': {
    files: { 'scores/air.ly': TUNE },
    before: 'git init -b pull && mkdir tools && cp "$(command -v mkly)" tools/mkly && export GITHUB_ACTIONS=true',
    check: (p) => assert.deepEqual(p.files(), ['song-air-a4.pdf', 'song-air-letter.pdf']),
  },
  'The Git revision in the tagline': {
    before: 'git init -b main && git add . && git commit -m x && git tag -am x v7',
    check: (p) => assert.match(pdfText(p.path('output/song.pdf')), /Revision v7/),
  },
  'Importing MIDI, MusicXML and ABC': {
    files: { 'seed.ly': midi(), 'b.musicxml': MUSIC_XML, 'c.abc': 'X:1\nT:C\nM:4/4\nL:1/4\nK:C\nCDEF|\n' },
    before: 'mkly --no-rules seed && mv output/song-seed.midi a.midi',
    check: (p) =>
      assert.deepEqual(
        p.files().filter((file) => file.endsWith('.pdf')),
        ['song-a.pdf', 'song-b.pdf', 'song-c.pdf'],
      ),
  },
};

for (const section of [...sectionsOf('recipes.md'), ...sectionsOf('former-recipe.md', 'test/core/rules')]) {
  if (!NEED_OTHER_PROGRAMS.includes(section.title)) testRecipe(section, RECIPES[section.title]);
}

test('rules that were copied from the songbook recipe of 1.2.0 keep working', async () => {
  const p = project({
    'tunes/a.ly': `${TUNE} \\header { title = \\markup \\italic "An \\"Air\\"" } \\paper { page-count = 1 }`,
    "tunes/reels/Tam's reel.ly": ly("{ \\repeat unfold 20 { c'1 \\break } }"),
  });
  p.write({ 'mkly-rules.ts': fs.readFileSync(`${ROOT}test/core/rules/songbook-recipe.ts`) });
  await p.ok(['songbook']);
  const pages = pdfText(p.path('output/songbook.pdf')).split('\f');
  assert.match(pages[0], /Table of Contents\s+An "Air"\s+(2\s+Tam's reel|Tam's reel\s+2)\s+3/);
  assert.deepEqual([pages.length, pages[1].includes('An "Air"'), pages[2].includes('Air')], [5, true, false]);
});
