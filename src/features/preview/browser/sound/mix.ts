import { type Timbre, type Tone, timbreOfDrum, timbreOfProgram } from '../../../../music/index.js';

/** A tone as the synthesizer plays it. Its times are real seconds, and it is silent by `start + length`. */
export interface MixedTone {
  start: number;
  length: number;
  pitch: number;
  timbre: Timbre;
  /** Its largest sample. Those of tones that overlap add up to less than 1. */
  level: number;
}

const CEILING = 0.95;
/** Tones whose levels add up to this share half of the ceiling. So one voice leaves room for a tutti to be louder. */
const HALF_LOUDNESS = 2;
/** A shorter tone would be only a click. */
const SHORTEST_SECONDS = 0.03;

/** Percussion rings for its own time, whatever its note's length. */
const RINGING_SECONDS: Partial<Record<Timbre, number>> = { drum: 0.25, snare: 0.12, cymbal: 0.6 };

/** Makes sorted tones ready to play at a speed, where 1 is as written. However many sound at once, they cannot clip. */
export function mix(tones: readonly Tone[], speed: number): MixedTone[] {
  const mixed = withoutUnisons(tones.map((tone) => mixedToneOf(tone, speed)));
  const loudest = loudestSums(mixed);
  return mixed.map((tone) => ({ ...tone, level: (CEILING * tone.level) / ((loudest.get(tone) ?? 0) + HALF_LOUDNESS) }));
}

function mixedToneOf(tone: Tone, speed: number): MixedTone {
  const timbre = tone.isDrum ? timbreOfDrum(tone.pitch) : timbreOfProgram(tone.program);
  const length = RINGING_SECONDS[timbre] ?? Math.max(SHORTEST_SECONDS, tone.length / speed);
  // General MIDI's loudness goes with the square of the velocity.
  return { start: tone.start / speed, length, pitch: tone.pitch, timbre, level: tone.volume ** 2 };
}

/** Equal tones would only add up to one loud tone, which would hide the other parts. */
function withoutUnisons(tones: readonly MixedTone[]): MixedTone[] {
  const distinct = new Map<string, MixedTone>();
  for (const tone of tones) {
    const key = [tone.start, tone.length, tone.pitch, tone.timbre].join();
    if (tone.level > (distinct.get(key)?.level ?? 0)) distinct.set(key, tone);
  }
  return [...distinct.values()];
}

/** For each tone, the largest sum of levels at any time while it sounds. */
function loudestSums(tones: readonly MixedTone[]): Map<MixedTone, number> {
  const loudest = new Map<MixedTone, number>();
  let sounding: MixedTone[] = [];
  for (const tone of tones) {
    // A tone fades out, so its last millisecond does not count.
    sounding = [...sounding.filter(({ start, length }) => start + length > tone.start + 0.001), tone];
    const sum = sounding.reduce((total, { level }) => total + level, 0);
    for (const each of sounding) loudest.set(each, Math.max(sum, loudest.get(each) ?? 0));
  }
  return loudest;
}
