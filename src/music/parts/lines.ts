// Divides the notes of one staff among those who read it.
import { groupBy, lowestBy } from '../lists.js';
import type { VoiceNote } from '../midi/tracks.js';
import { notesOf, type Voice } from './staves.js';
import { meanKeyOf, overlap, shareWith, stepOf, type Texture, textureOf } from './texture.js';

export interface Line {
  /** The voices that are all its own. It has none if it was taken out of chords. */
  voices: Voice[];
  notes: VoiceNote[];
}

type Strand = Line & { texture: Texture };

/** From the highest to the lowest. `namedCount` is how many singers the staff's label names. */
export function linesOf(voices: readonly Voice[], namedCount: number): Line[] {
  const lines = linesOfVoices(voices);
  if (lines.length > 1) return lines;
  const notes = notesOf({ voices: [...voices] });
  const texture = textureOf(notes);
  const usualCount = [4, 3, 2].find((count) => shareWith(texture, count) > 0.6) ?? 1;
  const count = Math.max(namedCount, usualCount);
  return count > 1 ? linesOfChords(notes, count) : lines;
}

/** A voice is a line if it sounds for a third of the staff's time, and mostly beside the others. */
export function linesOfVoices(voices: readonly Voice[]): Line[] {
  // Each use of << \\ >> starts new voices, with the ids of the last.
  const strands = [...groupBy(voices, ({ id, number }) => id || number).values()].map((own): Strand => {
    const notes = notesOf({ voices: own });
    return { voices: own, notes, texture: textureOf(notes) };
  });
  strands.sort((one, other) => other.texture.size - one.texture.size);
  const staffTime = textureOf(notesOf({ voices: [...voices] })).size;

  const lines: Strand[] = [];
  for (const strand of strands) {
    const isLong = strand.texture.size > staffTime / 3;
    const isBesideAll = lines.every((line) => overlap(strand.texture, line.texture) > 0.5);
    if (lines.length === 0 || (isLong && isBesideAll)) lines.push(strand);
  }
  lines.sort((one, other) => meanKeyOf(other.notes) - meanKeyOf(one.notes));
  const shortNotes = strands.filter((strand) => !lines.includes(strand)).flatMap(({ notes }) => notes);
  return shareOut(shortNotes, lines);
}

/** The notes of short voices go to the lines that are silent then, or else to the nearest in pitch. */
function shareOut(notes: readonly VoiceNote[], strands: readonly Strand[]): Line[] {
  const lines = strands.map((strand) => ({ ...strand, notes: [...strand.notes], key: meanKeyOf(strand.notes) }));
  const texture = textureOf(notes);
  for (const note of notes) {
    const silent = lines.filter((line) => !line.texture.has(stepOf(note.start)));
    const nearest = lowestBy(lines, ({ key }) => Math.abs(key - note.key));
    const takers = silent.length > 0 ? takersOf(note, texture, silent) : [nearest];
    for (const line of takers) line?.notes.push(note);
  }
  return lines;
}

function linesOfChords(notes: readonly VoiceNote[], count: number): Line[] {
  const lines = Array.from({ length: count }, (): Line => ({ voices: [], notes: [] }));
  const texture = textureOf(notes);
  for (const note of notes) {
    for (const line of takersOf(note, texture, lines)) line.notes.push(note);
  }
  return lines;
}

/** A single note belongs to all lines. A chord is shared out from the top down, and none of its notes is lost. */
function takersOf<Taker>(note: VoiceNote, texture: Texture, lines: readonly Taker[]): Taker[] {
  const chord = [...new Set([note, ...(texture.get(stepOf(note.start)) ?? [])])];
  const rank = chord.sort((one, other) => other.key - one.key).indexOf(note);
  if (chord.length <= lines.length) {
    return lines.filter((_, index) => Math.floor((index * chord.length) / lines.length) === rank);
  }
  const index = Math.round((rank * (lines.length - 1)) / (chord.length - 1));
  return lines.slice(index, index + 1);
}
