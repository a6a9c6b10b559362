// Says in one line why a book could not be bound.
import type { Exit } from '../../../system/processes/start.js';
import { codeOf, messageOf } from '../../../system/wording/errors.js';
import type { Failure } from './types.js';

const DISK_FULL = 'the disk for temporary files is full';

/** For an error of Node's or of mkly's. A full disk is not the fault of a part. */
export function causeOfError(error: unknown, part?: number): Failure {
  if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') return { cause: DISK_FULL };
  const [cause = ''] = messageOf(error).split('\n');
  return { part, cause };
}

/** For a run of Ghostscript. `part` is the last one that it began. */
export function failureOf(exit: Exit, messages: string, part: number | undefined): Failure {
  if (exit.error) return { cause: `Ghostscript could not be started (${exit.error})` };
  if (exit.signal) return { cause: `Ghostscript was ended by ${exit.signal}` };
  const reason = /^mkly: failed (.*)/m.exec(messages)?.[1];
  if (reason === 'pagecount') return { part, cause: 'it did not give the number of pages that it should have' };
  if (reason) return { part, cause: `Ghostscript reports "${reason}"` };
  const [firstLine] = messages.trim().split(/\r?\n/);
  return { cause: firstLine ? `Ghostscript reports "${firstLine}"` : 'Ghostscript did not finish the PDF' };
}
