// Reads the values of --transpose and --for.
import { suggest, UserError } from '../../system/wording/errors.js';
import { INSTRUMENTS } from './instruments.js';

/** `step` counts from C, and `sharps` is -1 for a flat. */
export interface Tonic {
  step: number;
  sharps: number;
}

export type Shift = { label: string; ending: string } & ({ semitones: number } | { tonic: Tonic });

export interface Player {
  /** As in `Bb` or `viola-high`. */
  label: string;
  /** A key of `INSTRUMENTS`. */
  instrument: string;
  /** The octaves to add to mkly's choice. */
  octaves: number;
}

/** One value of each flag. */
export interface Transposition {
  shift?: Shift;
  player?: Player;
}

const MOST_SEMITONES = 24;
const STEPS = 'CDEFGAB';
export const KEYS = 'C C# Db D Eb E F F# Gb G Ab A Bb B'.split(' ');

/** `where` is the flag or the rule's option, for a message. */
export const shiftsIn = (text: string, where: string): Shift[] => listIn(text, (word) => shiftOf(word, where));
export const playersIn = (text: string, where: string): Player[] => listIn(text, (word) => playerOf(word, where));

export const captionOf = ({ instrument }: Player): string => `For ${INSTRUMENTS[instrument]?.title}`;

/** PowerShell turns commas into spaces, so those separate values too. */
function listIn<Value extends { label: string }>(text: string, parse: (word: string) => Value): Value[] {
  const words = text
    .trim()
    .replace(/\s+(?=(flat|sharp|sax)\b)/gi, '-')
    .split(/\s*,\s*|\s+/);
  return [...new Map(words.map(parse).map((value) => [value.label, value])).values()];
}

function shiftOf(word: string, where: string): Shift {
  const tonic = tonicOf(word);
  if (tonic) return { tonic, label: `in ${nameOf(tonic)}`, ending: `-in-${nameOf(tonic).replace('#', 'sharp')}` };

  const number = word.replace(/^[−–]/, '-');
  const semitones = Number(number);
  if (!/^[+-]?\d+$/.test(number) || Math.abs(semitones) > MOST_SEMITONES) {
    throw new UserError(
      `${where} cannot be "${word}".`,
      `Give semitones from -${MOST_SEMITONES} to +${MOST_SEMITONES}, or a key: ${KEYS.join(', ')}. Major and minor stay as they are.`,
    );
  }
  if (semitones === 0) return { semitones: 0, label: '', ending: '' };
  const label = `${semitones > 0 ? 'up' : 'down'} ${Math.abs(semitones)}`;
  return { semitones, label, ending: `-${label.replace(' ', '')}` };
}

function playerOf(word: string, where: string): Player {
  const [, name = '', register = ''] = /^(.*?)(-high|-low)?$/s.exec(word.toLowerCase()) ?? [];
  const tonic = tonicOf(name);
  const instrument = tonic ? nameOf(tonic) : name;
  if (!Object.hasOwn(INSTRUMENTS, instrument)) {
    const names = Object.keys(INSTRUMENTS);
    throw new UserError(
      `${where} cannot be "${word}".`,
      `${tonic ? '' : suggest(name, names)}Choose from ${names.join(', ')}. Add -high or -low for another octave.`,
    );
  }
  return { instrument, label: instrument + register, octaves: { '-high': 1, '-low': -1 }[register] ?? 0 };
}

/** Takes `Bb`, `B♭`, `B-flat` and `bes`, and LilyPond's `es` and `as`. */
function tonicOf(word: string): Tonic | undefined {
  const name = word.toLowerCase().replace(/^([ae])s$/, '$1es');
  const [, letter, flat, sharp] = /^([a-g])(?:(b|♭|es|-?flat)|(#|♯|is|-?sharp))?$/.exec(name) ?? [];
  if (!letter) return undefined;
  return { step: STEPS.indexOf(letter.toUpperCase()), sharps: flat ? -1 : Number(Boolean(sharp)) };
}

const nameOf = ({ step, sharps }: Tonic): string => `${STEPS[step]}${['b', '', '#'][sharps + 1]}`;
