// A sound bank that needs no file. It has a struck and a held tone, and three kinds of drum.
import {
  BasicInstrument,
  BasicPreset,
  BasicSoundBank,
  EmptySample,
  type GeneratorType,
  GeneratorTypes,
} from 'spessasynth_core';
import { timbreOfDrum, timbreOfProgram } from '../../../music/index.js';
import { SAMPLE_RATE } from './protocol.js';

const KEY_COUNT = 128;
const PROGRAM_COUNT = 128;
const HIGHEST_HERTZ = 9000;

/** The first harmonic is the strongest, so the pitch is clear. The others let small speakers play low notes. */
const TONES = {
  struck: { harmonics: [1, 0.55, 0.3, 0.2, 0.1, 0.06, 0.03], attack: 0.004, decay: 20, sustainDecibels: 24 },
  held: { harmonics: [1, 0.2, 0.45, 0.1, 0.2, 0.04, 0.08], attack: 0.025, decay: 4, sustainDecibels: 3 },
};
const RELEASE_SECONDS = 0.2;
/** How long each rings, and how much of it is noise. */
const DRUMS = {
  drum: { seconds: 0.3, noise: 0.1 },
  snare: { seconds: 0.15, noise: 1 },
  cymbal: { seconds: 0.8, noise: 1 },
};

/** A bank gives times on this scale. */
const timecents = (seconds: number): number => Math.round(1200 * Math.log2(seconds));
const hertzOf = (key: number): number => 440 * 2 ** ((key - 69) / 12);

export function generatedBank(): BasicSoundBank {
  const bank = new BasicSoundBank();
  const tones = { struck: toneIn(bank, TONES.struck), held: toneIn(bank, TONES.held) };
  for (let program = 0; program < PROGRAM_COUNT; program++)
    addPreset(bank, tones[timbreOfProgram(program)], { program });
  addPreset(bank, drumsIn(bank), { isGMGSDrum: true });
  bank.flush();
  return bank;
}

function addPreset(bank: BasicSoundBank, instrument: BasicInstrument, fields: Partial<BasicPreset>): void {
  const preset = Object.assign(new BasicPreset(bank), fields);
  preset.createZone(instrument);
  bank.addPresets(preset);
}

function instrumentIn(bank: BasicSoundBank, settings: [GeneratorType, number][]): BasicInstrument {
  const instrument = new BasicInstrument();
  for (const [type, value] of settings) instrument.globalZone.setGenerator(type, value);
  bank.addInstruments(instrument);
  return instrument;
}

function sampleIn(
  bank: BasicSoundBank,
  samples: Float32Array,
  rate: number,
  fields: Partial<EmptySample>,
): EmptySample {
  const sample = new EmptySample();
  sample.setAudioData(samples, rate);
  bank.addSamples(Object.assign(sample, fields));
  return sample;
}

/** One looped wave for each octave, without the harmonics that would be too high. */
function toneIn(
  bank: BasicSoundBank,
  { harmonics, attack, decay, sustainDecibels }: typeof TONES.held,
): BasicInstrument {
  const instrument = instrumentIn(bank, [
    [GeneratorTypes.sampleModes, 1],
    [GeneratorTypes.attackVolEnv, timecents(attack)],
    [GeneratorTypes.decayVolEnv, timecents(decay)],
    [GeneratorTypes.sustainVolEnv, 10 * sustainDecibels],
    [GeneratorTypes.releaseVolEnv, timecents(RELEASE_SECONDS)],
  ]);
  for (let min = 0; min < KEY_COUNT; min += 12) {
    const originalKey = min + 6;
    const period = Math.max(8, Math.round(SAMPLE_RATE / hertzOf(originalKey)));
    const audible = harmonics.filter((_, index) => index === 0 || (index + 1) * hertzOf(originalKey) < HIGHEST_HERTZ);
    const wave = Float32Array.from({ length: 4 * period }, (_, at) =>
      audible.reduce((sum, level, index) => sum + 0.4 * level * Math.sin((2 * Math.PI * (index + 1) * at) / period), 0),
    );
    const loop = { originalKey, loopStart: period, loopEnd: 3 * period };
    const zone = instrument.createZone(sampleIn(bank, wave, Math.round(period * hertzOf(originalKey)), loop));
    zone.keyRange = { min, max: Math.min(min + 11, KEY_COUNT - 1) };
  }
  return instrument;
}

/** A drum rings for its own time, whatever its note's length. */
function drumsIn(bank: BasicSoundBank): BasicInstrument {
  const instrument = instrumentIn(bank, [[GeneratorTypes.releaseVolEnv, timecents(4)]]);
  // General MIDI has drums on these keys.
  for (let key = 35; key <= 81; key++) {
    const { seconds, noise } = DRUMS[timbreOfDrum(key)];
    const length = seconds * SAMPLE_RATE;
    const stroke = Float32Array.from({ length }, (_, at) => {
      const tone = Math.sin((2 * Math.PI * hertzOf(key) * at) / SAMPLE_RATE);
      // This jumps about like noise, and is the same in every run.
      const hiss = Math.sin(at * at * key);
      return 0.7 * Math.exp((-6 * at) / length) * (noise * hiss + (1 - noise) * tone);
    });
    instrument.createZone(sampleIn(bank, stroke, SAMPLE_RATE, { originalKey: key })).keyRange = { min: key, max: key };
  }
  return instrument;
}
