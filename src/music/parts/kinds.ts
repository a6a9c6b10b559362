// Decides which staves are sung, and which belong together as a keyboard.
import { groupBy } from '../lists.js';
import type { Context } from '../report.js';
import { isChordNames, notesOf, type Staff, type Voice } from './staves.js';
import { shareWith, textureOf } from './texture.js';
import { isLabelOfSingers, singerInName, singersInLabel } from './words.js';

/** Staves that are divided into parts together. */
export interface Unit {
  /** In a `song`, the melody is printed in its keyboard accompaniment. */
  kind: 'chords' | 'sung' | 'played' | 'keyboard' | 'song';
  staves: Staff[];
  group?: Context;
}

export const labelOf = ({ name, shortName }: Context): string => name.trim() || shortName.trim();

export const singerOf = (voice: Voice): string | undefined =>
  [voice.id, ...(voice.variables ?? [])].map(singerInName).find(Boolean);

export function unitsOf(staves: readonly Staff[]): Unit[] {
  const pitched = staves.filter((staff) => !isChordNames(staff));
  const hasLyrics = pitched.some(({ lyrics }) => lyrics.length > 0);
  const units = staves.filter(isChordNames).map((staff): Unit => ({ kind: 'chords', staves: [staff] }));
  for (const [group, members] of groupBy(pitched, ({ groups }) => groups[0])) {
    const kind = group && kindOfGroup(group, members, hasLyrics);
    if (kind) units.push({ kind, staves: members, group });
    else units.push(...withTablature(members).map((own) => unitOf(own, members, group)));
  }
  return units.sort((one, other) => (one.staves[0]?.number ?? 0) - (other.staves[0]?.number ?? 0));
}

const singersOn = (staves: readonly Staff[]): Set<string | undefined> =>
  new Set(staves.flatMap((staff) => [...staff.voices.map(singerOf), ...singersInLabel(labelOf(staff))]));

function namesChoir(staves: readonly Staff[]): boolean {
  const singers = singersOn(staves);
  return ['Soprano', 'Alto', 'Tenor'].filter((singer) => singers.has(singer)).length >= 2;
}

/** Four singers seldom have three notes on one staff. */
const hasChords = (staff: Staff): boolean => shareWith(textureOf(notesOf(staff)), 3) > 0.2;

/** Two violins may share a brace, and so may a choir. */
function kindOfGroup(group: Context, members: readonly Staff[], scoreHasLyrics: boolean): Unit['kind'] | undefined {
  if (!/^(Piano|Grand)Staff$/.test(group.type)) return undefined;
  if (members.some(({ lyrics }) => lyrics.length > 0)) {
    const isChoir = members.some((staff) => isLabelOfSingers(labelOf(staff))) || !members.some(hasChords);
    return isChoir ? undefined : 'song';
  }
  if (!scoreHasLyrics && !labelOf(group) && namesChoir(members)) return undefined;
  if (group.type === 'PianoStaff') return 'keyboard';
  const hasOwnLabels = members.every(labelOf);
  const hasOneClef = members.length > 1 && new Set(members.map(({ clef }) => clef)).size === 1;
  return hasOwnLabels || hasOneClef ? undefined : 'keyboard';
}

/** A tablature joins the staff above it, if that has the same notes. */
function withTablature(staves: readonly Staff[]): Staff[][] {
  const joined: Staff[][] = [];
  for (const staff of staves) {
    const above = joined.at(-1);
    const isCopy = staff.type === 'TabStaff' && above?.[0] && notesOf(above[0]).length === notesOf(staff).length;
    if (isCopy) above.push(staff);
    else joined.push([staff]);
  }
  return joined;
}

function unitOf(staves: Staff[], neighbours: readonly Staff[], group?: Context): Unit {
  return { kind: isSung(staves[0] as Staff, neighbours, group) ? 'sung' : 'played', staves, group };
}

/** In a hymn, only one staff has the words. */
function isSung(staff: Staff, neighbours: readonly Staff[], group?: Context): boolean {
  if (staff.lyrics.length > 0) return true;
  const label = labelOf(staff);
  if (/Drum|Tab|Rhythmic/.test(staff.type) || (label && !isLabelOfSingers(label))) return false;
  const isBesideWords = neighbours.some(({ lyrics }) => lyrics.length > 0);
  const singers = singersOn([staff]);
  // "Bass" may be an instrument, and "melody" any tune.
  const namesSinger = [...singers].some((singer) => singer && singer !== 'Melody');
  if (namesChoir(neighbours)) return namesSinger || group?.type === 'ChoirStaff';
  if (!isBesideWords) return false;
  if (group?.type === 'ChoirStaff' || singers.has('Tenor') || singers.has('Alto')) return true;
  return neighbours.length === 2 && !hasChords(staff) && shareWith(textureOf(notesOf(staff)), 2) > 0.6;
}
