// Books, on a system with a font of coloured emoji.
import assert from 'node:assert/strict';
import { pdfInfo, project, TUNE } from '../../../helpers.js';
import { test } from '../../../systems.js';
import { pagesOf, titled } from '../reading-books.js';

test("emoji in the names of a project, a folder and a file do not stop a book, and a score's own is named", async () => {
  const p = project({ 'a.ly': TUNE, '🎅🏽 new/bells 🔔.ly': TUNE, '🎅🏽 new/dove 🕊️.ly': TUNE }, 'Carols 🎄');
  await p.ok(['--book', '--strict']);
  const book = p.path('output/Carols 🎄-book.pdf');
  assert.equal(pagesOf(book)[0], 'Carols');
  assert.match(pdfInfo(book), /^Title: +Carols 🎄$/m);

  p.write({ 'tree.ly': titled('Tree 🎄') });
  await p.fails(1, ['--book'], /tree.ly: error: the book is not bound: it has an emoji/);
});
