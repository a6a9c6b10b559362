// What LilyPond can tell of the music. All of it runs both in Node and in a browser.
//
//   hooks.ts  →  files  →  readSound  →  Sound  →  timelineOf  →  Timeline, in seconds
//                                               →  midiFileOf  →  one MIDI file
export { midiFileOf } from './midi/export.js';
export { headNear, type Place, placeAt, timeAt } from './positions.js';
export { readSound, type SoundFailure } from './read-sound.js';
export type { Movement, Sound } from './sound.js';
export { type Head, type Timeline, type Tone, timelineOf } from './timeline.js';
