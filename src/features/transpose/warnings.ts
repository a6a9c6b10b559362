// Turns the hooks' reports of what they could not transpose into warnings.
import type { Events } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { groupBy } from '../../system/memoize.js';
import { count } from '../../system/wording/errors.js';
import { INSTRUMENTS } from './instruments.js';
import { areChordLyrics, chordNamesAmong, isAccidental, namesCapo } from './pitches-in-text.js';
import type { Player, Transposition } from './values.js';

/** `file` and `line` are empty if LilyPond does not know them. */
interface TransposingEvents {
  unmoved: [file: string, line: string, kind: Kind];
  text: [file: string, line: string, score: string, isLabel: '#t' | '#f', text: string];
  lyrics: [file: string, line: string, ...syllables: string[]];
  'out-of-range': [file: string, line: string, bar: string, side: 'low' | 'high', fitsElsewhere: '#t' | '#f'];
}

const CHECK_BY_HAND = 'Correct it by hand in the printed part.';

const WORDINGS = {
  figure: ['the accidental in this figure is not transposed', CHECK_BY_HAND],
  accidental: ['this accidental is text, so it is not transposed', CHECK_BY_HAND],
  chord: ['this chord name is text, so it is not transposed', 'Write it with \\chordmode, in a ChordNames context.'],
  signature: [
    'this key is set with keyAlterations or tonic, so it is not transposed with the notes',
    'Write it with \\key.',
  ],
  string: ['this string number or open string does not fit the transposed note', CHECK_BY_HAND],
  fingering: ['this fingering was written for the untransposed note', 'Check it with the player.'],
  capo: ['this capo is for the untransposed key', CHECK_BY_HAND],
  harmonic: ['this harmonic may not exist at the transposed pitch', 'Check it with the player.'],
  diagram: ['this diagram is not transposed', 'For chords, use a FretBoards context, whose diagrams follow the notes.'],
  untransposable: ['these notes are marked as untransposable, so they are not transposed', CHECK_BY_HAND],
  late: ["the score's Scheme makes this music while it is engraved, so it is not transposed", CHECK_BY_HAND],
  'hidden-key': [
    'this staff hides its key signature, which the transposed notes need',
    'Let the signature be printed.',
  ],
  'hidden-clef': [
    "this staff hides its clef or draws its own, but its notes are in the instrument's clef",
    'Let the clef be printed.',
  ],
  'middle-c': [
    "this middleCPosition is for the score's own clef, so the notes may be misplaced",
    'Use \\clef or \\ottava.',
  ],
  mixed: ['this staff changes between percussion and pitched notes, and is treated as it begins', 'Check the passage.'],
  repeated: [
    'this music is repeated under another \\transposition, and is written as for the first',
    'Write the repeat out.',
  ],
  quote: ['this quote stands over no rest or spacer, so it is not transposed', 'Put a spacer such as s1 under it.'],
  'only-tablature': ['this score has only tablature, which is left as it is', 'Add a Staff with the same notes.'],
  'concert-chords': [
    'these chords are taken to be at sounding pitch, although the staff has a \\transposition',
    'If they are written like the staff, give them the same \\transposition.',
  ],
  'no-key': ['this score has no staff with a key, so it is taken to be in C', 'Transpose it by semitones.'],
} satisfies Record<string, [message: string, hint: string]>;

type Kind = keyof typeof WORDINGS;

interface Finding {
  kind: Kind;
  file: string;
  line: string;
}

/** A figured bass has hundreds of accidentals. */
const MOST_OF_A_KIND = 5;

/** `input` is the score's file, for a warning that has no place. */
export function warningsOf(reported: Events, { player }: Transposition, input: string): Diagnostic[] {
  const events = reported.as<TransposingEvents>();
  const unmoved = events.all('unmoved').map(([file, line, kind]) => ({ file, line, kind }));
  const byKind = groupBy([...unmoved, ...findingsInTexts(events)], ({ kind }) => [kind]);
  const warnings = [...[...byKind.values()].flatMap(warningsOfKind), ...(player ? rangeWarnings(events, player) : [])];
  return warnings.map((warning) => ({ ...warning, file: warning.file || input }));
}

function findingsInTexts(events: Events<TransposingEvents>): Finding[] {
  const texts = events
    .all('text')
    .map(([file, line, score, isLabel, text]) => ({ file, line, score, text, isLabel: isLabel === '#t' }));
  const inTexts = [...groupBy(texts, ({ score }) => [score]).values()].flatMap(chordNamesAmong);
  const inLyrics = events
    .all('lyrics')
    .filter(([, , ...syllables]) => areChordLyrics(syllables))
    .map(([file, line]) => ({ file, line }));
  return [
    ...texts.filter(isAccidental).map(({ file, line }): Finding => ({ file, line, kind: 'accidental' })),
    ...texts.filter(namesCapo).map(({ file, line }): Finding => ({ file, line, kind: 'capo' })),
    ...[...inTexts, ...inLyrics].map(({ file, line }): Finding => ({ file, line, kind: 'chord' })),
  ];
}

function warningsOfKind(findings: readonly Finding[]): Diagnostic[] {
  const withPlace = findings.filter(({ file }) => file);
  const byLine = new Map(
    (withPlace.length > 0 ? withPlace : findings).map((each) => [`${each.file}:${each.line}`, each]),
  );
  const more = byLine.size - MOST_OF_A_KIND;
  return [...byLine.values()].slice(0, MOST_OF_A_KIND).map(({ kind, file, line }, index) => {
    const [message, hint] = WORDINGS[kind];
    const ending = more > 0 && index === MOST_OF_A_KIND - 1 ? `; the same holds on ${count(more, 'more line')}` : '';
    return { severity: 'warning', file, line: Number(line) || undefined, message: message + ending, hint };
  });
}

function rangeWarnings(events: Events<TransposingEvents>, { instrument }: Player): Diagnostic[] {
  if (INSTRUMENTS[instrument]?.isFamily) return [];
  return events.all('out-of-range').map(([file, line, bar, side, fitsElsewhere]) => {
    const fault = `bar ${bar} is too ${side} for ${INSTRUMENTS[instrument]?.title}`;
    const place = { severity: 'warning' as const, file, line: Number(line) || undefined };
    if (fitsElsewhere === '#t') return { ...place, message: fault, hint: `It fits with --for ${instrument}.` };
    const message = `${fault}, and the staff does not fit its range in any octave`;
    return { ...place, message, hint: 'The player must take that passage in another octave.' };
  });
}
