// Finds the parts of a movement, and names them from what the score says.
import { groupBy, sum } from '../lists.js';
import type { VoiceNote } from '../midi/tracks.js';
import type { Doubt } from '../report.js';
import type { Part } from '../sound.js';
import { labelOf, singerOf, type Unit, unitsOf } from './kinds.js';
import { type Line, linesOf, linesOfVoices } from './lines.js';
import { nameByPosition } from './positions.js';
import { notesOf, type Staff, type Voice } from './staves.js';
import { stepOf, textureOf } from './texture.js';
import { instrumentInName, numberCountIn, singerInName, singersInLabel, writtenOut } from './words.js';

export interface FoundPart extends Part, Line {
  staves: Staff[];
}

/** Every note of the staves is in at least one part. */
export function findParts(staves: readonly Staff[], doubts: Doubt[]): FoundPart[] {
  const isCue = ({ type }: Voice): boolean => type === 'CueVoice';
  const withoutCues = staves.map((staff) => ({ ...staff, voices: staff.voices.filter((voice) => !isCue(voice)) }));
  const parts = unitsOf(withoutCues.filter((staff) => notesOf(staff).length > 0)).flatMap(partsOfUnit);
  nameByPosition(parts, doubts);

  const cues = staves.flatMap(({ voices }) => voices.filter(isCue));
  if (cues.length > 0)
    parts.push({ name: 'Cues', role: 'backing', staves: [], voices: cues, notes: notesOf({ voices: cues }) });
  return withUniqueNames(parts);
}

function partsOfUnit(unit: Unit): FoundPart[] {
  const { kind, staves, group } = unit;
  const voices = staves.flatMap((staff) => staff.voices);
  const whole = { staves, voices, notes: notesOf({ voices }) };
  const keyboardName = (fallback: string): string =>
    writtenOut([group, ...staves].map((each) => each && labelOf(each)).find(Boolean) ?? fallback, false);
  switch (kind) {
    case 'chords':
      return [{ ...whole, name: 'Chords', role: 'backing' }];
    case 'keyboard':
      return [{ ...whole, name: keyboardName('Piano'), role: 'player' }];
    case 'song': {
      const melody = melodyIn(staves);
      const others = whole.notes.filter((note) => !melody.has(note));
      return [
        { staves, voices: [], notes: [...melody], name: 'Melody', role: 'singer' },
        { ...whole, notes: others, name: keyboardName('Accompaniment'), role: 'player' },
      ];
    }
    case 'sung':
      return singersOf(staves[0] as Staff);
    case 'played':
      return playersOf(unit, whole);
  }
}

/** The highest notes of the voice that has the words. */
function melodyIn(staves: readonly Staff[]): Set<VoiceNote> {
  const staff = staves.find(({ lyrics }) => lyrics.length > 0) as Staff;
  const sung = staff.voices.filter(({ number }) => staff.lyrics.some(({ follows }) => follows === number));
  const notes = notesOf(sung.length > 0 ? { voices: sung } : staff);
  const texture = textureOf(notes);
  return new Set(notes.filter((note) => texture.get(stepOf(note.start))?.every(({ key }) => key <= note.key) ?? true));
}

/** A name that the score does not give is left empty. */
function singersOf(staff: Staff): FoundPart[] {
  const label = labelOf(staff);
  const labelled = singersInLabel(label);
  const lines = linesOf(staff.voices, labelled.length);

  function nameOf(line: Line, index: number): string | undefined {
    if (labelled.length === lines.length) return labelled[index];
    if (label && lines.length === 1) return writtenOut(label, true);
    if (labelled.length === 1) return labelled[0];
    const lyrics = staff.lyrics.filter(({ follows }) => line.voices.some(({ number }) => number === follows));
    const [ofLyrics] = lyrics.map((each) => singersInLabel(labelOf(each))).find((names) => names.length === 1) ?? [];
    const ofStaff = lines.length === 1 ? singerInName(staff.id) : undefined;
    return ofLyrics ?? line.voices.map(singerOf).find(Boolean) ?? ofStaff;
  }
  return lines.map((line, index) => ({ ...line, staves: [staff], name: nameOf(line, index) ?? '', role: 'singer' }));
}

/** The voices of a guitar are one part. Those of "Flute 1, 2" or of \partCombine are two. */
function playersOf({ staves, group }: Unit, whole: Line): FoundPart[] {
  const staff = staves[0] as Staff;
  // Beside a brace that says "Violino", a staff may say only "II".
  const isNamedByGroup = /^([IV]*|\d)\.?$/.test(labelOf(staff));
  const label = isNamedByGroup && group ? `${labelOf(group)} ${labelOf(staff)}`.trim() : labelOf(staff);
  const isShared = staves.length === 1 && (numberCountIn(label) > 1 || staff.voices.some(({ id }) => id === 'two'));
  const lines = isShared ? linesOfVoices(staff.voices) : [whole];
  const printed = writtenOut(lines.length > 1 ? label.replace(/([\s,.&/+-]+([IV]+|\d))+\.?\s*$/, '') : label, false);

  function nameOf({ voices: [voice] }: Line): string {
    const names = [...(lines.length === 1 ? [staff.id] : []), voice?.id ?? '', ...(voice?.variables ?? [])];
    return printed || (names.map(instrumentInName).find(Boolean) ?? (staff.type === 'DrumStaff' ? 'Drums' : ''));
  }
  return lines.map((line) => ({ ...line, staves, name: nameOf(line), role: 'player' }));
}

/** Parts of one name that take turns are one part, as in an antiphon and its verse. Others are numbered. */
function withUniqueNames(parts: readonly FoundPart[]): FoundPart[] {
  const unique = new Map<FoundPart, FoundPart>();
  const taken = new Set(parts.map(({ name }) => name.toLowerCase()));
  for (const same of groupBy(parts, ({ name }) => name.toLowerCase()).values()) {
    const [first] = same as [FoundPart];
    const notes = same.flatMap((part) => part.notes);
    const takeTurns = (): boolean => textureOf(notes).size > 0.95 * sum(same.map((part) => textureOf(part.notes).size));
    if (same.length === 1 || first.role === 'backing' || takeTurns()) {
      const [staves, voices] = [same.flatMap((part) => part.staves), same.flatMap((part) => part.voices)];
      unique.set(first, { ...first, staves, voices, notes });
      continue;
    }
    let number = 0;
    for (const part of same) {
      do number++;
      while (taken.has(`${part.name} ${number}`.toLowerCase()));
      unique.set(part, { ...part, name: `${part.name} ${number}` });
    }
  }
  return parts.flatMap((part) => unique.get(part) ?? []);
}
