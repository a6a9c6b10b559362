// Measures when notes sound together.
import { sum } from '../lists.js';
import type { VoiceNote } from '../midi/tracks.js';
import { TICKS_PER_QUARTER } from '../sound.js';

/** Time is counted in steps of a 32nd note. */
const STEP = TICKS_PER_QUARTER / 8;

export const stepOf = (tick: number): number => Math.round(tick / STEP);

/** For each step in which something sounds: its notes. */
export type Texture = Map<number, VoiceNote[]>;

export function textureOf(notes: readonly VoiceNote[]): Texture {
  const texture: Texture = new Map();
  for (const note of notes) {
    for (let step = stepOf(note.start); step < stepOf(note.end); step++) {
      texture.set(step, [...(texture.get(step) ?? []), note]);
    }
  }
  return texture;
}

/** The share of one's time in which the other sounds too. */
export function overlap(one: Texture, other: Texture): number {
  return [...one.keys()].filter((step) => other.has(step)).length / (one.size || 1);
}

/** The share of its time in which at least so many notes sound. */
export function shareWith(texture: Texture, noteCount: number): number {
  return [...texture.values()].filter((notes) => notes.length >= noteCount).length / (texture.size || 1);
}

export const meanKeyOf = (notes: readonly VoiceNote[]): number =>
  sum(notes.map(({ key }) => key)) / (notes.length || 1);
