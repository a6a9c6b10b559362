/** General MIDI's pianos, bells, guitars, basses, pizzicato, harp, timpani, lutes and tuned percussion. */
const STRUCK_PROGRAMS = [
  { first: 0, last: 15 },
  { first: 24, last: 37 },
  { first: 45, last: 47 },
  { first: 104, last: 108 },
  { first: 112, last: 118 },
];

/** General MIDI's keys for drums with a clear skin: bass drums, toms, bongos, congas and timbales. */
const DRUM_KEYS = [35, 36, 41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64, 65, 66];
const CYMBAL_KEYS = [46, 49, 51, 52, 53, 55, 57, 59, 81];

/** The few kinds of sound that mkly can make by itself. */
export type Timbre = 'struck' | 'held' | 'drum' | 'snare' | 'cymbal';

export function timbreOfProgram(program: number): 'struck' | 'held' {
  return STRUCK_PROGRAMS.some(({ first, last }) => program >= first && program <= last) ? 'struck' : 'held';
}

export function timbreOfDrum(key: number): 'drum' | 'snare' | 'cymbal' {
  if (DRUM_KEYS.includes(key)) return 'drum';
  return CYMBAL_KEYS.includes(key) ? 'cymbal' : 'snare';
}
