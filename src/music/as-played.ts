// Corrects LilyPond's performance where a player would not do what it does.
import { groupBy, lowestBy } from './lists.js';
import type { VoiceNote } from './midi/tracks.js';
import { labelOf } from './parts/kinds.js';
import { isChordNames, notesOf, type Staff } from './parts/staves.js';
import { overlap, stepOf, textureOf } from './parts/texture.js';
import type { Doubt, NoteRow } from './report.js';

/** General MIDI's high wood block. */
const TICK: Partial<VoiceNote> = { key: 76, isDrum: true, program: 0, bend: undefined };

/** Changes the notes that have only a rhythm into a tick. `slashes` are the notes that are printed as slashes. */
export function playRhythmsAsTicks(staves: readonly Staff[], slashes: readonly NoteRow[]): void {
  const slashed = new Set(slashes.map(([, , voice, start]) => `${voice} ${start}`));
  for (const staff of staves) {
    for (const voice of staff.voices) {
      const isRhythm = ({ start, isDrum }: VoiceNote): boolean =>
        !isDrum && (staff.type === 'RhythmicStaff' || slashed.has(`${voice.number} ${start}`));
      for (const note of voice.notes.filter(isRhythm)) Object.assign(note, TICK);
    }
  }
}

/**
 * Chord names above a transposing staff may be written in its key or at sounding pitch. This moves them to whichever
 * fits the notes better.
 */
export function moveChordsToSoundingPitch(staves: readonly Staff[], rows: readonly NoteRow[]): void {
  const rowsByVoice = groupBy(rows, ([, , voice]) => voice);
  const transpositionsOf = ({ voices }: Staff): number[] => {
    const own = voices.flatMap(({ number }) => rowsByVoice.get(number) ?? []);
    return [...new Set(own.map((row) => withinTritone(row[7])))];
  };
  const others = staves.filter((staff) => !isChordNames(staff));
  for (const chords of staves.filter(isChordNames)) {
    const shifts = [...new Set([...others.flatMap(transpositionsOf), 0])];
    if (shifts.length === 1 || transpositionsOf(chords).some((own) => own !== 0)) continue;
    const texture = textureOf(notesOf(chords));
    const melody = others.flatMap(notesOf).filter(({ isDrum }) => !isDrum);
    const fits = (note: VoiceNote, shift: number): boolean =>
      texture.get(stepOf(note.start))?.some(({ key }) => (key + shift - note.key) % 12 === 0) ?? false;
    const misfit = (shift: number): number =>
      melody.reduce((ticks, note) => (fits(note, shift) ? ticks : ticks + note.end - note.start), 0);
    const best = lowestBy(shifts, misfit) ?? 0;
    for (const note of notesOf(chords)) note.key += best;
  }
}

const withinTritone = (semitones: number): number => semitones - 12 * Math.round(semitones / 12);

/** An ossia is a short staff with no name or words of its own, which offers other notes for those of a main staff. */
export function withoutOssias(staves: readonly Staff[], doubts: Doubt[]): Staff[] {
  const pitched = staves.filter((staff) => !isChordNames(staff));
  const isNamedOssia = (staff: Staff): boolean =>
    [
      staff.id,
      labelOf(staff),
      ...staff.voices.flatMap(({ id, variables = [] }) => [id, ...variables.slice(0, 1)]),
    ].some((name) => /^ossia|ossia$/i.test(name));

  function isOssia(staff: Staff): boolean {
    const isAnonymous = !labelOf(staff) && staff.lyrics.length === 0;
    // A keyboard may have a third staff for a while.
    const isAdded = staff.begins > 0 && !staff.groups.some(({ type }) => type === 'PianoStaff');
    if (!isNamedOssia(staff) && !(isAnonymous && (staff.isSmall || isAdded))) return false;
    const texture = textureOf(notesOf(staff));
    const main = textureOf(pitched.filter((other) => other !== staff).flatMap(notesOf));
    return overlap(texture, main) > 0.5 && texture.size < main.size / (isNamedOssia(staff) ? 1 : 2);
  }

  const ossias = pitched.filter(isOssia);
  for (const { voices } of ossias.filter((staff) => !staff.isSmall && !isNamedOssia(staff))) {
    doubts.push({
      about: 'sound',
      message: 'this staff seems to be an ossia, so it is not played',
      hint: 'To hear it, give it an instrumentName. If it is an ossia, write \\new Staff = "ossia".',
      place: voices[0]?.place ?? false,
    });
  }
  return staves.filter((staff) => !ossias.includes(staff));
}
