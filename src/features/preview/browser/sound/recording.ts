import { type Sound, type Timeline, timelineOf } from '../../../../music/index.js';
import type { Pdf, SoundJson } from '../../protocol.js';

/** The sound of one PDF. */
export interface Recording {
  pdf: Pdf;
  sound: Sound;
  timeline: Timeline;
}

let last: { url: string; recording: Promise<Recording | undefined> } | undefined;

/** Fetched only when it is wanted, so that it never delays the pages. There is none if nothing would be heard. */
export function recordingOf(pdf: Pdf): Promise<Recording | undefined> {
  if (last?.url !== pdf.soundUrl) last = { url: pdf.soundUrl, recording: load(pdf).catch(() => undefined) };
  return last.recording;
}

async function load(pdf: Pdf): Promise<Recording | undefined> {
  const response = await fetch(pdf.soundUrl);
  if (!response.ok) return undefined;
  const sound = soundFromJson(await response.json());
  const timeline = timelineOf(sound);
  return timeline.tones.length > 0 ? { pdf, sound, timeline } : undefined;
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
