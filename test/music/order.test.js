// The order of play, from real LilyPond's reading of the signs.
import assert from 'node:assert/strict';
import { before, describe } from 'node:test';
import { SINCE_2_24 } from '../helpers.js';
import { test } from '../systems.js';
import { namesOf, perform } from './performing.js';

const COMMANDS = String.raw`
  segnoSign = \mark \markup \musicglyph "scripts.segno"
  codaSign = \mark \markup \musicglyph "scripts.coda"
  ending = #(define-music-function (text) (scheme?) #{ \set Score.repeatCommands = #(list (list 'volta text)) #})
  next = #(define-music-function (text) (markup?) #{ \set Score.repeatCommands = #(list '(volta #f) (list 'volta text) 'end-repeat) #})`;

/** Each case has its music, the notes that sound, and the warning if there is one. */
const CASES = {
  'repeat bars': [String.raw`{ c1 \bar ".|:" d e \bar ":..:" f \bar ":|." g }`, 'c d e d e f f g'],
  'a repeat bar with no start': [String.raw`{ c1 d \bar ":|." e \bar ":|]" }`, 'c d c d e e'],
  'repeat bars in only one staff': [
    String.raw`<< \new Staff { s1 \bar ".|:-||" s \bar ":|." } \new Staff { c1 d e } >>`,
    'c d d e',
  ],
  'a command and a bar for one repeat': [
    String.raw`<< \new Staff \repeat volta 3 { c1 } \new Staff { s1 \bar ":|." d1 } >>`,
    'c c c d',
  ],
  'drawn endings': [String.raw`{ c1 \ending "1." d \next "2." e \ending ##f f }`, 'c d c e f'],
  'three drawn endings': [
    String.raw`{ c1 \ending "1.–2." d \next "3rd time" e \next "4." f \ending ##f }`,
    'c d c d c e c f',
  ],
  'a drawn ending that is closed early': [
    String.raw`{ \repeat volta 2 { c1 \ending "1" d \ending ##f e } \ending "2" f \ending ##f }`,
    'c d e c f',
  ],
  'a second ending with its own repeat': [
    String.raw`{ c1 \ending "1." d \next "2." e \ending ##f f \bar ":|." }`,
    'c d c e f f',
  ],
  'an ending in words': [
    String.raw`{ \repeat volta 2 { c1 \ending "2 of 2" d \ending ##f } }`,
    'c d c d',
    /"2 of 2" is played in every pass/,
  ],
  'a repeat with no end': [String.raw`{ c1 \bar ".|:" d }`, 'c d', /has no end/],
  'nested repeats from one bar': [String.raw`\repeat volta 2 { \repeat volta 2 { c1 } d1 }`, 'c c d c c d'],
  'alternatives in the middle': [String.raw`\repeat volta 2 { c1 \alternative { { d1 } { e1 } } f1 }`, 'c d f c e f'],
  '\\fine in \\repeat segno': [String.raw`\repeat segno 2 { c1 d \fine e f }`, 'c d e f c d'],
  'D.C. al Fine on notes': [
    String.raw`{ c1 d2 e^"Fine" \bar "||" f1 g^\markup \italic "D.C. al Fine" \bar "|." }`,
    'c d e f g c d e',
  ],
  'Fine in a short bar': [String.raw`{ \partial 4 c4 d2.^"Fine" \bar "||" e4 f2. \jump "Da capo" }`, 'c d e f c d'],
  'a long text before the last bar': [String.raw`{ c1 \mark "Fine" d^"D.C. al Fine" e \bar "|." }`, 'c d e c'],
  'D.S. al Coda with marks': [
    String.raw`{ c1 \segnoSign d \codaSign e \jump "D.S. al Coda" \bar "||" \codaSign f }`,
    'c d e d f',
  ],
  'D.S. al Coda with text': [
    String.raw`{ c1 d\segno e^"To Coda" f^"D.S. al Coda" \bar "||" g^"Coda" }`,
    'c d e f d e g',
  ],
  'D.S. with the commands for marks': [
    String.raw`{ c1 \segnoMark 1 d \codaMark 1 e \jump \markup { D.S. al \coda } \codaMark 1 f }`,
    'c d e d f',
  ],
  'no repeats after a D.C.': [
    String.raw`{ \repeat volta 2 { c1 \alternative { { d1 } { e1 } } } \mark "Fine" \repeat volta 2 { f1 } \jump "D.C." }`,
    'c d c e f f c e',
  ],
  'repeats that a D.C. keeps': [
    String.raw`{ \repeat volta 2 { c1 } \mark "Fine" d1 \jump "D.C. al Fine (con rep.)" }`,
    'c c d c c',
  ],
  'a Fine in the first ending': [
    String.raw`{ \repeat volta 2 { c1 \alternative { { d1^"Fine" } { e1 } } } f1 \jump "D.C. al Fine" }`,
    'c d c e f c d',
  ],
  'a rondo': [String.raw`{ c1 \mark "Fine" d \jump "D.C." e \jump "D.C." }`, 'c d c e c'],
  advice: [
    String.raw`{ c1 \codaSign d \jump "After solos, D.C. al Coda" e }`,
    'c d e',
    /"After solos, D.C. al Coda" is not followed/,
  ],
  'a D.S. with no segno': [String.raw`{ c1 d \jump "D.S." }`, 'c d', /there is no segno/],
  'a segno with no D.S.': [String.raw`{ c1 \segnoSign d }`, 'c d', /no D.C. or D.S. goes with it/],
  'ordinary words': [
    String.raw`{ c1^"cresc. al fine" d^"Capo 3" \sectionLabel "Coda" e^"Fine" } \addlyrics { Fine da capo }`,
    'c d e',
  ],
  'a transposition after the jump back': [
    String.raw`{ \transposition bes \repeat volta 2 { d'1 \transposition a ees'1 } }`,
    'c c c c',
  ],
  'slashes and a rhythmic staff': [
    String.raw`<< { c'2 \improvisationOn d' \improvisationOff e'1 } \new RhythmicStaff { r1 r2 c2 } >>`,
    'c x e x',
  ],
  'an ossia': [
    String.raw`\new Staff = "main" { c1 << d1 \new Staff \with { alignAboveContext = "main" \magnifyStaff #2/3 } e1 >> f1 g }`,
    'c d f g',
  ],
  'a staff that may be an ossia': [
    String.raw`\new Staff { c1 << d1 \new Staff e1 >> f1 g }`,
    'c d f g',
    /seems to be an ossia/,
  ],
  'chords in the key of a B-flat part': [
    String.raw`<< \chords { d1 } \new Staff { \transposition bes r2 fis' } >>`,
    'c e g e',
  ],
  'chords at sounding pitch': [String.raw`<< \chords { c1 } \new Staff { \transposition bes r2 fis' } >>`, 'c e g e'],
};

const SETTINGS = String.raw`{ \tempo 4 = 240 \repeat volta 2 { c1\p \tempo 4 = 120
  \set Staff.midiInstrument = "flute" \set Staff.midiExpression = #0.5 d1\f } }`;

describe('the order of play', SINCE_2_24, () => {
  let movements;
  before(() => {
    movements = perform([...Object.values(CASES).map(([music]) => music), SETTINGS], COMMANDS);
  });

  for (const [index, [name, [, notes, warning]]] of Object.entries(CASES).entries()) {
    test(name, () => {
      const { tones, doubts } = movements[index];
      assert.equal(namesOf(tones), notes);
      const told = doubts
        .filter(({ about }) => about !== 'parts')
        .map(({ message, place }) => `${place[1]} ${message}`);
      if (warning) assert.match(told.join('\n'), new RegExp(`^${index + 2} .*${warning.source}.*$`));
      else assert.deepEqual(told, []);
    });
  }

  test('after a jump back, the tempo, the instrument and the loudness are those that are printed there', () => {
    const [first, second, third, fourth] = movements
      .at(-1)
      .tones.map(({ length, program, volume }) => [length, program, volume]);
    assert.deepEqual([third, fourth], [first, second]);
    assert.deepEqual([first[0], first[1], second[0], second[1]], [1, 0, 2, 73]);
  });
});
