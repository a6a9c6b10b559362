// Binds a folder's scores, and compares each page with the score alone: check-book.js <folder> [targets]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { differentPixels, pagesOf } from '../features/book/reading-books.js';
import { MKLY, pdfInfo, project } from '../helpers.js';

const [folder, ...targets] = process.argv.slice(2);
const scratch = project({ 'alone.ily': '\\paper { print-page-number = ##f tagline = ##f }' });

/** Runs mkly into a folder of its own, and returns each job's PDFs. */
function pdfsOf(name, before, after = []) {
  const args = [MKLY, '--json', '-o', scratch.path(name), ...before, ...targets, '--', ...after];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const { ok, jobs } = JSON.parse(stdout);
  if (!ok) throw new Error(`mkly failed:\n${stderr}`);
  return jobs.map(({ outputs }) =>
    outputs.filter((file) => file.endsWith('.pdf')).map((file) => resolve(folder, file)),
  );
}

const [book] = pdfsOf('book', ['--book']).flat();
const pdfsByJob = pdfsOf('alone', [], [`-dinclude-settings=${scratch.path('alone.ily')}`]);
const texts = pagesOf(book);
// After the title page and the contents, whose rows have dot leaders.
let bookPage = texts.findIndex((text, index) => index > 0 && !/(\. ){9}\d*/.test(text)) + 1;
let [compared, different] = [0, 0];

const countOf = (pdf) => Number(/^Pages: +(\d+)/m.exec(pdfInfo(pdf))[1]);
const startOf = (pdf) => (countOf(pdf) === 2 && bookPage % 2 === 1 ? bookPage + 1 : bookPage);

/** Compares `score` with the book's next pages. `pixelsByPage` has the number of pixels that differ on each. */
function compareWithNextPages(score) {
  const start = startOf(score);
  const pixelsByPage = Array.from({ length: countOf(score) }, (_, index) =>
    differentPixels(book, start + index, score, index + 1),
  );
  return { score, start, pixelsByPage };
}

/**
 * Removes the PDF that comes next in the book, and returns its comparison. If none matches, it takes the first.
 * A search is needed because mkly lists a file's PDFs by name, but binds them in the order of their \books.
 */
function takeNext(pdfs) {
  let first;
  for (const [index, pdf] of pdfs.entries()) {
    const comparison = compareWithNextPages(pdf);
    first ??= comparison;
    if (comparison.pixelsByPage.every((pixels) => pixels === 0)) {
      pdfs.splice(index, 1);
      return comparison;
    }
  }
  pdfs.shift();
  return first;
}

for (const pdfs of structuredClone(pdfsByJob)) {
  while (pdfs.length > 0) {
    const { score, start, pixelsByPage } = takeNext(pdfs);
    for (const [index, pixels] of pixelsByPage.entries()) {
      if (pixels === 0) continue;
      console.log(`page ${start + index} differs from page ${index + 1} of ${score} in ${pixels} pixels`);
      different++;
    }
    compared += pixelsByPage.length;
    bookPage = start + pixelsByPage.length;
  }
}

const scores = pdfsByJob.flat();
const kilobytes = (files) => Math.round(files.reduce((sum, file) => sum + fs.statSync(file).size, 0) / 1000);
console.log(`${scores.length} scores, ${compared} pages, of which ${different} differ`);
console.log(`the book has ${kilobytes([book])} kB, and the separate PDFs ${kilobytes(scores)} kB`);
process.exitCode = different > 0 ? 1 : 0;
