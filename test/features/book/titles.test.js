// What a book calls its scores, on their pages and in its contents.
import assert from 'node:assert/strict';
import { ly, pdfInfo, project, rules } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';
import { assertSamePage, outlineOf, pagesOf, titled } from './reading-books.js';

const BOOK = 'output/song-book.pdf';
const NOTE = "{ c'1 }";
const score = (header) => `\\score { \\header { ${header} } ${NOTE} }`;
const entriesOf = (p, book = BOOK) =>
  outlineOf(p.path(book))
    .map((line) => line.replace(/ \d+$/, ''))
    .slice(1);

test('every score shows its title, once', async () => {
  const drawn = '\\markup \\score { { s1^\\markup { \\small Swing \\huge "Blue Train" } } }';
  const cases = {
    Inside: score('title = "Inside" composer = "Trad."'),
    'First / Second': `\\header { composer = "Both" } ${score('title = "First"')} ${score('title = "Second"')}`,
    Hidden: `\\paper { bookTitleMarkup = ##f } \\header { title = "Hidden" } ${NOTE}`,
    Custom: `\\paper { scoreTitleMarkup = \\markup \\fromproperty #'header:title } ${score('title = "Custom"')}`,
    Bare: `\\paper { scoreTitleMarkup = \\markup x } ${score('title = "Bare"')}`,
    Running: `\\paper { bookTitleMarkup = ##f oddHeaderMarkup = \\markup \\fromproperty #'header:title } \\header { title = "Running" } ${NOTE}`,
    'By hand': `\\markup \\huge { By hand } ${NOTE}`,
    'Blue Train': `\\header { title = ${drawn} } ${NOTE}`,
    Schön: `\\paper { #(include-special-characters) } \\header { title = "Sch&ouml;n" } ${NOTE}`,
    tune9: NOTE,
  };
  const p = project(Object.fromEntries(Object.values(cases).map((text, index) => [`tune${index}.ly`, ly(text)])));
  await p.ok(['--book', '--strict']);
  assert.deepEqual(entriesOf(p), Object.keys(cases));
  const pages = pagesOf(p.path(BOOK)).slice(3);
  for (const [index, entry] of Object.keys(cases).entries()) {
    for (const title of entry.split(' / ')) assert.equal(pages[index].split(title).length, 2, pages[index]);
  }
  assert.equal(pages[1].split('Both').length, 2);

  p.write({ '../all.ly': ly(`\\paper { print-all-headers = ##t } ${cases.Inside}`) });
  p.sh('lilypond -s -o ../all ../all.ly');
  assertSamePage(p.path(BOOK), 4, p.path('../all.pdf'), 1);
});

test('scores of one title are told apart, and a reprise is not', async () => {
  const withHeader = (header) => ly(`\\header { title = "Suite" ${header} } ${NOTE}`);
  const p = project({
    'a.ly': withHeader(''),
    'b.ly': withHeader('instrument = "Viola"'),
    'c.ly': withHeader('instrument = "Violin" subtitle = "easy"'),
    'd.ly': withHeader('instrument = "Violin" subtitle = "hard"'),
    'part-horn.ly': withHeader('subtitle = "Parts"'),
    'part-oboe.ly': withHeader('subtitle = "Parts"'),
  });
  await p.ok(['--book', 'a.ly', '*.ly', 'a.ly']);
  const details = ['Viola', 'Violin, easy', 'Violin, hard', 'Parts, part-horn', 'Parts, part-oboe'];
  assert.deepEqual(entriesOf(p), ['Suite', ...details.map((detail) => `Suite (${detail})`), 'Suite']);
});

test('a set list in the rules may name a score or a set twice, and gets no headings unless it asks', async () => {
  const p = project({
    'jigs/a.ly': titled('A'),
    'jigs/b.ly': titled('B'),
    'reels/c.ly': titled('C'),
    'mkly-rules.js': rules([
      "{ pattern: 'set', targets: ['jigs/a.ly', 'jigs/b.ly'] }",
      "{ pattern: 'gig', run: context.book(['set', 'reels/c.ly', 'set']) }",
      "{ pattern: 'asks', run: context.book(['set', 'reels/c.ly'], { sections: true }) }",
      "{ pattern: 'flat', run: context.book(['*/*.ly'], { sections: false }) }",
    ]),
  });
  for (const [target, entries] of Object.entries({ gig: 'A,B,C,A,B', asks: 'Jigs,  A,  B,Reels,  C', flat: 'A,B,C' })) {
    await p.ok([target]);
    assert.equal(entriesOf(p).join(), entries);
  }
});

test('the book setting gives defaults, a rule replaces them, and --title replaces both', async () => {
  const book =
    "{ title: 'Chansons', subtitle: 'Pour la chorale\\nNoël', language: 'fr-CA', index: true, back: ['fin.ly'] }";
  const p = project({
    'a.ly': titled('Les anges'),
    'fin.ly': ly('\\markup Fin'),
    'mkly-rules.js': rules(
      ["{ pattern: 'gig', run: context.book(['a.ly'], { title: 'Gig', subtitle: ['One', 'Two'], language: 'de' }) }"],
      `export const settings = { book: ${book} };`,
    ),
  });
  await p.ok(['--book']);
  assert.match(
    pagesOf(p.path(BOOK)).join('|'),
    /^Chansons Pour la chorale Noël\|\|Table des matières Les anges\W+4 3\|.*\|Index A Anges, Les.*\|Fin$/,
  );
  await p.ok(['gig', '--title', 'Fest "1" \\ $x']);
  assert.match(pagesOf(p.path(BOOK)).join('|'), /^Fest "1" \\ \$x One Two\|\|Inhalt.*Register L Les anges/);
  assert.match(pdfInfo(p.path(BOOK)), /^Title: +Fest "1"/);

  await p.fails(2, ['a.ly', '--title', 'x'], /--title names a book.*\n.*Add --book/);
  p.write({ 'mkly-rules.js': "export const settings = { book: { output: 'x' } };" });
  await p.fails(2, ['--book'], /settings.book has an unknown field "output"/);
});

test('the commands after the scores of --book run after the book is bound', async () => {
  needsUnix('Unix commands');
  const p = project({
    'a.ly': titled('Air'),
    'mkly-rules.js': rules([
      "{ pattern: 'upload', run: 'cp output/song-book.pdf ../sent.pdf', parallel: true }",
      "{ pattern: 'tell', targets: ['all'], run: () => console.log('built', ...context.built()) }",
    ]),
  });
  const { stdout } = await p.ok(['--book', 'all', 'upload', 'tell']);
  assert.equal(p.read('../sent.pdf'), p.read(BOOK));
  assert.match(stdout, /^built output\/song-book.pdf$/m);
  const alone = await p.ok(['--book', 'tell']);
  assert.match(alone.stdout + alone.stderr, /The command of tell is not run/);
});
