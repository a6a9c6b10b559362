// Decodes MP3 files, and measures what is in them.
import fs from 'node:fs';
import { MPEGDecoder } from 'mpg123-decoder';

export async function decode(file) {
  const decoder = new MPEGDecoder();
  await decoder.ready;
  const { channelData, sampleRate, errors } = decoder.decode(fs.readFileSync(file));
  decoder.free();
  if (errors.length > 0) throw new Error(errors[0].message);
  const [samples] = channelData;
  const between = (from, to) => samples.subarray(from * sampleRate, to * sampleRate);
  return {
    seconds: samples.length / sampleRate,
    peak: peakOf(samples),
    peakBetween: (from, to) => peakOf(between(from, to)),
    /** How strong the frequency of a MIDI note is between two times, in decibels. */
    levelOf: (key, from, to) => levelOf(between(from, to), (440 * 2 ** ((key - 69) / 12)) / sampleRate),
  };
}

const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

function levelOf(samples, cyclesPerSample) {
  const windowed = samples.map((sample, at) => sample * Math.sin((Math.PI * at) / samples.length) ** 2);
  const sumWith = (wave) =>
    windowed.reduce((sum, sample, at) => sum + sample * wave(2 * Math.PI * cyclesPerSample * at), 0);
  return 20 * Math.log10(Math.hypot(sumWith(Math.cos), sumWith(Math.sin)) / samples.length);
}

/** Of the keys within five semitones, the one that is strongest. */
export function keyNear(audio, key, from, to) {
  const keys = Array.from({ length: 11 }, (_, index) => key - 5 + index);
  const levels = keys.map((each) => audio.levelOf(each, from, to));
  return keys[levels.indexOf(Math.max(...levels))];
}

/** The texts of an MP3's tags, by the names of their frames. */
export function tagsOf(file) {
  const bytes = fs.readFileSync(file);
  const tags = {};
  for (let at = 10; /^T\w{3}$/.test(bytes.toString('latin1', at, at + 4)); at += 10 + bytes.readUInt32BE(at + 4)) {
    tags[bytes.toString('latin1', at, at + 4)] = bytes.toString(
      'utf16le',
      at + 13,
      at + 10 + bytes.readUInt32BE(at + 4),
    );
  }
  return tags;
}
