// This is apart from index.ts, so that code for a browser does not get the Scheme.
import describeContexts from './scheme/describe-contexts.scm';
import findHeads from './scheme/find-heads.scm';
import findSigns from './scheme/find-signs.scm';
import json from './scheme/json.scm';
import midiSettings from './scheme/midi-settings.scm';
import perform from './scheme/perform.scm';
import playedMusic from './scheme/played-music.scm';
import readText from './scheme/read-text.scm';
import rememberBooks from './scheme/remember-books.scm';
import writeSound from './scheme/write-sound.scm';

/** The hooks for finding the staves and the pages of a book, in the order in which they must load. */
export const SCORE_HOOKS: string[] = [json, rememberBooks, readText, findHeads, describeContexts];

/** The hooks that write what `readSound` reads, in the order in which they must load. */
export const SOUND_HOOKS: string[] = [...SCORE_HOOKS, playedMusic, findSigns, midiSettings, perform, writeSound];
