// The program of a worker thread. The build packs it with the synthesizer and the encoder.
import { readFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { BasicSoundBank, SoundBankLoader } from 'spessasynth_core';
import { generatedBank } from './generated-bank.js';
import { Mp3Writer } from './mp3-writer.js';
import type { Answer, Calls } from './protocol.js';
import { Renderer } from './renderer.js';

let bank: BasicSoundBank;
let renderer: Renderer;
let writers: Mp3Writer[] = [];

const calls: Calls = {
  async loadBank(file) {
    await BasicSoundBank.isSF3DecoderReady;
    try {
      const { buffer, byteOffset, length } = readFileSync(file);
      // A large file has a buffer of its own, which must not be copied.
      bank = SoundBankLoader.fromArrayBuffer(
        length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length),
      );
      return bank.presets.length > 0 ? undefined : 'it has no instruments';
    } catch (error) {
      return (error as NodeJS.ErrnoException).code ?? 'it is damaged, or of another format';
    }
  },
  generateBank() {
    bank = generatedBank();
  },
  async startRendering(performance) {
    renderer = await Renderer.create(bank, performance);
  },
  render: () => renderer.nextBlocks(),
  async startEncoding(files) {
    writers = await Promise.all(files.map(Mp3Writer.create));
  },
  encode(blocks) {
    for (const [index, block] of blocks.entries()) writers[index]?.write(block);
  },
  finishEncoding() {
    for (const writer of writers.splice(0)) writer.finish();
  },
};

async function answerTo(name: keyof Calls, given: never[]): Promise<Answer> {
  try {
    return { value: await (calls[name] as (...given: never[]) => unknown)(...given) };
  } catch (error) {
    const { message, code, path } = error as NodeJS.ErrnoException;
    return { error: { message, code, path } };
  }
}

let queue = Promise.resolve();
parentPort?.on('message', ([name, given]) => {
  queue = queue.then(async () => parentPort?.postMessage(await answerTo(name, given)));
});
