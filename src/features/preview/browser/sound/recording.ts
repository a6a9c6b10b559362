import type { Sound } from '../../../../music/sound.js';
import { type Performance, readPerformance } from '../../../../music/timeline.js';
import type { Book } from '../../protocol.js';

/** The sound of one book. */
export interface Recording {
  book: Book;
  sound: Sound;
  performance: Performance;
}

let last: { url: string; recording: Promise<Recording | undefined> } | undefined;

/** Fetched only when it is wanted, so that it never delays the pages. There is none if nothing would be heard. */
export function recordingOf(book: Book): Promise<Recording | undefined> {
  if (last?.url !== book.soundUrl) last = { url: book.soundUrl, recording: load(book).catch(() => undefined) };
  return last.recording;
}

async function load(book: Book): Promise<Recording | undefined> {
  const response = await fetch(book.soundUrl);
  if (!response.ok) return undefined;
  const sound: Sound = await response.json();
  const performance = readPerformance(sound);
  return performance.tones.length > 0 ? { book, sound, performance } : undefined;
}
