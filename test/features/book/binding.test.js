// The last step of a book: joining pages with the real Ghostscript.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { degrees, PDFDocument, PDFName, PDFString } from '@cantoo/pdf-lib';
import { GHOSTSCRIPT, LILYPOND, ly, pdfInfo, pdfText, plainEnv, project } from '../../helpers.js';
import { fromSource } from '../../quick/from-source.js';
import { test } from '../../systems.js';

const { bind, readDocument, withScratch, isMarked } = await fromSource(
  'features/book/binding/index',
  'core/publish/maker-marks',
  'system/disk/scratch',
);

const p = project({
  'tune.ly': ly(String.raw`
    \header { title = "Waltz" author = "Somebody" tagline = ##f }
    \paper { print-page-number = ##f }
    \markup { \page-link #2 "on" \page-link #3 "out" \with-url "https://example.org/(a)" "web" }
    \tocItem \markup "Own bookmark"
    { c'1 \pageBreak d'1 }`),
  'small.ly': ly(String.raw`#(set-default-paper-size "a6" 'landscape) \header { tagline = ##f } { e'1 }`),
});
const flags = ['-s', '--ps', '--pdf', '-dno-point-and-click', '-dembed-source-code'];
execFileSync(LILYPOND, [...flags, 'tune.ly', 'small.ly'], { cwd: p.dir, env: plainEnv() });

/** Binds files, each given as a name or as `{ file, ...settings }`. A book that is made is left as book.pdf. */
async function bound(files, more = {}, abort = new AbortController().signal) {
  const parts = [];
  for (const each of files) {
    const { file, ...settings } = typeof each === 'string' ? { file: each } : each;
    const document = await readDocument(p.path(file));
    parts.push({ document, isNumbered: true, followsBlank: false, linksToBook: false, ...settings });
  }
  fs.rmSync(BOOK, { force: true });
  return withScratch(async (scratch) => {
    const ghostscript = { program: GHOSTSCRIPT, env: {} };
    const result = await bind({ title: 'Book', parts, bookmarks: [], ghostscript, scratch, ...more }, abort);
    if (result.pdf) fs.copyFileSync(result.pdf, BOOK);
    return result;
  });
}

const BOOK = p.path('book.pdf');
const PIXEL_HEADER_BYTES = 20;
const load = (file) => PDFDocument.load(fs.readFileSync(file), { updateMetadata: false });
const get = (dictionary, key) => dictionary?.lookup(PDFName.of(key));
const pixels = (file, page) => execFileSync('pdftoppm', ['-r', '60', '-gray', '-f', page, '-l', page, file]);

async function linksOfBook() {
  const pages = (await load(BOOK)).getPages();
  return pages.flatMap((page, index) =>
    (page.node.Annots()?.asArray() ?? []).map((reference) => {
      const link = page.doc.context.lookup(reference);
      const address = get(get(link, 'A'), 'URI')?.decodeText();
      const to = address ?? pages.findIndex(({ ref }) => ref === get(link, 'Dest').get(0)) + 1;
      return { from: index + 1, to, area: get(link, 'Rect').asRectangle() };
    }),
  );
}
const routes = async () => (await linksOfBook()).map(({ from, to }) => `${from} ${to}`).sort();

/** Writes a file that looks like one page of LilyPond's PostScript. */
function postScript(name, code) {
  p.write({ [name]: `%!PS-Adobe-3.0\n%%Pages: 1\n%%DocumentMedia: a6 297.64 419.53 80 () ()\n${code}\n` });
  return name;
}

async function cover(name, change) {
  const pdf = await PDFDocument.create();
  await change(pdf, pdf.addPage([300, 400]));
  fs.writeFileSync(p.path(name), await pdf.save());
  return name;
}

test('a page of a book equals the page alone, whatever its size', async () => {
  await bound(['tune.ps', 'small.ps', 'tune.pdf'].map((file) => ({ file, isNumbered: false })));
  const alone = [
    ['tune.pdf', 1],
    ['tune.pdf', 2],
    ['small.pdf', 1],
    ['tune.pdf', 1],
    ['tune.pdf', 2],
  ];
  for (const [index, [file, page]] of alone.entries()) {
    assert.ok(pixels(BOOK, index + 1).equals(pixels(p.path(file), page)), `page ${index + 1}`);
  }
});

test('pages are numbered at the outer corner, apart from blank ones and covers', async () => {
  const progress = [];
  const files = [{ file: 'small.pdf', isNumbered: false }, 'tune.pdf', { file: 'tune.ps', followsBlank: true }];
  await bound(files, { onProgress: (pages) => progress.push(pages) });
  const words = execFileSync('pdftotext', ['-bbox', BOOK, '-'], { encoding: 'utf8' });
  const numbers = [...words.matchAll(/xMin="([\d.]+)" yMin="8[12]\d\.[^>]*>(\d+)</g)];
  const sides = numbers.map(([, x, number]) => `${number} ${x < 300 ? 'left' : 'right'}`);
  assert.deepEqual(sides, ['2 left', '3 right', '5 right', '6 left']);
  assert.equal(pdfText(BOOK).split('\f')[3], '');
  assert.deepEqual(progress, [1, 2, 3, 4, 5, 6]);
});

for (const file of ['tune.ps', 'tune.pdf']) {
  test(`the links of ${file} move with it, and those that lead out of it are dropped`, async () => {
    await bound(['small.ps', { file, followsBlank: true }, 'small.ps']);
    assert.deepEqual(await routes(), ['3 4', '3 https://example.org/(a)']);
  });
}

test("the links of the contents are the book's pages already", async () => {
  await bound(['small.ps', { file: 'tune.ps', linksToBook: true }]);
  assert.deepEqual(await routes(), ['2 2', '2 3', '2 https://example.org/(a)']);
});

test('a turned and cropped cover keeps its named links and its pencil marks', async () => {
  await cover('turned.pdf', (pdf, page) => {
    page.setCropBox(50, 70, 220, 300);
    page.setRotation(degrees(90));
    const Names = [PDFString.of('end'), [pdf.addPage().ref, 'Fit']];
    pdf.catalog.set(PDFName.of('Names'), pdf.context.obj({ Dests: { Kids: [{ Names }] } }));
    const link = { Subtype: 'Link', Rect: [100, 200, 150, 220], A: { S: 'GoTo', D: PDFString.of('end') } };
    const mark = {
      Subtype: 'Ink',
      Rect: [90, 90, 200, 200],
      C: [0, 0, 0],
      InkList: [[100, 100, 190, 190]],
    };
    for (const each of [link, mark]) page.node.addAnnot(pdf.context.register(pdf.context.obj(each)));
  });
  const { width, height } = await readDocument(p.path('turned.pdf'));
  assert.deepEqual([width, height], [300, 220]);
  await bound(['small.ps', { file: 'turned.pdf', isNumbered: false }]);
  assert.deepEqual(await linksOfBook(), [{ from: 2, to: 3, area: { x: 130, y: 120, width: 20, height: 50 } }]);
  assert.ok(
    pixels(BOOK, 2)
      .subarray(PIXEL_HEADER_BYTES)
      .some((grey) => grey < 200),
    'the mark is drawn',
  );
});

test("a cover's lossless picture stays lossless", async () => {
  const noise = Buffer.from(
    Array.from({ length: 300 * 300 * 3 }, (_, at) => 128 + 100 * Math.sin(at / 3001) + ((at * at) % 7)),
  );
  await cover('photo.pdf', (pdf, page) => {
    const details = { Subtype: 'Image', Width: 300, Height: 300, ColorSpace: 'DeviceRGB', BitsPerComponent: 8 };
    page.node.setXObject(PDFName.of('Photo'), pdf.context.register(pdf.context.flateStream(noise, details)));
    page.node.addContentStream(pdf.context.register(pdf.context.stream('300 0 0 300 0 0 cm /Photo Do')));
  });
  await bound([{ file: 'photo.pdf', isNumbered: false }]);
  execFileSync('pdfimages', [BOOK, p.path('photo')]);
  assert.ok(fs.readFileSync(p.path('photo-000.ppm')).subarray(-noise.length).equals(noise));
});

test('a page with no room for its number gets none, and is reported', async () => {
  const black = postScript('black.ps', '0 0 600 600 rectfill showpage');
  assert.deepEqual((await bound(['small.ps', black])).pagesWithoutRoom, [2]);
});

test('a book has its own properties and bookmarks, and none of its parts', async () => {
  const title = 'Песни) (歌 \\ 𝄞';
  const bookmarks = [{ title, page: 1, children: [{ title: ') quit', page: 3, children: [] }] }];
  await bound(['tune.ps', 'tune.pdf'], { title, bookmarks });
  const book = await load(BOOK);
  assert.equal(book.getTitle(), title);
  assert.equal(book.getCreator(), 'LilyPond and mkly');
  assert.ok(isMarked(BOOK));
  assert.doesNotMatch(pdfInfo(BOOK) + fs.readFileSync(BOOK, 'latin1'), /Somebody|EmbeddedFile/);
  assert.equal(String(get(book.catalog, 'PageMode')), '/UseOutlines');
  assert.equal(String(get(book.catalog, 'PageLayout')), '/TwoPageRight');
  const first = get(get(book.catalog, 'Outlines'), 'First');
  assert.equal(get(first, 'Title').decodeText(), title);
  assert.equal(get(first, 'Next'), undefined);
  assert.equal(get(get(first, 'First'), 'Title').decodeText(), ') quit');
  assert.equal(get(get(first, 'First'), 'Dest').get(0), book.getPage(2).ref);
});

test('every font is embedded, also when the numbers begin after the first part', async () => {
  await bound([{ file: 'small.ps', isNumbered: false }, 'tune.ps', 'tune.pdf']);
  const fonts = execFileSync('pdffonts', [BOOK], { encoding: 'utf8' });
  assert.match(fonts, /Times-Roman/);
  assert.doesNotMatch(fonts, / no +(yes|no) +(yes|no) +\d+/);
});

test('what one part leaves behind does not change the next', async () => {
  const untidy = postScript('untidy.ps', 'showpage /showpage { } def 1 2 mark 5 dict begin 3 3 scale 1 setgray gsave');
  await bound([untidy, { file: 'small.ps', isNumbered: false }]);
  assert.ok(pixels(BOOK, 2).equals(pixels(p.path('small.pdf'), 1)));
});

test('a part that fails is named, with its cause', async () => {
  const unrelated = Buffer.from(p.path('tune.ly')).toString('hex');
  for (const [code, cause] of [
    ['nonsense showpage', /"undefined"/],
    ['', /number of pages/],
    ['showpage showpage', /number of pages/],
    ['quit', /did not finish/],
    [`<${unrelated}> (r) file showpage`, /"invalidfileaccess"/],
  ]) {
    const result = await bound(['small.ps', postScript('bad.ps', code), 'small.ps']);
    assert.equal(result.part, 1, code);
    assert.match(result.cause, cause);
  }
});

test('a PDF that cannot be bound is refused, with a fix', async () => {
  const whole = fs.readFileSync(p.path('tune.pdf'));
  const contents = whole.indexOf('stream', whole.indexOf('/FlateDecode')) + 20;
  fs.writeFileSync(p.path('cut.pdf'), whole.subarray(0, -200));
  fs.writeFileSync(p.path('garbled.pdf'), Buffer.from(whole).fill('A', contents, contents + 40));
  p.write({ 'text.pdf': 'Not a PDF\n%%EOF\n' });
  await cover('empty.pdf', (pdf) => pdf.catalog.Pages().set(PDFName.of('Kids'), pdf.context.obj([])));
  await cover('locked.pdf', (pdf) => pdf.encrypt({ userPassword: 'a', ownerPassword: 'b' }));
  const causes = {
    missing: 'does not exist',
    cut: 'is damaged',
    garbled: 'is damaged',
    text: 'is damaged',
    empty: 'has no pages',
    locked: 'is encrypted',
  };
  for (const [name, cause] of Object.entries(causes)) {
    const message = new RegExp(`${name}.pdf ${cause}.*\\.$`);
    await assert.rejects(readDocument(p.path(`${name}.pdf`)), { message, hint: /^.+\.$/ });
  }
});

test('a missing Ghostscript is a cause', async () => {
  const result = await bound(['small.ps'], { ghostscript: { program: p.path('no-gs'), env: {} } });
  assert.match(result.cause, /could not be started/);
});

test('an abort ends Ghostscript', async () => {
  const stop = new AbortController();
  const endless = postScript('endless.ps', '{ } loop');
  const files = ['small.ps', { file: endless, isNumbered: false }];
  await assert.rejects(bound(files, { onProgress: () => stop.abort() }, stop.signal), {
    name: 'AbortError',
  });
});
