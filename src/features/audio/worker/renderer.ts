import type { MidiEvent } from 'midi-file';
import { type BasicSoundBank, type MIDIController, SpessaSynthProcessor } from 'spessasynth_core';
import { type Performance, SAMPLE_RATE } from './protocol.js';

/** The synthesizer renders at most so many samples at once. */
const STEP = 128;
/** About a second. */
const BLOCK = 256 * STEP;
/** For the last notes to die away. */
const SECONDS_AFTER_END = 1.5;
const LEVEL_OF_OTHERS = 10 ** (-14 / 20);
/** Banks are quiet. The encoder would drop more of a faint sound, so this brings it near its final level. */
const GAIN = 4;
const BEND_AT_REST = 8192;

/** Left and right. */
type Stem = [Float32Array, Float32Array];

const newStem = (): Stem => [new Float32Array(BLOCK), new Float32Array(BLOCK)];
const newSharedBlock = (): Float32Array =>
  new Float32Array(new SharedArrayBuffer(BLOCK * Float32Array.BYTES_PER_ELEMENT));

/** Renders each part once, and mixes every track from that. */
export class Renderer {
  readonly #synthesizer = new SpessaSynthProcessor(SAMPLE_RATE, { eventsEnabled: false, effectsEnabled: false });
  /** The parts that no track brings out share the stem of `undefined`. */
  readonly #stems: Map<number | undefined, Stem>;
  readonly #stemsOfChannels: Stem[];
  readonly #unusedEffects = newStem();
  readonly #all = new Float32Array(BLOCK);
  /** Two sets of blocks take turns, since other threads encode one while the other is filled. */
  readonly #mixes: Float32Array[][];
  /** The next one is last. Each lane is the channel of its index. */
  readonly #waiting: { time: number; event: MidiEvent; channel: number }[];
  #samplesDone = 0;

  private constructor(private readonly performance: Performance) {
    const { featuredParts, lanes } = performance;
    this.#stems = new Map([undefined, ...featuredParts].map((part) => [part, newStem()]));
    this.#mixes = [0, 1].map(() => featuredParts.map(newSharedBlock));
    this.#stemsOfChannels = lanes.map(({ part }) => (this.#stems.get(part) ?? this.#stems.get(undefined)) as Stem);
    this.#waiting = lanes.flatMap(({ events }, channel) => events.map((timed) => ({ ...timed, channel })));
    this.#waiting.sort((one, other) => one.time - other.time).reverse();
  }

  static async create(bank: BasicSoundBank, performance: Performance): Promise<Renderer> {
    const renderer = new Renderer(performance);
    const synthesizer = renderer.#synthesizer;
    synthesizer.setSystemParameter('effectsEnabled', false);
    synthesizer.setSystemParameter('autoAllocateVoices', true);
    synthesizer.soundBankManager.addSoundBank(bank, 'main');
    await synthesizer.processorInitialized;
    while (synthesizer.midiChannels.length < performance.lanes.length) synthesizer.createMIDIChannel();
    // An added channel is silent until this.
    synthesizer.reset();
    for (const [channel, { isDrum, program }] of performance.lanes.entries()) {
      synthesizer.midiChannels[channel]?.setDrums(isDrum);
      synthesizer.programChange(channel, program);
    }
    return renderer;
  }

  /** The next samples of each track, in mono. There are none after the end. */
  nextBlocks(): Float32Array[] | undefined {
    const { seconds, featuredParts } = this.performance;
    if (this.#samplesDone >= (seconds + SECONDS_AFTER_END) * SAMPLE_RATE) return undefined;
    const stems = [...this.#stems.values()];
    for (const side of stems.flat()) side.fill(0);
    for (let at = 0; at < BLOCK; at += STEP) {
      this.#playEventsUpTo((this.#samplesDone + at) / SAMPLE_RATE);
      this.#synthesizer.processSplit(this.#stemsOfChannels, ...this.#unusedEffects, at, STEP);
    }
    this.#samplesDone += BLOCK;

    const all = this.#all.fill(0);
    for (const side of stems.flat()) add(all, side, GAIN / 2);
    const [mixes] = this.#mixes.reverse();
    return featuredParts.map((part, track) => {
      const mix = mixes?.[track]?.fill(0) as Float32Array;
      add(mix, all, part === undefined ? 1 : LEVEL_OF_OTHERS);
      const sides = part === undefined ? [] : (this.#stems.get(part) ?? []);
      for (const side of sides) add(mix, side, ((1 - LEVEL_OF_OTHERS) * GAIN) / 2);
      return mix;
    });
  }

  #playEventsUpTo(time: number): void {
    const synthesizer = this.#synthesizer;
    for (let next = this.#waiting.at(-1); next && next.time <= time; next = this.#waiting.at(-1)) {
      this.#waiting.pop();
      const { event, channel } = next;
      if (event.type === 'noteOn') synthesizer.noteOn(channel, event.noteNumber, event.velocity);
      else if (event.type === 'noteOff') synthesizer.noteOff(channel, event.noteNumber);
      else if (event.type === 'pitchBend') synthesizer.pitchWheel(channel, BEND_AT_REST + event.value);
      else if (event.type === 'controller')
        synthesizer.controllerChange(channel, event.controllerType as MIDIController, event.value);
    }
  }
}

function add(sum: Float32Array, samples: Float32Array, gain: number): void {
  for (let index = 0; index < BLOCK; index++) sum[index] = (sum[index] as number) + gain * (samples[index] as number);
}
