import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { statOf } from '../../system/disk/paths.js';
import { warnOnce } from '../../system/wording/notices.js';
import { bookNameOf, type Invocation } from '../invocation/invocation.js';
import type { Notes } from '../scheme/notes.js';

/** An engraved file that waits to take its place. */
export interface StagedFile {
  from: string;
  to: string;
  /** The path of its book without any ending, and the number of that book's first page. */
  book: string;
  firstPage: number;
}

/** The files that divert-books.scm kept aside, book by book. */
export function stagedFiles(stagingDir: string, notes: Notes, invocation: Invocation): StagedFile[] {
  const entries = entriesOf(stagingDir).map(({ name }) => name);
  return notes.all('book').flatMap(([number, name, firstPage]) =>
    entries
      .filter((entry) => /^\d+/.exec(entry)?.[0] === number && !/-tmp-\w+$/.test(entry))
      .map((entry) => {
        const from = join(stagingDir, entry);
        // These list the book's other files, by the name that LilyPond was given.
        if (/-systems\.texi?$/.test(entry)) {
          writeFileSync(from, readFileSync(from, 'utf8').split(`${stagingDir}/${number}`).join(name));
        }
        const book = resolve(invocation.outputFolder, bookNameOf(name, invocation));
        return { from, to: book + entry.slice(number.length), book, firstPage: Number(firstPage) };
      }),
  );
}

/** Where the hooks did not load, LilyPond wrote in the working folder, and only names and times tell what. */
export function filesWrittenInPlace({ workDir, outputFolder, name }: Invocation, began: number): StagedFile[] {
  warnOnce('this LilyPond does not let mkly keep its files aside, so a failed engraving may replace a good one.');
  return entriesOf(workDir)
    .filter(
      (entry) =>
        entry.name.startsWith(name) && /^(-(page)?\d+)?\.(pdf|midi?|png|svg|e?ps)$/.test(entry.name.slice(name.length)),
    )
    .filter((entry) => (statOf(join(workDir, entry.name))?.mtimeMs ?? 0) >= began)
    .map((entry) => ({
      from: join(workDir, entry.name),
      to: join(outputFolder, entry.name),
      book: join(outputFolder, name),
      firstPage: 1,
    }));
}
