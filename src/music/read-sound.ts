// Reads the files that scheme/write-sound.scm writes.
import { type HeadRow, Heads } from './heads.js';
import { readMovement } from './read-movement.js';
import type { Report } from './report.js';
import type { Movement, Sound } from './sound.js';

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

/** Whether the hooks came to their end. If not, they were stopped, or this LilyPond cannot run them. */
export const isFinished = (files: Files): boolean => files.has('done');

/** The sound of one \book. A movement may have no notes. An excerpt's movement gets the number `firstMovement`. */
export function readSound(
  files: Files,
  lyBookNumber: number,
  firstMovement = 1,
): { sound: Sound; failures: SoundFailure[] } {
  const pages = parsed<{ title: string; heads: HeadRow[] }>(files.get(`${lyBookNumber}.heads`));
  const heads = new Heads(pages?.heads ?? []);
  const numbers = [...files.keys()]
    .flatMap((name) => new RegExp(`^${lyBookNumber}-(\\d+)\\.json$`).exec(name)?.slice(1) ?? [])
    .map(Number)
    .sort((one, other) => one - other);

  const movements: Movement[] = [];
  for (const number of numbers) {
    const report = parsed<Report>(files.get(`${lyBookNumber}-${number}.json`));
    const midi = files.get(`${lyBookNumber}-${number}.midi`);
    if (report && midi) movements.push(readMovement(firstMovement - 1 + number, midi, report, heads));
  }
  return { sound: { title: pages?.title ?? '', movements }, failures: failuresIn(files, lyBookNumber) };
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
function parsed<Content>(file: Uint8Array | undefined): Content | undefined {
  try {
    return file && JSON.parse(textOf(file));
  } catch {
    return undefined;
  }
}
