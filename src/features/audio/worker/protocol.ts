// What mkly asks of a worker thread.
import type { MidiEvent } from 'midi-file';

/** It keeps all that a voice or a piano needs, and is a quarter less work than 44,100. */
export const SAMPLE_RATE = 32_000;

export interface Performance {
  seconds: number;
  /** For each track, the part that it brings out, if any. */
  featuredParts: (number | undefined)[];
  lanes: { part: number; program: number; isDrum: boolean; events: { time: number; event: MidiEvent }[] }[];
}

export interface Mp3File {
  path: string;
  title: string;
  album: string;
  part?: string;
  /** By this, mkly knows its own files. */
  mark: string;
}

export interface Calls {
  /** Returns why the file cannot be used, if it cannot. */
  loadBank(file: string): Promise<string | undefined>;
  generateBank(): void;
  startRendering(performance: Performance): Promise<void>;
  /** The next samples of each track, until the end. */
  render(): Float32Array[] | undefined;
  startEncoding(files: Mp3File[]): Promise<void>;
  encode(blocks: Float32Array[]): void;
  finishEncoding(): void;
}

export type Answer = { value: unknown } | { error: { message: string; code?: string; path?: string } };
