// Random scores, in keys that stay within six sharps or flats when they move.
import fc from 'fast-check';

const pitch = fc
  .tuple(fc.constantFrom(...'cdefgab'), fc.constantFrom('', '', '', 'is', 'es'), fc.constantFrom("'", "'", "''"))
  .map((parts) => parts.join(''));
const key = fc.constantFrom('c \\major', 'g \\major', 'f \\major', 'a \\minor', 'e \\minor', 'd \\dorian');
const withPitches = (count, write) => fc.tuple(...Array(count).fill(pitch)).map((pitches) => write(...pitches));

/** Each lasts a half note. */
const half = fc.oneof(
  withPitches(2, (a, b) => `${a}4( ${b})`),
  withPitches(1, (a) => `${a}4~ ${a}`),
  withPitches(2, (a, b) => `\\grace ${a}16 ${b}2`),
  withPitches(3, (a, b, c) => `\\tuplet 3/2 { ${a}4 ${b} ${c} }`),
  withPitches(1, (a) => `<${a} g>4 q`),
  withPitches(2, (a, b) => `\\repeat tremolo 4 { ${a}16 ${b} }`),
  withPitches(2, (a, b) => `\\repeat unfold 2 { ${a}8 ${b} }`),
  withPitches(1, (a) => `\\repeat percent 2 { ${a}4 }`),
  withPitches(1, (a) => `<< { ${a}2 } \\\\ { a2 } >>`),
  withPitches(1, (a) => `\\transpose c g { ${a.replace(/is|es/, '')}2 }`),
  fc.constant('r2'),
);
const bar = fc.tuple(fc.option(key, { freq: 2 }), half, half).map(([change, ...halves]) => {
  return `${change ? `\\key ${change}` : ''} ${halves.join(' ')}`;
});
const staff = fc
  .tuple(key, fc.constantFrom('treble', 'alto', '"treble_8"'), fc.constantFrom('', '\\transposition bes'), bar, bar)
  .map(([first, clef, own, ...bars]) => `\\new Staff { \\clef ${clef} ${own} \\key ${first} c'1 ${bars.join(' ')} }`);
const chord = fc.tuple(fc.constantFrom('c', 'g', 'bes', 'fis'), fc.constantFrom('', ':m7', ':7/e', ':dim'));
const chords = fc.array(chord, { minLength: 3, maxLength: 3 }).map((each) => {
  return `\\new ChordNames \\chordmode { ${each.map(([root, kind]) => `${root}1${kind}`).join(' ')} }`;
});
const music = fc
  .tuple(fc.option(chords, { freq: 2 }), fc.array(staff, { minLength: 1, maxLength: 3 }))
  .map(([names, staves]) => `<< ${names ?? ''} ${staves.join(' ')} >>`);

export const generatedMusic = (seed, count) => fc.sample(music, { seed, numRuns: count });
