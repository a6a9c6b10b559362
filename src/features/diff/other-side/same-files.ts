// Tells whether a score has the same files on both sides.
import type { Engraved } from '../../../core/extension.js';
import type { EngravingJob } from '../../../core/plan/job.js';
import { entryOf } from '../../../lilypond/index.js';
import { bytesOf, isFile, isWithin } from '../../../system/disk/paths.js';
import { type OtherSide, pathOn, todaysPath } from './other-side.js';

/** LilyPond does not say which font files it has read. */
const ADDS_FONTS = /font-config-add/;

function differs(side: OtherSide, today: string): boolean {
  const other = pathOn(side, today);
  return other !== today && (isFile(today) !== isFile(other) || !bytesOf(today).equals(bytesOf(other)));
}

/** A guess from the text of the sources, which `readOnlySameFiles` must confirm. */
export function seemsUnchanged(job: EngravingJob, oldJob: EngravingJob, side: OtherSide): boolean {
  const [sources, oldSources] = [job, oldJob].map((each) => each.catalogue.library.sourcesOf(entryOf(each)));
  // An include may have led to a file that is gone today.
  const files = [
    ...(sources ?? []).map(({ file }) => file),
    ...(oldSources ?? []).map(({ file }) => todaysPath(side, file)),
  ];
  return !files.some((file) => differs(side, file)) && !sources?.some(({ text }) => ADDS_FONTS.test(text));
}

/** A program that the score has started may have read any file. */
export function readOnlySameFiles({ reads, events }: Engraved, side: OtherSide): boolean {
  return reads.areAll && !events.has('program') && !reads.files.some((file) => differs(side, file));
}

/** A changed file that the old score read in today's form, as through an include with a full path. */
export function changedFileOfToday({ reads }: Engraved, side: OtherSide): string | undefined {
  return reads.files.find((file) => !isWithin(side.folder, file) && isFile(pathOn(side, file)) && differs(side, file));
}

/** Nothing on the pages says which picture is which. */
export function readChangedPicture({ reads }: Engraved, side: OtherSide): boolean {
  return reads.files.some((file) => /\.(e?ps|png)$/i.test(file) && differs(side, file));
}
