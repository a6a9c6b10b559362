import { Option } from 'commander';
import type { Feature } from '../../core/feature.js';
import type { Step } from '../../core/plan/step.js';
import type { Flags } from '../../core/request.js';
import { EngravingAction } from '../../core/rules/actions.js';
import { FLAG, NAME } from '../../core/rules/fields.js';
import { WrongChoice } from '../../core/rules/option-values.js';
import { UserError } from '../../system/wording/errors.js';

declare module '../../core/request.js' {
  interface Flags {
    audio?: boolean;
    practice?: boolean;
  }
}

/** Under these flags, a score writes no PDF of all its music. */
const NOT_WITH_AUDIO = ['book', 'preview', 'follow', 'bars', 'at', 'init', 'upgrade'];
const SOUND_FORMATS = ['mp3', 'wav', 'ogg', 'flac', 'm4a', 'audio'];

export const audio: Feature = {
  flags: [
    { option: new Option('--audio', 'also an MP3').conflicts(NOT_WITH_AUDIO), section: 'Build' },
    {
      option: new Option('--practice', 'and one for each part').conflicts(NOT_WITH_AUDIO),
      section: 'Build',
      joins: { flag: '--audio', isExplained: true },
    },
  ],

  settings: () => ({ soundFont: NAME }),
  engravingOptions: { audio: FLAG, practice: FLAG },

  async plan(request, _, next) {
    const jobs = await next(request).catch(pointToAudio);
    const { audio: wantsAudio, practice } = request.flags;
    if (wantsAudio || practice)
      (await import('./with-audio.js')).refuseIfOnlyBooks(jobs, practice ? '--practice' : '--audio');
    return jobs;
  },

  changeJob(job, step, flags) {
    const wish = wishOf(step, flags);
    if (!wish || job.kind !== 'engraving') return job;
    return import('./with-audio.js').then(({ withAudio }) => withAudio(job, wish, step.resolved.project));
  },

  ownFiles: async () => (await import('./names.js')).isOwnTrack,
};

export type Wish = 'audio' | 'practice';

/** A rule's options take the place of the flags. */
function wishOf({ rule: { run }, takenBy }: Step, flags: Flags): Wish | undefined {
  if (!(run instanceof EngravingAction) || takenBy) return undefined;
  if (NOT_WITH_AUDIO.some((name) => Reflect.get(flags, name) !== undefined)) return undefined;
  const { options } = run;
  if (options.practice ?? (flags.practice && options.audio !== false)) return 'practice';
  return (options.audio ?? (flags.audio || flags.practice)) ? 'audio' : undefined;
}

function pointToAudio(error: unknown): never {
  const isForSound =
    error instanceof WrongChoice && error.option === 'format' && SOUND_FORMATS.includes(error.value.toLowerCase());
  throw isForSound ? new UserError(error.message, 'For an MP3 file, use the flag --audio.') : error;
}
