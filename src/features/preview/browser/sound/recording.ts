import type { Sound } from '../../../../music/index.js';
import { type Timeline, timelineOf } from '../../../../music/index.js';
import type { Book, SoundJson } from '../../protocol.js';

/** The sound of one book. */
export interface Recording {
  book: Book;
  sound: Sound;
  timeline: Timeline;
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
  const sound = soundFromJson(await response.json());
  const timeline = timelineOf(sound);
  return timeline.tones.length > 0 ? { book, sound, timeline } : undefined;
}

export function soundFromJson({ movements }: SoundJson): Sound {
  return { movements: movements.map((movement) => ({ ...movement, midi: fromBase64(movement.midi) })) };
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
