import { type Sound, type Timeline, timelineOf } from '../../../../music/index.js';
import type { Pdf } from '../../protocol.js';

/** The sound of one PDF. */
export interface Recording {
  pdf: Pdf;
  sound: Sound;
  timeline: Timeline;
}

let last: { url: string; recording: Promise<Recording | undefined> } | undefined;

/** Fetched only when it is wanted, so that it never delays the pages. There is none if mkly has newer pages. */
export function recordingOf(pdf: Pdf): Promise<Recording | undefined> {
  if (last?.url !== pdf.soundUrl) last = { url: pdf.soundUrl, recording: load(pdf).catch(() => undefined) };
  return last.recording;
}

async function load(pdf: Pdf): Promise<Recording | undefined> {
  const response = await fetch(pdf.soundUrl);
  if (!response.ok) return undefined;
  const sound: Sound = await response.json();
  return { pdf, sound, timeline: timelineOf(sound) };
}

/** The parts of all its movements, without the chord names and the cues. */
export function partNamesOf({ sound }: Recording): string[] {
  const parts = sound.movements.flatMap((movement) => movement.parts);
  return [...new Set(parts.filter(({ role }) => role !== 'backing').map(({ name }) => name))];
}
