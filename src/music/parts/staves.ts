// Puts the contexts of a movement together into staves.
import { groupBy } from '../lists.js';
import type { VoiceNote } from '../midi/tracks.js';
import type { Context } from '../report.js';

export interface Voice extends Context {
  notes: VoiceNote[];
}

export interface Staff extends Context {
  /** The groups around it, from the inside out. */
  groups: Context[];
  voices: Voice[];
  lyrics: Context[];
}

export const isChordNames = ({ voices, number }: Staff): boolean => voices.some((voice) => voice.number === number);
export const notesOf = ({ voices }: Pick<Staff, 'voices'>): VoiceNote[] => voices.flatMap(({ notes }) => notes);

/** `notesByVoice` has an entry for each voice with a note or a rest. The staves are in the order in which they begin. */
export function stavesOf(contexts: readonly Context[], notesByVoice: ReadonlyMap<number, VoiceNote[]>): Staff[] {
  const byNumber = new Map(contexts.map((context) => [context.number, context]));
  const sorted = contexts.toSorted((one, other) => one.number - other.number);

  function contextsAround({ parent }: Context): Context[] {
    const outer = parent === false ? undefined : byNumber.get(parent);
    return outer && outer.type !== 'Score' ? [outer, ...contextsAround(outer)] : [];
  }
  // A NullVoice, which only carries lyrics, calls itself a staff.
  const staffOf = (voice: Context): Context =>
    [voice, ...contextsAround(voice)].find(({ isStaff, type }) => isStaff && type !== 'NullVoice') ?? voice;

  const voices = sorted.filter(({ number }) => notesByVoice.has(number));
  const staves = [...groupBy(voices, staffOf)].map(([staff, own]): Staff => {
    const withNotes = own.map((voice) => ({ ...voice, notes: notesByVoice.get(voice.number) ?? [] }));
    return { ...staff, groups: contextsAround(staff), voices: withNotes, lyrics: [] };
  });
  staves.sort((one, other) => one.number - other.number);

  for (const lyrics of sorted.filter(({ type }) => type.endsWith('Lyrics'))) {
    const voice = lyrics.follows === false ? undefined : byNumber.get(lyrics.follows);
    // Lyrics with durations of their own belong to the staff above them.
    const staff = voice
      ? staves.find(({ number }) => number === staffOf(voice).number)
      : staves.findLast((each) => each.number < lyrics.number && !isChordNames(each));
    staff?.lyrics.push(lyrics);
  }
  return staves;
}
