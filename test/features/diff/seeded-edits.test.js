import fc from 'fast-check';
import { SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';
import { assertChanges } from './comparing.js';

const BAR_COUNT = 14;
const pitch = fc.constantFrom("d'", "e'", "fis'", "g'", "a'", "b'", "c''", "cis''");
const bar = fc.record({ notes: fc.tuple(pitch, pitch, pitch, pitch), chord: fc.constantFrom('g', 'a', 'c', 'd') });
const piece = fc.record({
  bars: fc.array(bar, { minLength: BAR_COUNT, maxLength: BAR_COUNT }),
  at: fc.integer({ min: 2, max: BAR_COUNT - 1 }),
});

/** `edit` may change the parts of bar `at`. */
function scoreOf({ bars, at }, edit = () => ({})) {
  const written = bars.map(({ notes: [a, b, c, d], chord }, index) => {
    const parts = {
      first: `${a}4`,
      second: `${b}4`,
      end: `${c}8 ${d}8 ${a}4`,
      chord: `${chord}1`,
      words: 'la la la la la',
    };
    return { before: '', low: `${chord}2 r2`, ...parts, ...(index + 1 === at && edit(parts)) };
  });
  const line = (text) => written.map(text).join(' | ');
  return `\\score { <<
    \\new ChordNames \\chordmode { ${line(({ chord }) => chord)} }
    \\new Staff \\with { instrumentName = "Alto" } \\new Voice = "sung" {
      \\key g \\major ${line(({ before, first, second, end }) => `${before} ${first} ${second} ${end}`)} \\bar "|." }
    \\new Lyrics \\lyricsto "sung" { ${written.map(({ words }) => words).join(' ')} }
    \\new Staff \\with { instrumentName = "Cello" } { \\clef bass \\key g \\major ${line(({ low }) => low)} } >> }`;
}

const onFirst = (sign) => (parts) => ({ first: parts.first + sign });
const before = (command) => () => ({ before: command });

/** Each edit, and the staves in which it shows. */
const EDITS = {
  note: [() => ({ second: "g''4" }), 'Alto'],
  rhythm: [({ first, second }) => ({ first: `${first}.`, second: second.replace('4', '8') }), 'Alto'],
  rest: [() => ({ low: 'R1' }), 'Cello'],
  lyric: [() => ({ words: 'la la lo la la' }), 'Alto'],
  hyphen: [() => ({ words: 'la -- la la la la' }), 'Alto'],
  dynamic: [onFirst('\\mf'), 'Alto'],
  hairpin: [({ first, second }) => ({ first: `${first}\\<`, second: `${second}\\!` }), 'Alto'],
  slur: [({ first, second }) => ({ first: `${first}(`, second: `${second})`, words: 'la la la la' }), 'Alto'],
  articulation: [onFirst('->'), 'Alto'],
  fingering: [onFirst('-3'), 'Alto'],
  text: [onFirst('^"dolce"'), 'Alto'],
  tremolo: [onFirst(':16'), 'Alto'],
  chord: [({ chord }) => ({ chord: `${chord}:7` }), 'Chords'],
  clef: [before('\\clef alto'), 'Alto'],
  time: [before('\\time 2/2'), 'Alto', 'Cello'],
  'bar line': [({ end }) => ({ end: `${end} \\bar "||"` }), 'Alto', 'Cello'],
  mark: [before('\\mark "Trio"'), ''],
  tempo: [before('\\tempo "Lento" 4 = 50'), ''],
};

const SEEDS = process.env.MKLY_SEEDS?.split(',').map(Number) ?? [1];

for (const seed of SEEDS) {
  test(`an edit of one sign is reported in its bar and no other (seed ${seed})`, SINCE_2_24, async () => {
    const pieces = fc.sample(piece, { seed, numRuns: Object.keys(EDITS).length });
    const rows = Object.entries(EDITS).map(([name, [edit, ...staves]], index) => {
      const { at } = pieces[index];
      const places = staves.map((staff) => [1, staff, `${at}-${at}`].filter(Boolean).join(' '));
      // Narrower paper moves every line break.
      const after = `\\paper { line-width = 120 } ${scoreOf(pieces[index], edit)}`;
      return [name, scoreOf(pieces[index]), after, places.join('; ')];
    });
    await assertChanges(rows);
  });
}
