// What LilyPond can tell of the music. All of it runs both in Node and in a browser.
//
//   hooks.ts  →  files  →  readSound  →  Sound  →  timelineOf  →  Timeline, in seconds
//                                               →  midiFileOf  →  one MIDI file
export { midiFileOf } from './midi/export.js';
export { headNear, type MusicPosition, positionAt, timeAt } from './positions.js';
export { readSound, type SoundFailure } from './read-sound.js';
export type { Movement, PagePoint, Sound } from './sound.js';
export { type Head, type Timeline, type Tone, timelineOf } from './timeline.js';
