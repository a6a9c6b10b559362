// Finds the files of earlier builds that would pass for a score's new output.
import { extname, join, resolve } from 'node:path';
import { type StagedFile, valuesOf } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { identity, isFile, shown, withoutExtension } from '../../system/disk/paths.js';
import type { EngravingJob } from '../plan/job.js';
import { findFormerOutputs } from './former-outputs.js';
import { haveSameMaker, isMarked } from './maker-marks.js';

/** An engraving that has succeeded, and whose files are not in place yet. */
export interface Build {
  job: EngravingJob;
  files: readonly StagedFile[];
  /** The files that the score read. */
  reads: readonly string[];
  /** Whether any job of this run has written a file. */
  isNew(file: string): boolean;
}

/** For the formats that have a file for each page: what stands between the \book's name and the page's number. */
const PAGE_SEPARATORS: Record<string, string> = { '.svg': '-', '.png': '-page' };
const MIDI_EXTENSIONS = ['.midi', '.mid'];
const DELETE_IT = 'Delete the old file.';

/** The pages that are left over now that the score is shorter. They may be deleted. */
export async function findLeftoverPages(build: Build): Promise<string[]> {
  const oneFileOfEachNameAndFormat = new Map(build.files.map((file) => [file.basePath + extname(file.to), file]));
  const leftovers = [];
  for (const { basePath, from, to, firstPage } of oneFileOfEachNameAndFormat.values()) {
    for (const page of pagesOnDisk(basePath, extname(to), firstPage)) {
      if ((await isStale(page, build)) && haveSameMaker(page, from)) leftovers.push(page);
    }
  }
  return leftovers;
}

/** Warnings of the old files that mkly does not dare to delete. */
export async function warnOfOldFiles(build: Build): Promise<Diagnostic[]> {
  const { job, files } = build;
  const warning = (old: string, reason: string, hint: string): Diagnostic => ({
    severity: 'warning',
    file: resolve(job.dir, job.input),
    message: `${shown(old)} is from an earlier build: ${reason}`,
    hint,
  });
  const extensions = expectedExtensions(job);
  const makesOnlyMidi = files.length > 0 && files.every(({ to }) => isMidi(to));

  const lostFormats = (await findLostFormats(build, extensions)).map((old) =>
    makesOnlyMidi && !isMidi(old)
      ? warning(
          old,
          'this score now makes only MIDI',
          'For pages, add \\layout { } beside \\midi { }. Or delete the old file.',
        )
      : warning(old, 'this score no longer writes it', DELETE_IT),
  );
  const singleFileExtensions = extensions.filter((extension) => !PAGE_SEPARATORS[extension]);
  const formerOutputs = await findFormerOutputs(build, singleFileExtensions);
  return [...lostFormats, ...formerOutputs.map((old) => warning(old, 'no score writes it now', DELETE_IT))];
}

const isMidi = (file: string): boolean => MIDI_EXTENSIONS.includes(extname(file));

/** Those of the formats that were asked for, and of MIDI. */
function expectedExtensions(job: EngravingJob): string[] {
  const asked = job.runs.flatMap((options) => valuesOf(options, 'formats')).flatMap((value) => value.split(','));
  const formats = asked.length > 0 ? asked : ['pdf'];
  return [...formats.map((format) => `.${format}`), ...MIDI_EXTENSIONS];
}

/** The old files of the score's \books, in the formats that those \books were not written in this time. */
async function findLostFormats(build: Build, extensions: string[]): Promise<string[]> {
  const { job, files } = build;
  const basePaths = new Set([join(job.outputDir, job.output), ...files.map(({ basePath }) => basePath)]);
  const lost = [];
  for (const basePath of basePaths) {
    const written = files.filter((file) => file.basePath === basePath).map(({ to }) => extname(to));
    for (const extension of extensions.filter((each) => !written.includes(each))) {
      const [old = basePath + extension] = pagesOnDisk(basePath, extension, 1);
      if (!(await isStale(old, build))) continue;
      // The user may keep a recording of their own beside the score.
      if (!isMidi(old) || isMarked(old)) lost.push(old);
    }
  }
  return lost;
}

/** Whether a file is there, is not from this run, and cannot be another score's. */
async function isStale(file: string, { job, files, reads, isNew }: Build): Promise<boolean> {
  if (isNew(file) || !isFile(file)) return false;
  const otherScores = (await job.projectOutputs()).filter(({ input }) => !reads.includes(input));
  const isOthers = (name: string): boolean => otherScores.some(({ basePath }) => identity(basePath) === name);
  const isOurs = (name: string): boolean => files.some(({ basePath }) => identity(basePath) === name);

  // song-2.svg is either the \book song-2, or page 2 of the \book song.
  const asWhole = identity(withoutExtension(file));
  const asPageOf = asWhole.replace(/-(page)?\d+$/, '');
  const mayBeAnotherScores = isOthers(asWhole) || (isOthers(asPageOf) && !isOurs(asPageOf));
  // Another job may have written the file while the outputs were listed.
  return !mayBeAnotherScores && !isNew(file);
}

/** The page files of a \book. Only an unbroken row of numbers counts: song-2019.svg is no page. */
function pagesOnDisk(basePath: string, extension: string, firstPage: number): string[] {
  const separator = PAGE_SEPARATORS[extension];
  if (!separator) return [];
  const pageFile = (number: number): string => `${basePath}${separator}${number}${extension}`;
  // A \book of one page has no number.
  const pages = new Set([basePath + extension].filter(isFile));
  for (const start of [1, firstPage]) {
    for (let number = start; isFile(pageFile(number)); number++) pages.add(pageFile(number));
  }
  return [...pages];
}
