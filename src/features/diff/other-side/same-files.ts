// Tells whether a score has the same files on both sides.
import { relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Engraved } from '../../../core/extension.js';
import type { EngravingJob } from '../../../core/plan/job.js';
import { entryOf } from '../../../lilypond/index.js';
import { bytesOf, isFile, isWithin } from '../../../system/disk/paths.js';
import { type OtherSide, pathOn } from './other-side.js';

/** LilyPond does not say which font files it has read. */
const ADDS_FONTS = /font-config-add/;

/** An include such as "../style.ily" leads out of each side's folder, and there a copy may have a file of its own. */
function differs({ folder, todaysFolder }: OtherSide, today: string): boolean {
  const other = resolve(folder, relative(todaysFolder, today));
  if (!isWithin(todaysFolder, today) && !isFile(other)) return false;
  return isFile(today) !== isFile(other) || !bytesOf(today).equals(bytesOf(other));
}

/** A guess from the text of the sources, which `readOnlySameFiles` must confirm. */
export function seemsUnchanged(job: EngravingJob, oldJob: EngravingJob): boolean {
  const textsOf = (each: EngravingJob): string[] =>
    each.catalogue.library.sourcesOf(entryOf(each)).map(({ text }) => text);
  const texts = textsOf(job);
  return isDeepStrictEqual(texts, textsOf(oldJob)) && !texts.some((text) => ADDS_FONTS.test(text));
}

/** A program that the score has started may have read any file. */
export function readOnlySameFiles({ reads, events }: Engraved, side: OtherSide): boolean {
  return reads.areAll && !events.has('program') && !reads.files.some((file) => differs(side, file));
}

/** A changed file that the old score read in today's form, as through an include with a full path. */
export function changedFileOfToday({ reads }: Engraved, side: OtherSide): string | undefined {
  const isTodays = (file: string): boolean => isWithin(side.todaysFolder, file) && !isWithin(side.folder, file);
  return reads.files.find((file) => isTodays(file) && isFile(pathOn(side, file)) && differs(side, file));
}

/** The hooks report no pictures, so their files are compared. */
export function readChangedPicture({ reads }: Engraved, side: OtherSide): boolean {
  return reads.files.some((file) => /\.(e?ps|png)$/i.test(file) && differs(side, file));
}
