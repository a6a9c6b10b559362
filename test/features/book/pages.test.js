// A score's pages in a book: their breaks, sides, margins, references and numbers.
import assert from 'node:assert/strict';
import { ly, project, rules, SERIES } from '../../helpers.js';
import { test } from '../../systems.js';
import { assertSamePage, faultOfNumber, leftMarginOf, linksOf, outlineOf, pagesOf, titled } from './reading-books.js';

const BOOK = 'output/song-book.pdf';
const PAGES = (count) => `{ ${Array(count).fill("c'1").join(' \\pageBreak ')} }`;

test('a score that plans its page turns starts on the side on which it starts alone', async () => {
  const breaker = 'page-breaking = #ly:page-turn-breaking';
  const p = project({
    'a.ly': titled('Right', `\\paper { ${breaker} } ${PAGES(2)}`),
    'b.ly': titled('Left', `\\paper { ${breaker} first-page-number = 2 } ${PAGES(3)}`),
    'c.ly': titled('Single', `\\paper { ${breaker} first-page-number = 2 } ${PAGES(1)}`),
    'd.ly': titled('By hand', "{ c'1 \\pageTurn c'1 }"),
  });
  await p.ok(['--book']);
  assert.deepEqual(outlineOf(p.path(BOOK)).slice(1), ['Right 5', 'Left 8', 'Single 11', 'By hand 13']);
});

test("references and a header's own numbers are those of the book, also in a reprise and across book parts", async () => {
  const footer = "\\paper { oddFooterMarkup = \\markup \\line { Sheet \\fromproperty #'page:page-number-string } }";
  // LilyPond 2.22 itself fails on roman numbers in a book part.
  const numberType = SERIES < 24 ? 'arabic' : 'roman-lower';
  const parts = `\\bookpart { \\paper { page-number-type = #'${numberType} } \\markup { \\with-link #'coda see \\page-ref #'coda "00" "?" } }
    \\bookpart { { c'1 \\pageBreak \\label #'coda d'1 } }`;
  const p = project({ 'a.ly': titled('Air', parts), 'b.ly': titled('Bourree', `${footer} ${PAGES(1)}`) });
  await p.ok(['--book', '--strict', 'a.ly', 'b.ly', 'a.ly']);
  const pages = pagesOf(p.path(BOOK));
  assert.deepEqual(outlineOf(p.path(BOOK)).slice(1), ['Air 4', 'Bourree 7', 'Air 8']);
  assert.deepEqual([pages[3], pages[7]], ['Air see 6 4', 'Air see 10 8']);
  assert.deepEqual([linksOf(p.path(BOOK), 4), linksOf(p.path(BOOK), 8)], [[6], [10]]);
  assert.match(pages[6], /Sheet 7/);
  assert.deepEqual(p.scratch(), []);
});

test('the wide margin of a two-sided score is at the fold, on whichever side it starts', async () => {
  const paper = '\\paper { two-sided = ##t inner-margin = 50 outer-margin = 20 binding-offset = 0 indent = 0 }';
  const p = project({
    'a.ly': titled('Two', paper + PAGES(2)),
    'b.ly': titled('Plain'),
    'c.ly': titled('One', paper + PAGES(1)),
  });
  await p.ok(['--book']);
  const margins = [4, 5, 7].map((page) => Math.round(leftMarginOf(p.path(BOOK), page) / 10) * 10);
  assert.deepEqual(margins, [20, 50, 50]);
});

test('a score keeps the breaks that the tagline and its page numbers gave it, and no number touches ink', async () => {
  const footer = '\\paper { oddFooterMarkup = \\markup \\fill-line { "Left foot" "Right foot" } }';
  const lines = (count) => `{ \\repeat unfold ${count} { c'4 d' e' f' \\break } }`;
  const p = project({
    'a.ly': titled('Footer', footer + lines(28)),
    // Without the tagline's room, this fits one page.
    'b.ly': titled('Full', `\\paper { paper-height = 62 } ${lines(3)}`),
    'c.ly': titled('Dense', `\\paper { ragged-last-bottom = ##f } ${lines(26)}`),
  });
  await p.ok(['--book', '--strict']);
  await p.ok();
  const starts = outlineOf(p.path(BOOK))
    .slice(1)
    .map((line) => Number(line.split(' ')[1]));
  for (const [index, name] of ['a', 'b', 'c'].entries()) {
    const alone = p.path(`output/song-${name}.pdf`);
    for (const offset of pagesOf(alone).keys()) {
      assertSamePage(p.path(BOOK), starts[index] + offset, alone, offset + 1);
      assert.equal(faultOfNumber(p.path(BOOK), starts[index] + offset), undefined);
    }
  }
});

test('the contents start on a right-hand page, and the back ends on a left-hand one', async () => {
  const words = (...texts) => ly(texts.map((text) => `\\markup ${text}`).join(' \\pageBreak '));
  const book = (name) =>
    `{ pattern: '${name}', run: context.book(['a.ly'], { front: ['${name}.ly'], back: ['${name}.ly'] }) }`;
  const p = project({
    'a.ly': titled('Air'),
    'one.ly': words('One'),
    'two.ly': words('One', 'Two'),
    'mkly-rules.js': rules([book('one'), book('two')]),
  });
  const firstWords = () => pagesOf(p.path(BOOK)).map((page) => page.split(' ')[0]);
  await p.ok(['one']);
  assert.deepEqual(firstWords(), ['One', '', 'Contents', 'Air', '', 'One']);
  await p.ok(['two']);
  assert.deepEqual(firstWords(), ['One', 'Two', 'Contents', 'Air', 'One', 'Two']);
});
