// Binds a folder's scores, and compares each page with the score alone: check-book.js <folder> [targets]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { differentPixels, pagesOf } from '../build/reading-books.js';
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

function comesNext(pdf) {
  const start = startOf(pdf);
  const pages = Array.from({ length: countOf(pdf) }, (_, index) => index);
  return pages.every((index) => differentPixels(book, start + index, pdf, index + 1) === 0);
}

/** mkly lists a file's PDFs by name, and binds them in the order of their \books. Several may share a first page. */
function takeNext(pdfs) {
  const index = pdfs.length > 1 ? pdfs.findIndex(comesNext) : 0;
  return pdfs.splice(Math.max(index, 0), 1)[0];
}

for (const pdfs of structuredClone(pdfsByJob)) {
  while (pdfs.length > 0) {
    const score = takeNext(pdfs);
    bookPage = startOf(score);
    for (let page = 1; page <= countOf(score); page++) {
      const pixels = differentPixels(book, bookPage, score, page);
      if (pixels > 0) console.log(`page ${bookPage} differs from page ${page} of ${score} in ${pixels} pixels`);
      different += Number(pixels > 0);
      compared++;
      bookPage++;
    }
  }
}

const scores = pdfsByJob.flat();
const kilobytes = (files) => Math.round(files.reduce((sum, file) => sum + fs.statSync(file).size, 0) / 1000);
console.log(`${scores.length} scores, ${compared} pages, of which ${different} differ`);
console.log(`the book has ${kilobytes([book])} kB, and the separate PDFs ${kilobytes(scores)} kB`);
process.exitCode = different > 0 ? 1 : 0;
