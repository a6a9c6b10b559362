// What LilyPond can tell of the music. All of it runs both in Node and in a browser.
//
//   hooks.ts  →  files  →  readSound  →  Sound  →  timelineOf  →  Timeline, in seconds
//                          order/, parts/       →  midiFileOf  →  one MIDI file
export { type Timbre, timbreOfDrum, timbreOfProgram } from './instruments.js';
export { midiFileOf } from './midi/export.js';
export { type Lane, lanesOf } from './midi/lanes.js';
export { findParts } from './parts/find-parts.js';
export { stavesOf } from './parts/staves.js';
export { inFileName } from './parts/words.js';
export { headNear, type MusicPosition, positionAt, timeAt } from './positions.js';
export { isFinished, readSound, type SoundFailure } from './read-sound.js';
export type { Context, Doubt } from './report.js';
export type { Movement, PagePoint, Part, Sound } from './sound.js';
export { clockOf, type Head, type Timeline, type Tone, timelineOf } from './timeline.js';
