// Decides which files a PDF's sound gives, and what they are called.
import { basename, dirname, join } from 'node:path';
import { inFileName, type Movement, type Sound } from '../../music/index.js';
import type { Wish } from './feature.js';
import { PRACTICE_FOLDER } from './names.js';

/** One MP3 file. A part's track has a MIDI file too. */
export interface Track {
  /** Without extension. */
  basePath: string;
  /** The index of the part that it brings out, if any. */
  part?: number;
  title: string;
}

export interface Piece {
  movement: Movement;
  /** The title of the whole score. */
  album: string;
  /** That of the PDF. */
  basePath: string;
  tracks: Track[];
}

/** Where there are singers, the accompaniment is only there for them. */
export function leadingParts({ parts }: Movement): number[] {
  const role = parts.some((part) => part.role === 'singer') ? 'singer' : 'player';
  return parts.flatMap((part, index) => (part.role === role ? index : []));
}

/** A piece for each movement that has notes. `basePath` is that of the PDF. */
export function piecesOf({ title, movements }: Sound, basePath: string, wish: Wish): Piece[] {
  const album = title || (movements.length === 1 && movements[0]?.title) || basename(basePath);
  const sounding = movements.filter(({ notes }) => notes.length > 0);
  const isNumbered = sounding.length > 1;
  const digits = Math.max(2, String(sounding.length).length);
  return sounding.map((movement, index) => {
    const number = String(index + 1).padStart(digits, '0');
    const whole = isNumbered
      ? { basePath: `${basePath}-${number}`, title: `${album}: ${movement.title || index + 1}` }
      : { basePath, title: album };
    const hasSeveralParts = movement.parts.filter(({ role }) => role !== 'backing').length > 1;
    const ofParts = wish === 'practice' && hasSeveralParts ? partTracksOf(movement, whole) : [];
    return { movement, album, basePath, tracks: [whole, ...ofParts] };
  });
}

function partTracksOf(movement: Movement, whole: Track): Track[] {
  const taken = new Set<string>();
  return leadingParts(movement).map((part) => {
    const name = movement.parts[part]?.name ?? '';
    // "Horn (1)" and "Horn 1" must not get one file.
    const ending = taken.has(inFileName(name)) ? `${inFileName(name)}-${part + 1}` : inFileName(name);
    taken.add(ending);
    const basePath = join(dirname(whole.basePath), PRACTICE_FOLDER, `${basename(whole.basePath)}-${ending}`);
    return { basePath, part, title: `${whole.title} (${name})` };
  });
}
