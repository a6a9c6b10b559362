// Tells which of a score's texts name a pitch, and so are wrong in another key.

/** A text above or below the notes, without its spaces. Accidentals that are markup commands have become signs. */
export interface ScoreText {
  text: string;
  /** Whether it is in a box or a circle, or is a rehearsal mark. */
  isLabel: boolean;
}

const ACCIDENTALS = /^[([]?(tr\.?)?(?:[([]?[♭♯♮𝄪𝄫#]+[)\]]?)+(tr)?[)\]]?$/u;

const SIGN = '[#b♯♭]';
const EXTENSION = `${SIGN}?(?:[5679]|11|13)`;
const QUALITY = `(?:maj|Maj|MAJ|ma|mi|min|M|m|dim|aug|alt|[°ºøØΔ△∆+-]|(?:sus|add)\\d*|${EXTENSION}|\\((?:${EXTENSION},?)+\\))`;
const BASS = `/[A-H]${SIGN}?`;
const CHORD = `\\(?[A-H]${SIGN}?${QUALITY}*(?:${BASS})?\\)?`;
const CHORDS = new RegExp(`^(?:${CHORD}[|/,]*)+$`, 'u');

/** These look like chords, but are more often the initials of a composer, "D.C." or voices that sing together. */
const ONLY_LETTERS = /^[A-H()|/,+-]+$/;
/** A longer text is no row of chords, and the pattern could take long to find that out. */
const MAX_LENGTH = 24;

/** An accidental for an ornament, or an editor's for the note below it. */
export const isAccidental = ({ text }: ScoreText): boolean => text.length <= MAX_LENGTH && ACCIDENTALS.test(text);

/** Such as "Capo 2" or "capo III", but not "Da capo". */
export const namesCapo = ({ text }: ScoreText): boolean => /^\(?capo:?(\d|[IVX]+\b)/i.test(text);

/** The chord names among the texts of one score. */
export function chordNamesAmong<Text extends ScoreText>(texts: readonly Text[]): Text[] {
  const candidates = texts.filter(({ text, isLabel }) => !isLabel && text.length <= MAX_LENGTH && CHORDS.test(text));
  const sure = candidates.filter(({ text }) => !ONLY_LETTERS.test(text));
  const letters = candidates.filter(({ text }) => text.length === 1);
  const areLettersChords = sure.length > 0 || !mayBeLabels(letters.map(({ text }) => text));
  return candidates.filter((each) => sure.includes(each) || (areLettersChords && letters.includes(each)));
}

/** Single letters may name a string, a voice, or the sections A, B, C and so on. */
function mayBeLabels(letters: readonly string[]): boolean {
  const distinct = [...new Set(letters)].sort().join('');
  return distinct.length < 2 || 'ABCDEFGH'.includes(distinct);
}

/** Whether a line of lyrics is a row of chord names. */
export function areChordLyrics(syllables: readonly string[]): boolean {
  const texts = syllables.filter(Boolean).map((text) => ({ text, isLabel: false }));
  return texts.length > 1 && chordNamesAmong(texts).length === texts.length;
}
