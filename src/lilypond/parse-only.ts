import { basename } from 'node:path';
import { plainEngine } from './engines/plain.js';
import { type Attempt, attempt, type Task } from './engines/run.js';
import { entryOf } from './invocation/invocation.js';
import { HOOKS } from './scheme/loader.js';

const ENGRAVE_NOTHING = "(wrap! 'ly:book-process list) (wrap! 'ly:book-process-to-systems list)";

/** Has LilyPond read a score, and engrave nothing. */
export const parseOnly = (task: Task, abort: AbortSignal): Promise<Attempt> =>
  attempt(plainEngine({}, HOOKS + ENGRAVE_NOTHING), task, abort);

/** No guard lets a file be opened this often inside itself. */
const MOST_NESTED = 100;

/**
 * The chain of files that include each other without end, if the text shows one and LilyPond does run in it. It would
 * fill the memory, and only its fullest log tells: that has "[name" for a file that it opens, and "]" at the end.
 */
export async function endlessIncludes(task: Task, abort: AbortSignal): Promise<string[] | undefined> {
  const cycle = task.score.catalogue.library.cycleIn(entryOf(task.score));
  if (!cycle) return undefined;
  const enough = new AbortController();
  const open: string[] = [];
  function onLog(chunk: Buffer): void {
    for (const [piece] of String(chunk).matchAll(/\[[^[\]\n]*|]/g)) {
      if (piece === ']') open.pop();
      else open.push(basename(piece.slice(1).trim()));
    }
    if (open.filter((name) => name === basename(cycle?.[0] ?? '')).length > MOST_NESTED) enough.abort();
  }
  const options = [...task.options, { name: 'verbose' }];
  await parseOnly({ ...task, options, excerpt: undefined, onLog }, AbortSignal.any([abort, enough.signal]));
  return enough.signal.aborted ? cycle : undefined;
}
