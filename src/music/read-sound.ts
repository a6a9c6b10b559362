// Joins what the Scheme files here write: when each note sounds, and where each note head is.
import { debug } from '../system/wording/notices.js';
import { type StretchRow, splice } from './midi/splice.js';
import findHeads from './scheme/find-heads.scm';
import midiSettings from './scheme/midi-settings.scm';
import orderOfPlay from './scheme/order-of-play.scm';
import perform from './scheme/perform.scm';
import playedMusic from './scheme/played-music.scm';
import rememberBooks from './scheme/remember-books.scm';
import writeSound from './scheme/write-sound.scm';
import type { Movement, Place, PlayedNote, Sound } from './sound.js';

export const SOUND_HOOKS: string[] = [
  rememberBooks,
  findHeads,
  orderOfPlay,
  playedMusic,
  midiSettings,
  perform,
  writeSound,
];

type HeadRow = [note: number, moment: number, page: number, x: number, y: number];
type NoteRow = [note: number, moment: number, staff: number, start: number, end: number, barStart: number];

/** The heads of one note at one moment. There are several if staves share the very same music. */
interface Column {
  /** From the top staff down. */
  places: Place[];
  /** The staves that play it, in the same order. */
  players: string[];
}

/** By a note's number, and then by moment. `\repeat unfold` prints one note at many moments. */
type Heads = Map<number, Map<number, Column>>;

const TICKS_PER_WHOLE = 4 * 384;

/** The sound of a book, if it has any. An excerpt's movement gets the number `firstMovement`. */
export function soundOfBook(files: Map<string, Buffer>, bookNumber: number, firstMovement = 1): Sound | undefined {
  reportErrors(files, bookNumber);
  const heads = indexHeads(rowsOf<HeadRow>(files.get(`${bookNumber}.heads`)));
  const numbers = [...files.keys()]
    .flatMap((name) => new RegExp(`^${bookNumber}-(\\d+)\\.midi$`).exec(name)?.slice(1) ?? [])
    .map(Number)
    .sort((one, other) => one - other);

  const movements: Movement[] = [];
  for (const number of numbers) {
    const rows = rowsOf<NoteRow>(files.get(`${bookNumber}-${number}.notes`));
    const midi = files.get(`${bookNumber}-${number}.midi`);
    if (!midi || rows.length === 0) continue;
    const notes = rows.flatMap((row) => placeNote(row, number, heads));
    const order = rowsOf<StretchRow>(files.get(`${bookNumber}-${number}.order`));
    const played = order.length > 0 ? splice(midi, notes, order) : { midi, notes };
    movements.push({ number: firstMovement - 1 + number, midi: played.midi.toString('base64'), notes: played.notes });
  }
  return movements.length > 0 ? { movements } : undefined;
}

function reportErrors(files: Map<string, Buffer>, bookNumber: number): void {
  for (const [name, reason] of files) {
    const match = new RegExp(`^${bookNumber}(?:-(\\d+))?\\.error$`).exec(name);
    if (!match) continue;
    const loss = match[1] ? `movement ${match[1]} has no sound` : `book ${bookNumber} has no highlights`;
    debug(`${loss}: ${reason.toString()}`);
  }
}

/** A file is missing or cut short if LilyPond failed meanwhile. */
function rowsOf<Row>(file: Buffer | undefined): Row[] {
  try {
    return JSON.parse(file?.toString() ?? '[]');
  } catch {
    return [];
  }
}

function indexHeads(rows: HeadRow[]): Heads {
  const heads: Heads = new Map();
  // Five decimals are far less than a pixel, and halve the size of the JSON.
  const rounded = (fraction: number): number => Math.round(fraction * 1e5) / 1e5;
  for (const [note, moment, page, x, y] of rows) {
    const columns = heads.get(note) ?? new Map<number, Column>();
    const column = columns.get(moment) ?? { places: [], players: [] };
    column.places.push({ page, x: rounded(x), y: rounded(y) });
    column.places.sort((one, other) => one.page - other.page || distanceFromCorner(one) - distanceFromCorner(other));
    heads.set(note, columns.set(moment, column));
  }
  return heads;
}

/** A lower staff is further down or, on a page that lies on its side, further right. */
const distanceFromCorner = ({ x, y }: Place): number => x + y;

/** A note has one head, unless Completion_heads_engraver prints it as several tied ones. */
function placeNote([note, moment, staff, start, end, barStart]: NoteRow, movement: number, heads: Heads): PlayedNote[] {
  const columns = heads.get(note) ?? new Map<number, Column>();
  const tickAt = (later: number): number => start + Math.round((later - moment) * TICKS_PER_WHOLE);
  const laterMoments = [...columns.keys()].filter((other) => other > moment && tickAt(other) < end);
  const moments = [moment, ...laterMoments.sort((one, other) => one - other)];
  return moments.map((each, index) => {
    const next = moments[index + 1];
    return {
      start: tickAt(each),
      end: next === undefined ? end : tickAt(next),
      // Notes are split at bar lines.
      barStart: index === 0 ? barStart : tickAt(each),
      staff,
      moment: each,
      place: placeFor(columns.get(each), `${movement} ${staff}`),
    };
  });
}

function placeFor(column: Column | undefined, player: string): Place | undefined {
  if (!column) return undefined;
  if (!column.players.includes(player)) column.players.push(player);
  return column.places[column.players.indexOf(player)];
}
