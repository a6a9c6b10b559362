import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Hooks } from '../../lilypond/index.js';
import { SCORE_HOOKS } from '../../music/hooks.js';
import describeSigns from './scheme/describe-signs.scm';
import findInk from './scheme/find-ink.scm';
import noteSigns from './scheme/note-signs.scm';
import sameTime from './scheme/same-time.scm';

export interface DiffEvents {
  signs: [lyBookNumber: string, file: string];
  'ghostscript-program': [program: string, path: string, library: string];
}

const timeOfComparison = Math.floor(Date.now() / 1000);

/** A score that seems unchanged gets the same hooks without `notesSigns`, so that it can share a worker. */
export const diffHooks = (notesSigns: boolean): Hooks => ({
  name: 'comparing',
  files: [SHARED_FILES.bookContents, ...SCORE_HOOKS, describeSigns, noteSigns, findInk, sameTime],
  parameters: { notesSigns, timeOfComparison },
  isRequired: true,
});
