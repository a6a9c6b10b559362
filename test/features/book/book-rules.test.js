// book() and --book beside the rules, and in the manual.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assertTypes, bindsBook, codeIn, typed } from '../../cli/types.js';
import { sectionsOf, testRecipe } from '../../core/rules/recipes.js';
import { MKLY, pdfText, project, ROOT, rules, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';
import { differentPixels, outlineOf } from './reading-books.js';

const RECIPES = {
  'A set list': {
    files: { 'waltz.ly': TUNE, 'reels/a.ly': TUNE, 'other.ly': TUNE },
    check: (p) => assert.match(pdfText(p.path('output/gig.pdf')), /^Midsummer\s+Contents\s+waltz.*Reels\s+a /s),
  },
  'A book for each key': {
    check(p) {
      assert.deepEqual(p.files(), ['songs-in-bes.pdf', 'songs-in-c.pdf']);
      assert.ok(differentPixels(p.path('output/songs-in-bes.pdf'), 4, p.path('output/songs-in-c.pdf'), 4) > 0);
    },
  },
};

const sections = [...sectionsOf('books.md'), ...sectionsOf('former-recipe.md', 'test/features/book')];
for (const section of sections.filter(({ text }) => text.includes('```ts'))) {
  testRecipe(section, RECIPES[section.title]);
}

test('the songbook example is bound without a warning', async () => {
  const p = project();
  fs.cpSync(`${ROOT}examples/songbook`, p.dir, { recursive: true });
  await p.ok(['--book', '--strict']);
  assert.deepEqual(outlineOf(p.path('output/First Songs-book.pdf')).slice(1, 3), ['Rounds 4', '  Frère Jacques 4']);
});

test("a book takes a value of the rules' own format that LilyPond does not know", async () => {
  const list = "{ pattern: 'x', run: lilypond('main.ly', { output: options.format }) }";
  const own = "export const options = { format: { default: 'mp3' } };";
  for (const settings of ['', 'export const settings = { defaultRules: false };']) {
    const p = project({ 'main.ly': TUNE, 'mkly-rules.js': rules(list, own + settings) });
    await p.ok(['-n', '--book', 'x', 'format=mp3']);
  }
});

test('rules that use book() without taking it from the context are shown how', () => {
  const p = project({ 'r.ts': 'export default () => [\n{ run: book([]) }];' });
  return p.fails(2, ['-l', 'r.ts'], /^mkly: r\.ts:2: book is not defined\n.*\(\{ book \}\) =>/);
});

test("the package's types accept the manual's books, and catch a misspelt option", () => {
  const good = codeIn('README.md', 'docs/rules.md', 'docs/recipes.md', 'docs/books.md', 'docs/transposing.md').filter(
    bindsBook,
  );
  assertTypes(good, [typed("{ pattern: 'a', run: context.book(['a.ly'], { titel: 'x' }) }")]);
});

test('the one file carries the notice of the library that reads PDFs', () => {
  assert.match(fs.readFileSync(MKLY, 'utf8'), /^@cantoo\/pdf-lib \d/m);
});
