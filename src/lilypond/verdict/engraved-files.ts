import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { entriesOf } from '../../system/disk/listing.js';
import { identity, shown, statOf } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { warnOnce } from '../../system/wording/notices.js';
import type { Run } from '../engines/run.js';
import { lyBookNameOf } from '../invocation/invocation.js';

/** An engraved file, which is moved to its destination once the score has succeeded. */
export interface StagedFile {
  from: string;
  to: string;
  /** The destination path of its \book, without a page number or an extension. */
  basePath: string;
  /** Counts the score's \books, from 1. */
  lyBookNumber: number;
  /** The number of that \book's first page. */
  firstPage: number;
}

/** LilyPond's temporary file, such as `1-tmp-8214` */
const TEMPORARY_FILE = /-tmp-\w+$/;
/** `1-systems.tex` or `1-systems.texi`, which list a \book's other files */
const LIST_OF_SYSTEMS = /-systems\.texi?$/;
/** What follows the score's name in an engraved file: `.pdf`, `-2.svg` or `-page2.png` */
const OUTPUT_ENDING = /^(-(page)?\d+)?\.(pdf|midi?|png|svg|e?ps)$/;

/** The files that divert-books.scm wrote to the staging folder, where each \book has a number in place of its name. */
export function stagedFiles({ stagingDir, events, invocation }: Run): StagedFile[] {
  const entries = entriesOf(stagingDir)
    .map(({ name }) => name)
    .filter((entry) => !TEMPORARY_FILE.test(entry));
  const staged: StagedFile[] = [];
  for (const [number, name, firstPage] of events().all('book')) {
    const basePath = resolve(invocation.outputFolder, lyBookNameOf(name, invocation));
    for (const entry of entries.filter((each) => lyBookNumberOf(each) === number)) {
      const from = join(stagingDir, entry);
      // The list names the staged files, and must name the final ones.
      if (LIST_OF_SYSTEMS.test(entry)) replaceInFile(from, `${stagingDir}/${number}`, name);
      const to = basePath + entry.slice(number.length);
      staged.push({ from, to, basePath, lyBookNumber: Number(number), firstPage: Number(firstPage) });
    }
  }
  return staged;
}

const lyBookNumberOf = (stagedName: string): string | undefined => /^\d+/.exec(stagedName)?.[0];

function replaceInFile(file: string, old: string, replacement: string): void {
  writeFileSync(file, readFileSync(file, 'utf8').split(old).join(replacement));
}

/** If the hooks did not load, LilyPond wrote to the working folder. Its files are recognised by name and time. */
export function filesWrittenInPlace({ invocation, began }: Run): StagedFile[] {
  const { workDir, outputFolder, name } = invocation;
  warnOnce('this LilyPond does not let mkly keep its files aside, so a failed engraving may replace a good one.');
  return entriesOf(workDir)
    .filter((entry) => entry.name.startsWith(name) && OUTPUT_ENDING.test(entry.name.slice(name.length)))
    .filter((entry) => (statOf(join(workDir, entry.name))?.mtimeMs ?? 0) >= began)
    .map((entry) => ({
      from: join(workDir, entry.name),
      to: join(outputFolder, entry.name),
      basePath: join(outputFolder, name),
      lyBookNumber: 1,
      firstPage: 1,
    }));
}

/**
 * Warns of two \books that write one file. In SVG, for example, the second \book and page 1 of the first are both
 * name-1.svg.
 */
export function overwrittenLyBooks(files: readonly StagedFile[]): Diagnostic[] {
  const byDestination = groupBy(files, ({ to }) => [identity(to)]);
  const duplicates = [...byDestination.values()].flatMap((same) => same.slice(1));
  return duplicates.map(({ to }) => ({
    severity: 'warning',
    message: `two books of this score are written as ${shown(to)}, and the later one replaces the other`,
    hint: 'Give each its own \\bookOutputSuffix.',
  }));
}
