// Binds a folder's scores, and compares each page with the score alone: check-book.js <folder> [targets]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { differentPixels, faultOfNumber, linksOf, outlineOf, pagesOf } from '../features/book/reading-books.js';
import { MKLY, project } from '../helpers.js';

const [folder, ...targets] = process.argv.slice(2);
const scratch = project();

/** Runs mkly into a folder of its own, and returns each job's PDFs. */
function pdfsOf(name, flags) {
  const args = [MKLY, '--json', '-o', scratch.path(name), ...flags, ...targets];
  console.time(['mkly', ...flags].join(' '));
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  console.timeEnd(['mkly', ...flags].join(' '));
  const { ok, jobs } = JSON.parse(stdout);
  if (!ok) throw new Error(`mkly failed:\n${stderr}`);
  return jobs.map(({ outputs }) =>
    outputs.filter((file) => file.endsWith('.pdf')).map((file) => resolve(folder, file)),
  );
}

const [book] = pdfsOf('book', ['--book']).flat();
const pdfsByJob = pdfsOf('alone', []);
const texts = pagesOf(book);
const faults = [];

/** The first page of each score. The contents start on page 3, and link to them all. */
function firstPages() {
  const starts = linksOf(book, 3);
  for (let page = 4; page < Math.min(...starts); page++) starts.push(...linksOf(book, page));
  return starts.sort((one, other) => one - other);
}

const squeezed = (text) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
const starts = firstPages();
const outline = outlineOf(book).map((line) => /^( *)(.*) (\d+)$/.exec(line));
// A section's bookmark has the page of its first score, and comes before that score's.
const hasSections = outline.some(([, indent, , page]) => indent && starts.includes(Number(page)));
const titleAt = (start) =>
  outline
    .filter(([, , , page]) => Number(page) === start)
    .slice(0, hasSections ? 2 : 1)
    .at(-1)[2];
const titles = starts.map(titleAt);
for (const title of titles.filter((each, index) => titles.indexOf(each) < index))
  faults.push(`two entries read "${title}"`);

/** The pages of `score` that differ from the book's, which start at `start`. */
const differingPages = (score, start) =>
  pagesOf(score)
    .map((_, index) => start + index)
    .filter((page) => page > texts.length || differentPixels(book, page, score, page - start + 1) > 0);

let [number, withNewTitle] = [0, 0];
for (const pdfs of structuredClone(pdfsByJob)) {
  while (pdfs.length > 0) {
    const [start, title] = [starts[number], titles[number++]];
    const name = squeezed(title.replace(/ \/ .*| \(.*\)$/, ''));
    if (!squeezed(texts[start - 1]).includes(name)) faults.push(`page ${start} does not show "${title}"`);
    // mkly lists a file's PDFs by name, but binds them in the order of their \books.
    const match = pdfs.findIndex((pdf) => differingPages(pdf, start).length === 0);
    const [score] = pdfs.splice(Math.max(0, match), 1);
    if (match >= 0) continue;
    const timesIn = (text) => squeezed(text).split(name).length;
    if (timesIn(texts[start - 1]) > timesIn(pagesOf(score)[0])) withNewTitle++;
    else faults.push(`page ${differingPages(score, start).join(', ')} differs from ${score}`);
  }
}

for (const [index, text] of texts.entries()) {
  const fault = index > 0 && text !== '' && faultOfNumber(book, index + 1);
  if (fault) faults.push(`the number of page ${index + 1} ${fault}`);
}

const scores = pdfsByJob.flat();
const kilobytes = (files) => Math.round(files.reduce((sum, file) => sum + fs.statSync(file).size, 0) / 1000);
for (const fault of faults) console.log(fault);
console.log(`${scores.length} scores on ${texts.length} pages; ${withNewTitle} got a title; ${faults.length} faults`);
console.log(`the book has ${kilobytes([book])} kB, and the separate PDFs ${kilobytes(scores)} kB`);
process.exitCode = faults.length > 0 ? 1 : 0;
