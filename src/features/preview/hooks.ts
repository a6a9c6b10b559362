import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Hooks } from '../../lilypond/index.js';
import { SOUND_HOOKS } from '../../music/hooks.js';
import linkEveryNote from './link-every-note.scm';

/** The pages are right without them, so they are not required. */
export const PREVIEW_HOOKS: Hooks = {
  name: 'the preview',
  files: [linkEveryNote, SHARED_FILES.bookContents, SHARED_FILES.followUp, ...SOUND_HOOKS],
};
