// Who reads which notes, and what the parts are called.
import assert from 'node:assert/strict';
import { before, describe } from 'node:test';
import { SINCE_2_24 } from '../helpers.js';
import { test } from '../systems.js';
import { namesOf, perform } from './performing.js';

const VARIABLES = String.raw`
  sopMusic = { c''2 d'' } altoMusic = { g'2 d'' } tenorOne = { e'2 f' } bassNotes = { c2 b, }
  violinOne = { e''1 } violinTwo = { c''1 } melody = { a'2 b' } words = \lyricmode { la lu }`;

const named = (name, music) => `\\new Staff \\with { instrumentName = ${name} } ${music}`;
const sung = (music) => `${music} \\addlyrics \\words`;

/** Each case has its music, each part with its notes, and whether mkly must say that it has guessed. */
const CASES = {
  'a hymn by its variables, with a unison': [
    String.raw`\new ChoirStaff << \new Staff << \new Voice = "1" \sopMusic \new Voice \altoMusic >> \new Lyrics \lyricsto "1" \words
      \new Staff << \tenorOne \\ \bassNotes >> >>`,
    'Soprano: c d, Alto: g d, Tenor: e f, Bass: c b',
  ],
  'a combined hymn': [
    String.raw`<< \new Staff << \partCombine \sopMusic \altoMusic \new NullVoice = "n" \sopMusic >> \new Lyrics \lyricsto "n" \words
      \new Staff \partCombine \tenorOne \bassNotes >>`,
    'Soprano: c d, Alto: g d, Tenor: e f, Bass: c b',
  ],
  'a hymn in chords, with a triad and a single note': [
    String.raw`\new ChoirStaff << \new Staff { <g' c''>2 <f' a' d''>4 e''4 } \addlyrics \words \new Staff { <c e'>2 <b, f'> } >>`,
    'Soprano: c d e, Alto: g f a e, Tenor: e f, Bass: c b',
    true,
  ],
  'labels that are written out, with an accompaniment': [
    `<< ${sung(named('"S."', "{ c''1 }"))} ${sung(named('\\markup \\column { "Ten. I" "II" }', "{ <c' e'>1 }"))}
      \\new PianoStaff << \\new Staff \\sopMusic \\new Staff \\bassNotes >> \\chords { c1 } >>`,
    'Soprano: c, Tenor 1: e, Tenor 2: c, Piano: c c d b, Chords: c e g',
  ],
  'voices by their ids, which begin out of order': [
    String.raw`\new Staff << \new Voice = "altos" { e'1 } \new Voice = "sopranos" { g'1 } \new Lyrics \lyricsto "altos" \words >>`,
    'Soprano: g, Alto: e',
  ],
  'a short divisi': [sung(named('"Alto"', String.raw`{ c'1 d' e' << g' \\ f' >> }`)), 'Alto: c d e g f'],
  'two violins in a brace': [
    String.raw`\new GrandStaff << \new Staff \violinOne \new Staff \violinTwo >>`,
    'Violin 1: e, Violin 2: c',
  ],
  'two flutes on a staff, and an alto sax': [
    `<< ${named('"Fl. 1, 2"', String.raw`<< g''1 \\ e''1 >>`)} ${named('"Alto Sax"', String.raw`<< c''1 \\ a'1 >>`)} >>`,
    'Flute 1: g, Flute 2: e, Alto Sax: c a',
  ],
  'a song inside its accompaniment': [
    String.raw`\new PianoStaff << \new Staff << \new Voice = "m" \melody \\ { <c' e'>1 } >> \new Lyrics \lyricsto "m" \words \new Staff { <c e g>1 } >>`,
    'Melody: a b, Accompaniment: c e c e g',
  ],
  'an antiphon and its verse': [
    `<< ${sung(named('"Tenor"', "{ c'1 R1 }"))} ${sung(named('"T."', "{ R1 d'1 }"))} >>`,
    'Tenor: c d',
  ],
  'a tune with its tablature': [
    String.raw`\new StaffGroup << \new Staff { c'1 } \new TabStaff { c'1 } >>`,
    'Melody: c c',
  ],
  'staves with no names': [String.raw`<< \new Staff { c'1 } \new Staff { e'1 } >>`, 'Part 1: c, Part 2: e', true],
};

describe('the parts', SINCE_2_24, () => {
  let movements;
  before(() => {
    movements = perform(
      Object.values(CASES).map(([music]) => music),
      VARIABLES,
    );
  });

  for (const [index, [name, [, expected, isGuess = false]]] of Object.entries(CASES).entries()) {
    test(name, () => {
      const { parts, tones, doubts } = movements[index];
      const found = parts.map((part) => `${part.name}: ${namesOf(tones.filter((tone) => tone.part === part.name))}`);
      assert.equal(found.join(', '), expected);
      assert.deepEqual(
        doubts.map(({ about }) => about),
        isGuess ? ['parts'] : [],
      );
    });
  }
});
