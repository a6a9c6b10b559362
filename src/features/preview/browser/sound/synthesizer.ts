import type { Timbre } from '../../../../music/index.js';
import type { MixedTone } from './mix.js';

interface Envelope {
  /** The seconds to reach the full level. */
  attack: number;
  /** The level then falls towards this part of itself. */
  sustain: number;
  /** The seconds in which it falls two thirds of the way. */
  decay: number;
}

const ENVELOPES: Record<Timbre, Envelope> = {
  struck: { attack: 0.004, sustain: 0.1, decay: 0.6 },
  held: { attack: 0.025, sustain: 0.7, decay: 0.2 },
  drum: { attack: 0.002, sustain: 0, decay: 0.08 },
  snare: { attack: 0.002, sustain: 0, decay: 0.04 },
  cymbal: { attack: 0.002, sustain: 0, decay: 0.2 },
};
/** Every tone fades out within its length, so that repeated notes can be told apart. */
const RELEASE_SECONDS = 0.04;

/** The first is the strongest, so the pitch is clear. The others let small speakers play low notes. */
const HARMONICS = {
  struck: [1, 0.55, 0.3, 0.2, 0.1, 0.06, 0.03],
  held: [1, 0.2, 0.45, 0.1, 0.2, 0.04, 0.08],
};
/** Filtering can raise the peaks of noise, so it starts well below full level. */
const NOISE_LEVEL = 0.5;

const hertzOf = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);

/** Plays tones with oscillators and noise. */
export class Synthesizer {
  readonly #waves: Record<keyof typeof HARMONICS, PeriodicWave>;
  readonly #noise: AudioBuffer;

  constructor(private readonly context: BaseAudioContext) {
    const waveOf = (harmonics: number[]): PeriodicWave => new PeriodicWave(context, { imag: [0, ...harmonics] });
    this.#waves = { struck: waveOf(HARMONICS.struck), held: waveOf(HARMONICS.held) };
    const { sampleRate } = context;
    const samples = Float32Array.from({ length: sampleRate }, () => NOISE_LEVEL * (2 * Math.random() - 1));
    this.#noise = new AudioBuffer({ length: samples.length, sampleRate });
    this.#noise.copyToChannel(samples, 0);
  }

  /** `start` is a time of the audio context. */
  play(tone: MixedTone, output: AudioNode): void {
    const volume = this.#envelopeOf(tone);
    volume.connect(output);
    const source = this.#sourceOf(tone, volume);
    source.onended = () => volume.disconnect();
    source.start(tone.start);
    source.stop(tone.start + tone.length);
  }

  #envelopeOf({ start, length, level, timbre }: MixedTone): GainNode {
    const { attack, sustain, decay } = ENVELOPES[timbre];
    const release = Math.min(RELEASE_SECONDS, length / 3);
    const peakTime = start + Math.min(attack, length / 3);
    const node = new GainNode(this.context, { gain: 0 });
    node.gain.setValueAtTime(0, start);
    node.gain.linearRampToValueAtTime(level, peakTime);
    node.gain.setTargetAtTime(level * sustain, peakTime, decay);
    // After five time constants, less than a hundredth is left.
    node.gain.setTargetAtTime(0, start + length - release, release / 5);
    return node;
  }

  #sourceOf({ start, pitch, timbre }: MixedTone, output: AudioNode): AudioScheduledSourceNode {
    const { context } = this;
    if (timbre === 'snare' || timbre === 'cymbal') {
      // The key colours the noise, so that two instruments of one kind differ.
      const frequency = timbre === 'cymbal' ? 4000 + 40 * pitch : 40 * pitch;
      const noise = new AudioBufferSourceNode(context, { buffer: this.#noise });
      noise.connect(new BiquadFilterNode(context, { type: 'highpass', frequency })).connect(output);
      return noise;
    }
    const periodicWave = this.#waves[timbre === 'held' ? 'held' : 'struck'];
    const oscillator = new OscillatorNode(context, { periodicWave, frequency: hertzOf(pitch) });
    if (timbre === 'drum') {
      // A drum's pitch drops just after the stroke.
      oscillator.frequency.setValueAtTime(hertzOf(pitch + 12), start);
      oscillator.frequency.setTargetAtTime(hertzOf(pitch), start, 0.02);
    }
    oscillator.connect(output);
    return oscillator;
  }
}
