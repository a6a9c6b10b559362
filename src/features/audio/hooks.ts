import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Hooks } from '../../lilypond/index.js';
import { SOUND_HOOKS } from '../../music/hooks.js';

export const AUDIO_HOOKS: Hooks = {
  name: 'audio',
  files: [SHARED_FILES.bookContents, SHARED_FILES.followUp, ...SOUND_HOOKS],
  isRequired: true,
};
