import { isFile, isSource, real } from '../disk/paths.js';
import { makeTempFolder, removeScratch } from '../disk/scratch.js';
import { attempt } from '../engines/attempt.js';
import { plainEngine } from '../engines/plain.js';
import { HOOKS } from '../hooks/loader.js';
import type { Score } from '../invocation/invocation.js';
import type { Option } from '../invocation/lilypond-options.js';

const ENGRAVE_NOTHING = "(wrap! 'ly:book-process list) (wrap! 'ly:book-process-to-systems list)";

/** The sources that a score reads, by names that only LilyPond can work out too. */
export async function filesReadBy(score: Score, options: Option[], abort: AbortSignal): Promise<string[]> {
  const temp = makeTempFolder();
  try {
    const task = {
      score: { ...score, workDir: score.workDir ?? score.dir },
      options,
      scratch: { staging: temp, temp },
    };
    const { notes } = await attempt(plainEngine({}, HOOKS + ENGRAVE_NOTHING), task, abort);
    return notes.all('read').flatMap(([file]) => (isSource(file) && isFile(file) ? real(file) : []));
  } finally {
    removeScratch(temp);
  }
}
