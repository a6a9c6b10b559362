import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Hooks } from '../../lilypond/index.js';
import listNotes from './list-notes.scm';

export const LISTING: Hooks = {
  name: 'listing notes',
  files: [SHARED_FILES.bookContents, SHARED_FILES.runIdly, listNotes],
  isRequired: true,
};
