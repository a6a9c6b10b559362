// Says in one line why a book could not be bound.

import { bytesOf } from '../../../system/disk/paths.js';
import type { Exit } from '../../../system/processes/start.js';
import { codeOf, problemOf } from '../../../system/wording/errors.js';
import { isPostScript } from './documents.js';
import type { Failure } from './types.js';

export const UNFINISHED = 'Ghostscript did not finish the PDF';
const DISK_FULL = 'the disk for temporary files is full';

/** For an error of Node's or of mkly's. A full disk is not the fault of a part. */
export function causeOfError(error: unknown, part?: number): Failure {
  if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') return { cause: DISK_FULL };
  return { part, cause: problemOf(error).message };
}

/** For a run of Ghostscript. `part` is the one that it began and did not finish, if any, and `file` has its pages. */
export function failureOf(exit: Exit, messages: string, part?: number, file?: string): Failure {
  const isPdf = file !== undefined && !isPostScript(file);
  if (exit.error) return { cause: `Ghostscript could not be started (${exit.error})` };
  if (exit.signal) return { part, cause: `Ghostscript was ended by ${exit.signal}` };
  if (messages.includes('ioerror')) {
    // Ghostscript has the same word for a failure to write and for a damaged image in a PDF.
    if (isPdf) return { part, cause: `it is damaged, or ${DISK_FULL} (Ghostscript reports "ioerror")` };
    return { cause: `Ghostscript could not write the PDF, probably because ${DISK_FULL}` };
  }
  const reason = /^mkly: failed (.*)/m.exec(messages)?.[1] ?? messages.trim().split(/\r?\n/)[0];
  if (reason === 'pagecount') return { part, cause: 'it did not give the number of pages that it should have' };
  if (file && /^%%Begin(Font|Resource): .*emoji/im.test(bytesOf(file).toString('latin1'))) {
    return {
      part,
      cause: 'it has an emoji, whose font Ghostscript cannot use',
      hint: 'Take the emoji out of the score.',
    };
  }
  return { part, cause: reason ? `Ghostscript reports "${reason}"` : UNFINISHED };
}
