// The title page, contents and index of a book, engraved by the real LilyPond.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { LILYPOND, pdfInfo, plainEnv, project, VERSION } from '../../helpers.js';
import { fromSource } from '../../quick/from-source.js';
import { test } from '../../systems.js';

const { alphabetize, haveOwnFolders, LANGUAGES, matterSource, sectionNames, wordsOf } = await fromSource(
  'features/book/matter/index.ts',
  'features/book/matter/alphabetize.ts',
  'features/book/matter/words.ts',
  'features/book/languages.ts',
);

const A5 = { width: 420, height: 595 };
const AFTER_ODD = 500;

/** The two offsets are far apart, so that a page number shows which was used. */
const entry = (title, offset, more = {}) => ({
  title,
  composer: '',
  section: '',
  page: { afterEvenContents: offset, afterOddContents: offset + AFTER_ODD },
  ...more,
});

const tunes = (count, more = () => ({})) =>
  Array.from({ length: count }, (_, at) => entry(`Tune${at + 1}`, at + 1, more(at)));

function engrave(matter) {
  const p = project({ 'm.ly': matterSource(matter, VERSION) });
  const args = ['--loglevel=WARNING', '--formats=ps,pdf', '-dno-delete-intermediate-files', 'm.ly'];
  const { status, stderr } = spawnSync(LILYPOND, args, { cwd: p.dir, env: plainEnv(), encoding: 'utf8' });
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  const read = (part, flag) => execFileSync('pdftotext', [flag, p.path(`m-${part}.pdf`), '-'], { encoding: 'utf8' });
  return {
    ...p,
    parts: p.files('.').flatMap((file) => /^m-(.*)\.pdf$/.exec(file)?.[1] ?? []),
    pages: (part) => read(part, '-layout').split('\f').slice(0, -1),
    links: (part) => [...p.read(`m-${part}.ps`).matchAll(/(\d+) mark_page_link/g)].map(([, page]) => Number(page)),
    words: (part) =>
      [...read(part, '-bbox').matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map(
        ([, left, top, right, bottom, text]) => ({ left: +left, top: +top, right: +right, bottom: +bottom, text }),
      ),
  };
}

const ascending = (numbers) => numbers.toSorted((one, other) => one - other);

for (const [count, pageCount, shift] of [
  [30, 2, 2],
  [60, 3, 3 + AFTER_ODD],
]) {
  test(`numbers and links allow for ${pageCount} pages of contents, and no heading ends a page`, () => {
    const entries = tunes(count, (at) => ({ section: `Part${Math.floor(at / 5)}` }));
    const book = engrave({ ...A5, title: 'Midsummer', contents: entries, index: entries });
    assert.deepEqual(book.parts.toSorted(), ['contents', 'index', 'title']);
    assert.deepEqual(
      book.pages('title').map((page) => page.trim()),
      ['Midsummer'],
    );
    assert.equal(book.pages('contents').length, pageCount);
    for (const page of book.pages('contents')) assert.match(page.trim(), /Tune\d+[ .]+\d+$/);

    const expected = entries.map((_, at) => at + 1 + shift);
    for (const part of ['contents', 'index']) {
      const text = book.pages(part).join('\n');
      for (const [at, page] of expected.entries()) assert.match(text, new RegExp(`Tune${at + 1} [ .]+${page}\\b`));
      assert.deepEqual(ascending(book.links(part)), expected);
    }
  });
}

test('an index alone counts no contents, and balances its columns on landscape paper', () => {
  const book = engrave({ width: 842, height: 595, index: tunes(21) });
  assert.deepEqual(book.parts, ['index']);
  assert.match(pdfInfo(book.path('m-index.pdf')), /Page size: +842 x 595/);
  assert.equal(Math.min(...book.links('index')), 1);
  const titles = book.words('index').filter(({ text }) => text.startsWith('Tune'));
  assert.equal(titles.filter(({ left }) => left < 842 / 2).length, 10);
});

test('awkward text stays text, and long text stays between the margin and the numbers', () => {
  const awkward = ['"Q" \\bold #(exit) $x', '%{ 100% } (((', 'Калинка', 'Ζορμπάς'];
  const titles = [...awkward, '', 'two\nlines', 'W'.repeat(70), 'far too long '.repeat(200)];
  const composer = 'A composer whose name goes on '.repeat(4);
  const entries = titles.map((title, at) => entry(title, at + 1, { composer, section: awkward[0] }));
  const book = engrave({ width: 300, height: 400, title: awkward[0], contents: entries, index: entries });

  const squeezed = (text) => text.replace(/\s/g, '');
  assert.equal(squeezed(book.pages('title')[0]), squeezed(awkward[0]));
  for (const part of ['contents', 'index']) {
    const text = squeezed(book.pages(part).join(''));
    for (const title of awkward) assert.ok(text.includes(squeezed(title)), `${title} in the ${part}`);
    const outside = book.words(part).filter(({ left, right, bottom }) => left < 28 || right > 272 || bottom > 370);
    assert.deepEqual(outside, []);
  }
  assert.equal(book.pages('contents').join('').match(/W/g).length, 70);

  const words = book.words('contents');
  const isNumber = ({ text }) => /^\d+$/.test(text);
  const numbersStart = Math.min(...words.filter(isNumber).map(({ left }) => left));
  assert.deepEqual(
    words.filter((word) => !isNumber(word) && word.right > numbersStart),
    [],
  );
});

test('the index is sorted word by word, whatever the case, accents, punctuation or leading "The"', () => {
  const sorted = [
    ['0–9', '9 Lives'],
    ['0–9', '10 Bottles'],
    ['A', 'Æble'],
    ['A', 'An die Musik'],
    ['E', 'Éire'],
    ['E', 'emma'],
    ['K', 'Kesh, The'],
    ['K', 'Kesh Jig'],
    ['N', 'New York'],
    ['N', 'Newcastle'],
    ['O', 'Ørsted'],
    ['T', 'Theme'],
    ['T', "'Twas"],
    ['Α', 'Άλφα'],
    ['Й', 'Йод'],
    ['', 'さくら'],
  ];
  const entries = sorted.map(([, title]) => entry(title.replace('Kesh, The', 'The Kesh'), 1)).reverse();
  assert.deepEqual(
    alphabetize(entries).map(({ section, title }) => [section, title]),
    sorted,
  );
});

test("the index passes over the articles of the book's language, and sorts by its alphabet", () => {
  const listed = (code, titles) =>
    alphabetize(
      titles.map((title) => entry(title, 1)),
      LANGUAGES[code],
    ).map(({ section, title }) => `${section} ${title}`);
  assert.deepEqual(
    listed('en', ['A Tankard of Ale', 'An Old Air (Flute)', 'A la claire fontaine', 'A minor Reel', 'Die Nacht']),
    ['A A la claire fontaine', 'A A minor Reel', 'D Die Nacht', 'O Old Air, An (Flute)', 'T Tankard of Ale, A'],
  );
  assert.deepEqual(listed('de', ['Die Nacht', 'Ein feste Burg', 'Dieser Tag']), [
    'D Dieser Tag',
    'F Feste Burg, Ein',
    'N Nacht, Die',
  ]);
  assert.deepEqual(listed('fr', ['L’amour', 'Les anges', 'Lentement']), ['A Amour, L’', 'A Anges, Les', 'L Lentement']);
  assert.deepEqual(listed('es', ['Ñandú', 'El noi', 'Oda']), ['N Noi, El', 'Ñ Ñandú', 'O Oda']);
  assert.deepEqual(listed('it', ['Il bacio', "Un'aura"]), ["A Aura, Un'", 'B Bacio, Il']);
  assert.deepEqual(listed('nl', ['Het meisje', 'De zee']), ['M Meisje, Het', 'Z Zee, De']);
  assert.deepEqual(listed('sv', ['Ängel', 'Zulu']), ['Z Zulu', 'Ä Ängel']);
});

test('a folder for each song gives no headings', () => {
  assert.ok(haveOwnFolders(['/p/june/june.ly', '/p/june/june.ly', '/p/may/main.ly', '/p/extra.ly']));
  assert.ok(!haveOwnFolders(['/p/jigs/a.ly', '/p/jigs/b.ly', '/p/reels/c.ly']));
});

test('the index lists a title once for each of its pages', () => {
  const listed = alphabetize([entry('Air', 7), entry('Air', 2), entry('Air', 7)]);
  assert.deepEqual(
    listed.map(({ page }) => page.afterEvenContents),
    [2, 7],
  );
});

test('a line may end between Japanese characters, but not before their punctuation', () => {
  const words = wordsOf('春の海、空 Saint-Saëns').map((word) => word.join(''));
  assert.deepEqual(words, ['春', 'の', '海、', '空 ', 'Saint-', 'Saëns']);
});

test('folders become readable, distinct headings', () => {
  const cases = [
    { 'ly/reels': '' },
    { '.': '', reels: 'Reels' },
    { ly: '', 'ly/1_irish/2_jigs__slip_jigs': 'Irish: Jigs, slip jigs', 'ly/01 airs': 'Airs' },
    { 2024: '2024', '2024_tour': '2024 tour', '6-8_marches': '6-8 marches', '12 Days': '12 Days' },
    { 'old-time': 'Old time', 'Saint-Saëns': 'Saint-Saëns', InGMinor: 'In G Minor', MacLeod: 'MacLeod' },
    { '2_voices': '2 voices', '3_voices': '3 voices', a_b: 'a_b', 'a-b': 'a-b' },
    { '.': '', '../carols': 'Carols' },
  ];
  for (const headings of cases) {
    const twice = (list) => [...list, ...list];
    assert.deepEqual(sectionNames(twice(Object.keys(headings))), twice(Object.values(headings)));
  }
});
