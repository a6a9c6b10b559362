// Whatever goes wrong with a book, the cause is named, the old book stays, and no temporary file does.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BROKEN, GHOSTSCRIPT, ly, midi, project, ROOT, rules, TUNE, until, watch } from '../../helpers.js';
import { assertTyposFail } from '../../lilypond/typo-shapes.js';
import { needsUnix, processesWhere, test } from '../../systems.js';
import { outlineOf, pagesOf, titled } from './reading-books.js';

const BOOK = 'output/song-book.pdf';
const withCover = rules(["{ pattern: 'gig', run: context.book(['a.ly'], { front: ['cover.pdf'] }) }"]);

async function keepsOldBook(p, status, args, message) {
  p.write({ [BOOK]: 'old' });
  await p.fails(status, args, message);
  assert.deepEqual([p.files(), p.read(BOOK), p.scratch()], [['song-book.pdf'], 'old', []]);
}

test('a score that fails is named, also if it fails only when it is bound', async () => {
  const p = project({
    'a.ly': TUNE,
    'typo.ly': BROKEN,
    'own.ly': ly('\\markup \\postscript "nonsense"'),
    // LilyPond puts an address into its PostScript as it is.
    'link.ly': ly('\\markup \\with-url "a) nonsense (b" link'),
    'midi.ly': midi(),
  });
  await keepsOldBook(p, 1, ['--book', 'a', 'typo'], /typo.ly:2.*oops.*old output.song-book.pdf stays.*typo.ly failed/s);
  await keepsOldBook(p, 1, ['--book', 'a', 'own'], /own.ly: error: .*nonsense/s);
  await keepsOldBook(p, 1, ['--book', 'a', 'link'], /link.ly: error: the book is not bound: Ghostscript .*undefined/);
  await keepsOldBook(p, 1, ['--book', 'a', 'midi'], /midi.ly makes no pages/);
});

test('a file that is left out with an error gets a warning, which keeps the old book under --strict', async () => {
  const p = project({ 'a.ly': ly('tune = { c1 } { \\tune }'), 'notes.ly': "\nc'4 d e", 'more.ly': 'x = { \\tune }' });
  const warnings = /^more.ly:1: warning: more.ly is not in the book.*tune.*^notes.ly:2: warning: notes.ly is not/ms;
  await keepsOldBook(p, 1, ['--book', '--strict'], /notes.ly:2: warning: notes.ly is not in the book/);
  assert.match((await p.ok(['--book'])).stderr.split('\n').sort().join('\n'), warnings);
  assert.equal((await p.ok(['--strict'])).stderr, '');
});

test('a front PDF that is missing, damaged or encrypted is named', async () => {
  const p = project({ 'a.ly': TUNE, 'mkly-rules.js': withCover });
  await keepsOldBook(p, 1, ['gig'], /no file cover.pdf|cover.pdf.*(missing|not exist)/);
  p.sh('lilypond -s -o ../good a.ly');
  const good = fs.readFileSync(p.path('../good.pdf'));
  for (const bytes of ['', 'a text', good.subarray(0, good.length / 2)]) {
    p.write({ 'cover.pdf': bytes });
    await keepsOldBook(p, 1, ['gig'], /cover.pdf.*(damaged|no PDF|not a PDF)/);
  }
  p.sh(`'${GHOSTSCRIPT}' -q -sDEVICE=pdfwrite -sOwnerPassword=a -sUserPassword=b -o cover.pdf ../good.pdf`);
  await keepsOldBook(p, 1, ['gig'], /cover.pdf.*encrypted/);
});

test('what cannot be a book is refused before anything runs', async () => {
  const p = project({ 'a.ly': TUNE });
  // Either feature may be taken out of mkly.
  const hasPreview = fs.existsSync(`${ROOT}src/features/preview`);
  for (const [args, message] of [
    ...(hasPreview ? [[['--preview'], /--book.*cannot be used with.*--preview/]] : []),
    [['--follow'], /--book.*cannot be used with.*--follow/],
    [['--bars', '1'], /--book.*cannot be used with.*--bars/],
    [['--at', 'a.ly:2'], /--book.*cannot be used with.*--at/],
    [['format=pdf,svg'], /always a PDF/],
    [['a', 'reels/*.ly'], /nothing matches "reels/],
  ]) {
    await keepsOldBook(p, 2, ['--book', ...args], message);
  }
  for (const [call, message] of [
    ["'a.ly'", /book\(\): "targets" must be an array/],
    ['[]', /nothing to bind/],
    ["['a.ly', 'reels/*.ly']", /nothing matches "reels/],
    ["['gig']", /cycle/],
    ["['a.ly'], { titel: 'x' }", /Did you mean "title"/],
    ["['a.ly'], { front: ['a.png'] }", /"front" must be an array of .pdf or .ly files/],
    ["['a.ly'], { front: ['nope.ly'] }", /no target or file "nope.ly"/],
    ["['a.ly'], { language: 'French' }", /"language" must be one of .*fr/],
    ["['a.ly'], { output: '../a' }", /no name inside the output folder/],
  ]) {
    p.write({ 'mkly-rules.js': rules([`{ pattern: 'gig', run: context.book(${call}) }`]) });
    await keepsOldBook(p, 2, ['gig'], message);
  }
});

test('a book never replaces its own cover', async () => {
  const gig = (side) =>
    rules([`{ pattern: 'gig', run: context.book(['a.ly'], { output: 'gig', ${side}: ['gig.pdf'] }) }`]);
  for (const side of ['front', 'back']) {
    const p = project({ 'a.ly': TUNE, 'gig.pdf': 'mine', 'mkly-rules.js': gig(side) });
    await p.fails(2, ['-o', '.', 'gig'], new RegExp(`would replace gig.pdf, which is its own ${side}`));
    assert.equal(p.read('gig.pdf'), 'mine');
  }
});

test('Ctrl-C while Ghostscript binds leaves the old book, and nothing else', async () => {
  needsUnix('signals');
  const loop = '\\markup \\with-url "a) {} loop (b" link';
  const p = project({ 'a.ly': ly(loop), [BOOK]: 'old' });
  const run = p.start(['--book', '-d']);
  await until(() => /binding: /.test(run.stderr));
  run.child.kill('SIGINT');
  assert.equal((await run.done).status, 130);
  assert.deepEqual([p.files(), p.read(BOOK), p.scratch(), p.processes()], [['song-book.pdf'], 'old', [], []]);
  const scratchOfRun = new RegExp(`${p.temp}|[.]mkly-.*-${run.child.pid}-`);
  assert.deepEqual(
    processesWhere((text) => scratchOfRun.test(text)),
    [],
  );
});

test('--watch engraves only what was saved, and binds again after a save, a new score or a new cover', async (t) => {
  const logged = (title) => titled(title, `#(system "echo ${title} >> ../../ran") { c'1 }`);
  const p = project({
    'a.ly': logged('Air'),
    'b.ly': logged('Bourree'),
    '../cover.ly': ly('\\markup #(getenv "WORD") \\header { tagline = ##f }'),
    'mkly-rules.js': withCover.replace("'a.ly'", "'*.ly'"),
  });
  p.sh('WORD=One lilypond -s -o cover ../cover.ly');
  const { next } = watch(t, p, ['gig']);
  const titles = () => outlineOf(p.path(BOOK)).slice(1).join();
  assert.deepEqual([(await next()).ran, titles()], [['Air', 'Bourree'], 'Air 4,Bourree 5']);
  p.write({ 'a.ly': logged('Allemande') });
  assert.deepEqual([(await next()).ran, titles()], [['Allemande'], 'Allemande 4,Bourree 5']);
  p.write({ 'b.ly': BROKEN });
  assert.deepEqual([(await next()).ok, titles()], [false, 'Allemande 4,Bourree 5']);
  p.write({ 'b.ly': logged('Branle'), 'c.ly': logged('Courante') });
  assert.deepEqual([(await next()).ran, titles()], [['Branle', 'Courante'], 'Allemande 4,Branle 5,Courante 6']);
  p.sh('WORD=Two lilypond -s -o ../new ../cover.ly; mv ../new.pdf cover.pdf');
  assert.deepEqual([(await next()).ran, pagesOf(p.path(BOOK))[0]], [[], 'Two']);
});

test("a typo fails a book, which shows LilyPond's first error", (t) => assertTyposFail(t, ['--book']));
