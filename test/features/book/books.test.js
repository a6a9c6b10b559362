// --book and book(): what goes into a book, and where.
import assert from 'node:assert/strict';
import { ENGINES, ly, midi, pdfInfo, project, rules, SERIES, SINCE_2_24, TUNE, WITH_MIDI } from '../../helpers.js';
import { needsUnix, OPENER, test } from '../../systems.js';
import { assertSamePage, linksOf, outlineOf, pagesOf, titled } from './reading-books.js';

const TWO_PAGES = "{ c'1 \\pageBreak d'1 }";
const BOOK = 'output/song-book.pdf';

for (const engine of ENGINES)
  test(`a bare --book binds every score with its own pages, and writes nothing else (${engine})`, async () => {
    const scores = {
      'a2.ly': titled('Air', TWO_PAGES),
      'a10.ly': ly(`#(set-global-staff-size 30) #(set-default-paper-size "a5") ${WITH_MIDI}`),
      'b.ly': titled(
        'Boxed',
        '\\markup \\postscript "0 0 9 9 rectfill /showpage {} def" { e\'1 } \\header { tagline = Mine }',
      ),
      'c.ly': titled('Carol', `\\pointAndClickOn \\bookpart { \\paper { print-page-number = ##t } ${TWO_PAGES} }`),
    };
    const p = project({ ...scores, 'only-midi.ly': midi('\\header { title = Sound }'), 'output/song-a2.pdf': 'old' });
    const { stdout, stderr } = await p.ok(['--book', '--engine', engine]);
    assert.match(stdout, /output\/song-book.pdf +4 scores, 9 pages; without only-midi.ly, which made no pages/);
    assert.deepEqual([stderr, p.files(), p.read('output/song-a2.pdf')], ['', ['song-a2.pdf', 'song-book.pdf'], 'old']);
    assert.deepEqual(p.scratch(), []);

    const pages = pagesOf(p.path(BOOK));
    assert.deepEqual([pages[0], pages[1]], ['song', '']);
    assert.match(pages[2], /^Contents Air\W+4 a10\W+6 Boxed\W+7 Carol\W+8 3$/);
    assert.match(pages[5], /^a10 /);
    for (const number of [4, 5, 6, 7, 8, 9]) assert.match(pages[number - 1], new RegExp(`^(a10)?\\D*(2 )?${number}$`));
    assert.doesNotMatch(pages.join(), /LilyPond/);
    assert.doesNotMatch(p.read(BOOK), /textedit/);
    assert.deepEqual(outlineOf(p.path(BOOK)), ['Contents 3', 'Air 4', 'a10 6', 'Boxed 7', 'Carol 8']);
    assert.deepEqual(linksOf(p.path(BOOK), 3), [4, 6, 7, 8]);

    for (const [name, firstPage, count] of [
      ['a2', 4, 2],
      ['b', 7, 1],
      ['c', 8, 2],
    ]) {
      p.sh(`lilypond -s -o ../${name} ${name}.ly`);
      for (let page = 1; page <= count; page++)
        assertSamePage(p.path(BOOK), firstPage + page - 1, p.path(`../${name}.pdf`), page);
    }
  });

test('titles come from the headers and stay text, and folders are sections', async () => {
  const odd = 'Ölü (a) \\\\ \\"b\\" #$%{ Слава';
  const movement = (field, name) => `\\score { { c'1 } \\header { ${field} = "${name}" } }`;
  const book = (suffix) => `\\book { \\bookOutputSuffix "${suffix}" { c'1 } }`;
  const p = project({
    'jigs/a.ly': ly(`\\header { title = "No" pdftitle = "${odd}" composer = "Turlough" } { c'1 }`),
    'jigs/b.ly': ly('\\header { title = \\markup \\column { "Two" \\italic "lines" } } { c\'1 }'),
    'reels/set.ly': ly(movement('title', 'Tam') + movement('piece', 'Lin')),
    'reels/x) show (.ly': ly(book('flute') + book('oboe')),
  });
  await p.ok(['--book']);
  assert.deepEqual(outlineOf(p.path(BOOK)), [
    'Contents 3',
    'Jigs 4',
    '  Ölü (a) \\ "b" #$%{ Слава 4',
    '  Two lines 5',
    'Reels 6',
    '  Tam / Lin 6',
    '  x) show (-flute 7',
    '  x) show (-oboe 8',
  ]);
  assert.match(pagesOf(p.path(BOOK))[2], /Jigs .*Ölü \(a\) \\ "b" #\$%\{.*Turlough\W+4 Two lines\W+5 Reels Tam/);
});

test('an accidental in a title is kept, however it is written', async () => {
  const withTitle = (markup) => ly(`\\header { title = \\markup { ${markup} } } { c'1 }`);
  const p = project({
    'a.ly': withTitle('Sonata in B\\flat major'),
    'b.ly': withTitle('\\concat { F \\raise #1 \\tiny \\sharp } minor'),
    'c.ly': withTitle('Air in E \\musicglyph "accidentals.natural"'),
    'd.ly': withTitle(`Reel in A ${SERIES >= 26 ? '\\text-flat' : '\\flat'}`),
  });
  await p.ok(['--book', '--strict']);
  const titles = ['Sonata in B♭ major 4', 'F♯ minor 5', 'Air in E♮ 6', 'Reel in A♭ 7'];
  assert.deepEqual(outlineOf(p.path(BOOK)), ['Contents 3', ...titles]);
  assert.match(pagesOf(p.path(BOOK))[2], /♭.*♯.*♮.*♭/);
});

const WAYS = {
  PostScript: '',
  'a PDF': '\\markup \\postscript ""',
  ...(SERIES >= 26 && { Cairo: "#(ly:set-option 'backend 'cairo)" }),
};
for (const [way, start] of Object.entries(WAYS))
  test(`a score's own links and bookmarks lead to the right pages, through ${way}`, async () => {
    const item = (title) => `\\pageBreak \\tocItem \\markup ${title} { c'1 }`;
    const suite = `\\paper { first-page-number = 7 } \\markuplist \\table-of-contents ${item('Gigue')} ${item('Menuet')}`;
    const p = project({ 'a.ly': TUNE, 'b.ly': titled('Suite', `${start} ${suite} \\markup \\page-link #1 back`) });
    await p.ok(['--book']);
    assert.deepEqual(outlineOf(p.path(BOOK)), ['Contents 3', 'a 4', 'Suite 5', '  Gigue 6', '  Menuet 7']);
    assert.match(pagesOf(p.path(BOOK))[4], /Gigue\W+6 Menuet\W+7/);
    assert.deepEqual(linksOf(p.path(BOOK), 7), [5]);
    // Cairo 1.16 gives a link to a later page no target, even in the score's own PDF.
    if (way !== 'Cairo') assert.deepEqual(linksOf(p.path(BOOK), 5), [6, 7]);
  });

test('book() takes a set list in its order, each score through its own rule, with a front and a back', async () => {
  needsUnix('Unix commands');
  const options =
    "{ title: 'Mid(summer', output: 'sets/gig', front: ['cover.pdf', 'reels/preface.ly'], back: ['cover.pdf'] }";
  const p = project({
    'waltz.ly': titled('Waltz', TWO_PAGES),
    'reels/2.ly': titled('Two'),
    'reels/10.ly': titled('Ten'),
    'reels/preface.ly': ly('\\markup Preface'),
    '../cover.ly': ly('\\markup Cover \\header { tagline = ##f }'),
    'mkly-rules.js': rules([
      "{ pattern: 'made', run: 'cp reels/2.ly made.ly' }",
      "{ pattern: 'small', targets: ['made'], run: lilypond('made.ly', { paper: 'a5', format: 'svg' }) }",
      "{ pattern: 'small', run: 'false' }",
      `{ pattern: 'gig', run: context.book(['waltz', 'reels/*.ly', 'small'], ${options}) }`,
      "{ pattern: 'bare', run: context.book(['gig'], { contents: false, facing: false, index: true }) }",
      "{ pattern: 'send', targets: ['gig', 'waltz'], run: () => console.log('built', ...context.built()) }",
    ]),
  });
  p.sh('lilypond -s -o cover ../cover.ly');
  assert.match((await p.ok(['send'])).stdout, /^built output\/sets\/gig.pdf output\/song-waltz.pdf$/m);
  const gig = p.path('output/sets/gig.pdf');
  const pages = pagesOf(gig);
  assert.deepEqual([pages[0], pages[1], pages.at(-1), pages.length], ['Cover', 'Preface', 'Cover', 10]);
  assert.deepEqual(outlineOf(gig), ['Contents 3', 'Waltz 4', 'Reels 6', '  Two (2) 6', '  Ten 7', 'Two (made) 8']);
  assert.match(pdfInfo(gig, '-f', '8', '-l', '8'), /^Title: +Mid\(summer$.*419.53 x 595/ms);
  assert.match(pagesOf(p.path('output/song-waltz.pdf')).join(), /LilyPond/);

  await p.ok(['bare']);
  assert.deepEqual(outlineOf(p.path(BOOK)), [
    'Waltz 2',
    'Reels 4',
    '  Two (2) 4',
    '  Ten 5',
    '  preface 6',
    'Two (made) 7',
    'Index 8',
  ]);
});

test('more than 20 titles get an index, sorted without regard to accents, with links', async () => {
  const names = ['Zed', 'Éa', 'eb', 'Ad', ...Array.from({ length: 16 }, (_, index) => `M${index}`)];
  const set = ly(names.map((name) => `\\score { { c'1 } \\header { piece = "${name}" } }`).join('\n'));
  const p = project({ 'set.ly': set });
  await p.ok(['--book']);
  assert.ok(!outlineOf(p.path(BOOK)).at(-1).startsWith('Index'));
  p.write({ 'a.ly': titled('Ec') });
  await p.ok(['--book']);
  const pages = pagesOf(p.path(BOOK));
  assert.equal(outlineOf(p.path(BOOK)).at(-1), `Index ${pages.length}`);
  assert.match(pages.at(-1), /^Index.*Ad.*Éa.*eb.*Ec\W+4 .*M2\W.*M10.*Zed/);
  assert.deepEqual(linksOf(p.path(BOOK), pages.length).sort(), [4, 6]);
});

test('each value of an option gives a book, and names that clash are refused or warned of', async () => {
  const key = "export const options = { key: { each: true, default: 'c' } };";
  const list = [
    "{ pattern: 'a.ly', run: lilypond('a.ly', { args: ['-e', '(define-public pitch \"' + options.key + '\")'] }) }",
    "{ pattern: 'keys', run: context.book(['a.ly'], { output: 'in-' + options.key }) }",
    "{ pattern: 'clash', targets: ['book.ly'], run: context.book(['a.ly']) }",
  ];
  const p = project({
    'a.ly': ly('#(use-modules (guile-user)) \\markup \\line { In #pitch }'),
    'mkly-rules.js': rules(list, key),
  });
  await p.ok(['--book', 'paper=a5,letter']);
  await p.ok(['keys', 'key=c,bes']);
  assert.deepEqual(p.files(), ['in-bes.pdf', 'in-c.pdf', 'song-book-a5.pdf', 'song-book-letter.pdf']);
  assert.equal(pdfInfo(p.path('output/song-book-a5.pdf'), '-l', '9').match(/419.53 x 595/g).length, 4);
  assert.equal(pagesOf(p.path('output/in-bes.pdf'))[3], 'In bes 4');
  await p.fails(
    2,
    ['--book', 'key=c,bes'],
    /book key=c and book key=bes would both be written as output.song-book.pdf.*\n.*output: `songs-\$\{options.key\}`/,
  );

  p.write({ 'book.ly': TUNE });
  await p.fails(2, ['clash'], /clash and book.ly would both be written/);
  assert.match(
    (await p.ok(['--book', 'a.ly'])).stderr,
    /^book.ly: warning: this score is written as output.song-book.pdf/,
  );
  await p.fails(1, ['--book', '--strict', 'a.ly'], /under --strict/);
});

test('--json, --dry-run, --open and clean know a book, and a later build leaves it alone', async () => {
  const p = project({
    'main.ly': TUNE,
    'mkly-rules.js': rules(["{ pattern: 'gig', run: context.book(['main.ly'], { output: 'gig' }) }"]),
    [`../bin/${OPENER}`]: '#!/bin/sh\necho "$@" > ../opened',
  });
  assert.equal(
    (await p.ok(['--book', '-n'])).stdout,
    '# "main.ly" is engraved for a book\n# "output/song-book.pdf" is a book, which only mkly can bind\n',
  );
  assert.ok(!p.has('output'));
  const env = { PATH: `${p.path('../bin')}:${p.sh('echo "$PATH"').trim()}` };
  const { jobs } = await p.json(['--book', '--open'], { env });
  assert.deepEqual(
    jobs.map(({ target, status, outputs }) => [target, status, outputs]),
    [
      ['main.ly', 'ok', []],
      ['book', 'ok', [BOOK]],
    ],
  );
  assert.deepEqual(p.lines('../opened'), [p.path(BOOK)]);
  assert.equal((await p.ok()).stderr, '');
  await p.ok(['clean']);
  assert.deepEqual(p.files(), []);

  p.write({ '../shared/song-book.pdf': "the user's own" });
  await p.ok(['-o', '../shared', 'gig']);
  await p.ok(['-o', '../shared', 'clean']);
  assert.deepEqual(p.files('../shared'), ['song-book.pdf']);
});

test('a worker is reused for a book, and an excerpt of a book is one of its score', SINCE_2_24, async () => {
  const tunes = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.ly`, titled(name)]));
  const p = project({ ...tunes, 'mkly-rules.js': rules(["{ pattern: 'gig', run: context.book(['a.ly']) }"]) });
  assert.doesNotMatch((await p.ok(['--book', '-d', '-j1'])).stderr, /retires|could not be loaded/);
  await p.ok(['gig', '--bars', '1']);
  assert.deepEqual(p.files(), ['song-a-excerpt.pdf', 'song-book.pdf']);
});
