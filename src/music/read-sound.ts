// Joins what scheme/write-sound.scm writes: when each note sounds, and where each note head is.
import { type StretchRow, splice } from './midi/splice.js';
import type { Movement, PagePoint, PlayedNote, Sound } from './sound.js';

// Node and browsers both have this, but the language's own types lack it.
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string };

/** What the hooks wrote, by file name. */
type Files = ReadonlyMap<string, Uint8Array>;

/** An error in the hooks. It costs one movement its sound or, if it names none, all notes their points on the pages. */
export interface SoundFailure {
  /** From 1, through all the movements that were engraved. */
  movement?: number;
  reason: string;
}

type HeadRow = [note: number, moment: number, page: number, x: number, y: number];
type NoteRow = [note: number, moment: number, staff: number, start: number, end: number, barStart: number];

/** The heads of one note at one moment. There are several if staves share the very same music. */
interface Column {
  /** From the top staff down. */
  points: PagePoint[];
  /** The staves that play it, in the same order. */
  players: string[];
}

/** By a note's number, and then by moment. `\repeat unfold` prints one note at many moments. */
type Heads = Map<number, Map<number, Column>>;

const TICKS_PER_WHOLE = 4 * 384;

/** The sound of one \book, if it has any. An excerpt's movement gets the number `firstMovement`. */
export function readSound(
  files: Files,
  lyBookNumber: number,
  firstMovement = 1,
): { sound?: Sound; failures: SoundFailure[] } {
  const heads = indexHeads(rowsOf<HeadRow>(files.get(`${lyBookNumber}.heads`)));
  const numbers = [...files.keys()]
    .flatMap((name) => new RegExp(`^${lyBookNumber}-(\\d+)\\.midi$`).exec(name)?.slice(1) ?? [])
    .map(Number)
    .sort((one, other) => one - other);

  const movements: Movement[] = [];
  for (const number of numbers) {
    const rows = rowsOf<NoteRow>(files.get(`${lyBookNumber}-${number}.notes`));
    const midi = files.get(`${lyBookNumber}-${number}.midi`);
    if (!midi || rows.length === 0) continue;
    const notes = rows.flatMap((row) => playedNotesOf(row, number, heads));
    const order = rowsOf<StretchRow>(files.get(`${lyBookNumber}-${number}.order`));
    const played = order.length > 0 ? splice(midi, notes, order) : { midi, notes };
    movements.push({ number: firstMovement - 1 + number, midi: played.midi, notes: played.notes });
  }
  return { sound: movements.length > 0 ? { movements } : undefined, failures: failuresIn(files, lyBookNumber) };
}

function failuresIn(files: Files, lyBookNumber: number): SoundFailure[] {
  const failures: SoundFailure[] = [];
  for (const [name, reason] of files) {
    const match = new RegExp(`^${lyBookNumber}(?:-(\\d+))?\\.error$`).exec(name);
    if (match) failures.push({ movement: match[1] ? Number(match[1]) : undefined, reason: textOf(reason) });
  }
  return failures;
}

const textOf = (file: Uint8Array): string => new TextDecoder().decode(file);

/** A file is missing or cut short if LilyPond failed meanwhile. */
function rowsOf<Row>(file: Uint8Array | undefined): Row[] {
  try {
    return file ? JSON.parse(textOf(file)) : [];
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
    const column = columns.get(moment) ?? { points: [], players: [] };
    column.points.push({ page, x: rounded(x), y: rounded(y) });
    column.points.sort((one, other) => one.page - other.page || distanceFromCorner(one) - distanceFromCorner(other));
    heads.set(note, columns.set(moment, column));
  }
  return heads;
}

/** A lower staff is further down or, on a page that lies on its side, further right. */
const distanceFromCorner = ({ x, y }: PagePoint): number => x + y;

/** A note has one head, unless Completion_heads_engraver prints it as several tied ones. */
function playedNotesOf(
  [note, moment, staff, start, end, barStart]: NoteRow,
  movement: number,
  heads: Heads,
): PlayedNote[] {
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
      point: pointFor(columns.get(each), `${movement} ${staff}`),
    };
  });
}

function pointFor(column: Column | undefined, player: string): PagePoint | undefined {
  if (!column) return undefined;
  if (!column.players.includes(player)) column.players.push(player);
  return column.points[column.players.indexOf(player)];
}
