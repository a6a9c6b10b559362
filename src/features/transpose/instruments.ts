/** Notes are MIDI numbers: middle C is 60. */
export interface Instrument {
  /** What the first page says after "For". A flat sign would need another font, which is slow to embed. */
  title: string;
  clef: 'treble' | 'alto' | 'bass';
  /** How many steps of the scale, and how many semitones, it sounds below what is written. */
  soundsLower: [steps: number, semitones: number];
  /** The written note that a part's range is centred on, as nearly as whole octaves allow. */
  centre: number;
  /** Its lowest and highest written notes. */
  range?: [lowest: number, highest: number];
  /** Whether it stands for many instruments, so that no note is known to be out of range. */
  isFamily?: boolean;
}

type Interval = Instrument['soundsLower'];

const IN_C: Interval = [0, 0];
const IN_B_FLAT: Interval = [1, 2];
const IN_A: Interval = [2, 3];
const IN_F: Interval = [4, 7];
const IN_E_FLAT: Interval = [5, 9];
const SAXOPHONE: Instrument['range'] = [58, 90];

const octaveBelow = ([steps, semitones]: Interval): Interval => [steps + 7, semitones + 12];

/** By the name that goes into an output's name. */
export const INSTRUMENTS: Record<string, Instrument> = {
  C: { title: 'C instruments', clef: 'treble', soundsLower: IN_C, centre: 70, isFamily: true },
  Bb: { title: 'B-flat instruments', clef: 'treble', soundsLower: IN_B_FLAT, centre: 69, isFamily: true },
  Eb: {
    title: 'E-flat instruments',
    clef: 'treble',
    soundsLower: IN_E_FLAT,
    centre: 70,
    range: SAXOPHONE,
    isFamily: true,
  },
  F: { title: 'F instruments', clef: 'treble', soundsLower: IN_F, centre: 68, isFamily: true },
  A: { title: 'A instruments', clef: 'treble', soundsLower: IN_A, centre: 69, isFamily: true },
  flute: { title: 'flute', clef: 'treble', soundsLower: IN_C, centre: 76, range: [60, 96] },
  oboe: { title: 'oboe', clef: 'treble', soundsLower: IN_C, centre: 73, range: [58, 91] },
  violin: { title: 'violin', clef: 'treble', soundsLower: IN_C, centre: 72, range: [55, 100] },
  clarinet: { title: 'clarinet in B-flat', clef: 'treble', soundsLower: IN_B_FLAT, centre: 70, range: [52, 91] },
  trumpet: { title: 'trumpet in B-flat', clef: 'treble', soundsLower: IN_B_FLAT, centre: 69, range: [54, 84] },
  horn: { title: 'horn in F', clef: 'treble', soundsLower: IN_F, centre: 68, range: [48, 84] },
  'soprano-sax': { title: 'soprano saxophone', clef: 'treble', soundsLower: IN_B_FLAT, centre: 70, range: SAXOPHONE },
  'alto-sax': { title: 'alto saxophone', clef: 'treble', soundsLower: IN_E_FLAT, centre: 70, range: SAXOPHONE },
  'tenor-sax': {
    title: 'tenor saxophone',
    clef: 'treble',
    soundsLower: octaveBelow(IN_B_FLAT),
    centre: 70,
    range: SAXOPHONE,
  },
  'baritone-sax': {
    title: 'baritone saxophone',
    clef: 'treble',
    soundsLower: octaveBelow(IN_E_FLAT),
    centre: 70,
    range: SAXOPHONE,
  },
  viola: { title: 'viola', clef: 'alto', soundsLower: IN_C, centre: 60, range: [48, 88] },
  cello: { title: 'cello', clef: 'bass', soundsLower: IN_C, centre: 54, range: [36, 81] },
  bassoon: { title: 'bassoon', clef: 'bass', soundsLower: IN_C, centre: 53, range: [34, 74] },
  trombone: { title: 'trombone', clef: 'bass', soundsLower: IN_C, centre: 55, range: [40, 72] },
  tuba: { title: 'tuba', clef: 'bass', soundsLower: IN_C, centre: 43, range: [28, 65] },
  bass: { title: 'bass', clef: 'bass', soundsLower: octaveBelow(IN_C), centre: 53, range: [40, 72] },
};
