import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { entriesOf } from '../../system/disk/listing.js';
import { identity, shown, statOf } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { warnOnce } from '../../system/wording/notices.js';
import type { Run } from '../engines/run.js';
import { bookNameOf } from '../invocation/invocation.js';

/** An engraved file that waits to take its place. */
export interface StagedFile {
  from: string;
  to: string;
  /** The path of its book without any ending, and the number of that book's first page. */
  book: string;
  firstPage: number;
}

/** The files that divert-books.scm kept aside, book by book. */
export function stagedFiles({ stagingDir, events, invocation }: Run): StagedFile[] {
  const entries = entriesOf(stagingDir).map(({ name }) => name);
  return events()
    .all('book')
    .flatMap(([number, name, firstPage]) =>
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
export function filesWrittenInPlace({ invocation, began }: Run): StagedFile[] {
  const { workDir, outputFolder, name } = invocation;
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

/** As in SVG, where the second book and page 1 of the first are both name-1.svg. */
export function overwrittenBooks(files: readonly StagedFile[]): Diagnostic[] {
  const twice = [...groupBy(files, ({ to }) => [identity(to)]).values()].flatMap((same) => same.slice(1));
  return twice.map(({ to }) => ({
    severity: 'warning',
    message: `two books of this score are written as ${shown(to)}, and the later one replaces the other`,
    hint: 'Give each its own \\bookOutputSuffix.',
  }));
}
