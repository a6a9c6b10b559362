// This is apart from index.ts, so that code for a browser does not get the Scheme.
import findHeads from './scheme/find-heads.scm';
import midiSettings from './scheme/midi-settings.scm';
import orderOfPlay from './scheme/order-of-play.scm';
import perform from './scheme/perform.scm';
import playedMusic from './scheme/played-music.scm';
import rememberBooks from './scheme/remember-books.scm';
import writeSound from './scheme/write-sound.scm';

/** The hooks that write what `readSound` reads, in the order in which they must load. */
export const SOUND_HOOKS: string[] = [
  rememberBooks,
  findHeads,
  orderOfPlay,
  playedMusic,
  midiSettings,
  perform,
  writeSound,
];
