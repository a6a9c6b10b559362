import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { ID3Writer } from 'browser-id3-writer';
import { createEncoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import lame from 'wasm-media-encoders/wasm/mp3';
import { amplify, BITRATE } from './amplify.js';
import { type Mp3File, SAMPLE_RATE } from './protocol.js';

/** Decoding gives somewhat higher peaks than the samples had. */
const HIGHEST_PEAK = 0.85;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Encodes samples as they come. Only at the end is their peak known, and then the file gets its level and its tags. */
export class Mp3Writer {
  #peak = 0;

  private constructor(
    private readonly file: Mp3File,
    private readonly encoder: WasmMediaEncoder<'audio/mpeg'>,
  ) {}

  static async create(file: Mp3File): Promise<Mp3Writer> {
    compiled ??= WebAssembly.compile(lame);
    const encoder = await createEncoder('audio/mpeg', await compiled);
    // With a variable rate, players show a wrong length.
    encoder.configure({ channels: 1, sampleRate: SAMPLE_RATE, outputSampleRate: SAMPLE_RATE, bitrate: BITRATE });
    return new Mp3Writer(file, encoder);
  }

  write(samples: Float32Array): void {
    let peak = this.#peak;
    for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
    this.#peak = peak;
    appendFileSync(this.file.path, this.encoder.encode([samples]));
  }

  finish(): void {
    const { path, title, album, part, mark } = this.file;
    appendFileSync(path, this.encoder.finalize());
    const frames = readFileSync(path);
    if (this.#peak > 0) amplify(frames, HIGHEST_PEAK / this.#peak);

    const tags = new ID3Writer(new ArrayBuffer(0))
      .setFrame('TSSE', mark)
      .setFrame('TIT2', title)
      .setFrame('TALB', album);
    // Players list files by their artist, so singers find all of their own together.
    if (part) tags.setFrame('TPE1', [part]);
    writeFileSync(path, new Uint8Array(tags.addTag()));
    appendFileSync(path, frames);
  }
}
