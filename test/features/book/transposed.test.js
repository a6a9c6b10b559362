import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { sectionsOf, testRecipe } from '../../core/rules/recipes.js';
import { ly, pdfText, project, rules, SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';
import { pagesOf } from './reading-books.js';

/** Its chord's name shows the key that it is written in. */
const song = (title, key) =>
  ly(`\\header { title = "${title}" } << \\chords { ${key}1:m } \\new Staff { \\key ${key} \\minor ${key}'1 } >>`);

const chordsIn = (p, name) =>
  pagesOf(p.path(`output/${name}.pdf`)).flatMap((page) => page.match(/\b[A-G]\S? ?m\b/g) ?? []);

describe('transposed books', SINCE_2_24, () => {
  test('--book binds one for each instrument, which its title page names, and clean deletes them', async () => {
    const p = project({ 'a.ly': song('Air', 'c'), 'b.ly': song('Reel', 'g') });
    await p.ok(['--book', '--for', 'C,Bb', '--strict']);
    assert.deepEqual(p.files(), ['song-book-for-Bb.pdf', 'song-book-for-C.pdf']);
    assert.deepEqual(chordsIn(p, 'song-book-for-C'), ['Cm', 'Gm']);
    assert.deepEqual(chordsIn(p, 'song-book-for-Bb'), ['Dm', 'Am']);
    assert.match(pdfText(p.path('output/song-book-for-Bb.pdf')), /^song\s+For B-flat instruments\s*\f/);
    await p.ok(['clean']);
    assert.deepEqual(p.files(), []);
  });

  test("each song's own key holds in every book, and so do the options of a book inside another", async () => {
    const list = `{ pattern: 'low', run: lilypond('a.ly', { transpose: 'A' }) },
      { pattern: 'set', run: context.book(['b.ly'], { transpose: 'D' }) },
      { pattern: 'gig', run: context.book(['low', 'b.ly', 'set'], { output: 'gig' }) }`;
    const p = project({ 'a.ly': song('Air', 'c'), 'b.ly': song('Reel', 'g'), 'mkly-rules.js': rules(list) });
    await p.ok(['gig', '--for', 'C,F']);
    assert.deepEqual(chordsIn(p, 'gig-for-C'), ['Am', 'Gm', 'Dm']);
    assert.deepEqual(chordsIn(p, 'gig-for-F'), ['Em', 'Dm', 'Am']);
  });

  testRecipe(
    sectionsOf('transposing.md').find(({ text }) => text.includes('```ts')),
    {
      files: { 'waltz.ly': song('Waltz', 'c'), 'reel.ly': song('Reel', 'g') },
      check(p) {
        assert.deepEqual(p.files(), ['gig-for-Bb.pdf', 'gig-for-C.pdf']);
        assert.deepEqual(chordsIn(p, 'gig-for-Bb'), ['Fm', 'Am']);
      },
    },
  );
});
