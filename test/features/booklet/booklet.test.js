import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { BROKEN, ly, pdfInfo, project, ROOT, rules, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

/** Each page says Top and its number at the top, and Foot at the bottom. */
const pages = (count, paper = '"a5"') => {
  const texts = Array.from({ length: count }, (_, index) => `\\markup Top${index + 1}`);
  return ly(
    `#(set-default-paper-size ${paper}) \\paper { oddFooterMarkup = \\markup Foot } ${texts.join(' \\pageBreak ')}`,
  );
};

/** For each side of a sheet, the words that match on its left and right halves, each with its place. */
function sidesOf(pdf, pattern = /^Top/) {
  const [, ...sides] = execFileSync('pdftotext', ['-bbox', pdf, '-'], { encoding: 'utf8' }).split('<page ');
  return sides.map((side) => {
    const middle = Number(/width="(.*?)"/.exec(side)[1]) / 2;
    const words = [...side.matchAll(/xMin="(.*?)" yMin="(.*?)".*?>(.*?)</g)].map(([, x, y, text]) => ({
      x: +x,
      y: +y,
      text,
    }));
    const matching = words.filter(({ text }) => pattern.test(text));
    return [matching.find(({ x }) => x < middle), matching.find(({ x }) => x >= middle)];
  });
}

const orderOf = (pdf, pattern) => sidesOf(pdf, pattern).map((side) => side.map((word) => word?.text ?? '-').join(' '));

test('each PDF gets a booklet on sheets of twice its size, which clean deletes', async () => {
  const twoBooks = ly(
    '\\book { \\bookOutputSuffix "flute" \\markup Top1 } \\book { \\bookOutputSuffix "oboe" \\markup Top1 }',
  );
  const p = project({ 'a.ly': pages(5), 'b.ly': twoBooks, '../out/song-c-booklet.pdf': "the user's own" });
  const { jobs } = await p.json(['--booklet', '--strict', '-o', '../out', 'a.ly', 'b.ly']);
  assert.deepEqual(jobs[0].outputs, ['../out/song-a-booklet.pdf', '../out/song-a.pdf']);
  assert.deepEqual(orderOf(p.path('../out/song-a-booklet.pdf')), ['- Top1', 'Top2 -', '- Top3', 'Top4 Top5']);
  assert.match(pdfInfo(p.path('../out/song-a-booklet.pdf')), /Page size: +839\.\d+ x 595\./);
  assert.deepEqual(orderOf(p.path('../out/song-b-oboe-booklet.pdf')), ['- Top1', '- -']);

  assert.equal((await p.ok(['-o', '../out', '--strict', 'a.ly'])).stderr, '');
  await p.ok(['-o', '../out', 'clean']);
  assert.deepEqual(
    p.files('../out').filter((name) => !name.startsWith('song-b')),
    ['song-c-booklet.pdf'],
  );
});

test('a booklet draws a page as the page itself is drawn', async () => {
  const p = project({ 'main.ly': ly("\\paper { paper-width = 4\\in paper-height = 6\\in } { c'4 d' e' f' }") });
  await p.ok(['--booklet']);
  const half = (pdf, x) =>
    execFileSync('pdftoppm', ['-r', 144, '-mono', '-l', 1, '-x', x, '-W', 570, '-H', 860, p.path(pdf)]);
  assert.ok(half('output/song-booklet.pdf', 576).equals(half('output/song.pdf', 0)));
});

test('landscape pages lie with their tops to the left, however the paper was asked for', async () => {
  const p = project({ 'a.ly': pages(4, '"a5landscape"'), 'b.ly': pages(4, `"a5" 'landscape`) });
  await p.ok(['--booklet', 'a.ly', 'b.ly']);
  for (const pdf of ['output/song-a-booklet.pdf', 'output/song-b-booklet.pdf'].map(p.path)) {
    assert.match(pdfInfo(pdf), /Page size: +839\.\d+ x 595\./);
    assert.deepEqual(orderOf(pdf), ['Top4 Top1', 'Top2 Top3']);
    const feet = sidesOf(pdf, /^Foot/).flat();
    for (const [index, top] of sidesOf(pdf).flat().entries()) assert.ok(top.x + 300 < feet[index].x);
  }
});

test('a dry run tells of it, and what cannot be a booklet is refused', async () => {
  const p = project({ 'a.ly': TUNE, 'a-booklet.ly': TUNE });
  assert.match(
    (await p.ok(['--booklet', '-n', 'a.ly'])).stdout,
    /lilypond .*\n# "output\/song-a-booklet.pdf" is a booklet/,
  );
  await p.fails(2, ['--booklet', 'format=svg'], /made from a PDF/);
  await p.ok(['a-booklet.ly']);
  await p.fails(1, ['--booklet', 'a.ly'], /would replace output.song-a-booklet.pdf, which is a score's own PDF/);
  p.write({ 'b.ly': BROKEN, 'output/song-b-booklet.pdf': 'old' });
  await p.fails(1, ['--booklet', 'b.ly'], /oops/);
  assert.equal(p.read('output/song-b-booklet.pdf'), 'old');
});

const WITH_BOOKS = { skip: !fs.existsSync(`${ROOT}src/features/book`) && 'books have been taken out' };

test("a book's blank pages come before its back, and its booklet replaces no cover", WITH_BOOKS, async () => {
  const gig = (back) =>
    rules([`{ pattern: 'gig', run: context.book(['a.ly'], { output: 'gig', back: ['${back}'] }) }`]);
  const p = project({ 'a.ly': pages(1), 'back.ly': ly('\\markup Back'), 'mkly-rules.js': gig('back.ly') });
  await p.ok(['gig', '--booklet', '-o', '../out']);
  const order = orderOf(p.path('../out/gig-booklet.pdf'), /^(Top|Back|song|Contents)/);
  assert.deepEqual(order, ['Back song', '- -', '- Contents', 'Top1 -']);

  const old = p.read('../out/gig-booklet.pdf');
  p.write({ 'mkly-rules.js': gig('../out/gig-booklet.pdf') });
  await p.fails(1, ['gig', '--booklet', '-o', '../out'], /would replace .*gig-booklet.pdf, which is one of its inputs/);
  assert.equal(p.read('../out/gig-booklet.pdf'), old);
  await p.ok(['clean', '-o', '../out']);
  assert.deepEqual(p.files('../out'), []);
});
