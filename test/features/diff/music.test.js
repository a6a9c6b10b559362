import { SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';
import { assertChanges } from './comparing.js';

const AIR = "c'4 d' e' f' | g'2 a' | b'1 | c''2 r";
const staff = (name, music) => `\\new Staff \\with { instrumentName = "${name}" } { ${music} }`;
const score = (...staves) => `\\score { << ${staves.join(' ')} >> }`;
const flute = (music = AIR) => staff('Flute', music);
const oboe = (music = "e'1 | e'1 | g'1 | e'1") => staff('Oboe', music);
const edited = (name, text, old, now, expected) => [name, text, text.replace(old, now), expected];

test('only equal pages are the same, and a new layout is no change of the music', SINCE_2_24, async () => {
  const long = `\\header { title = "Air" copyright = "Free" instrument = "Air" }
    \\score { << \\new ChordNames \\with { chordChanges = ##t } \\chordmode { \\repeat unfold 16 c1 }
      \\new Staff \\with { instrumentName = "Flute" shortInstrumentName = "Fl." } { \\clef "treble_8" \\key d \\major
        \\repeat volta 2 { \\repeat unfold 4 { bes1~\\cresc | bes2( a | g1) | a1\\f } } \\key c \\major c'1 }
      \\new Staff \\with { \\RemoveAllEmptyStaves } { R1*15 c'1 c'1 } >> }
    \\markup \\wordwrap { ${'A verse that wraps elsewhere on other paper. '.repeat(6)} }`;
  const sung = `{ c'16\\startTrillSpan d' e'8( f'4) g'2\\stopTrillSpan } \\addlyrics { Strength -- en through __ it }`;
  await assertChanges([
    ['comment', `{ ${AIR} }`, `% checked\n{\n    ${AIR}\n}`, 'same'],
    ['variable', `air = { ${AIR} } { \\air }`, `tune = { ${AIR} } { \\tune }`, 'same'],
    ['rests', "{ R1*2 c'1 }", "{ R1 R1 c'1 }", 'same'],
    [
      'clock',
      '\\markup #(number->string (current-time)) { c1 }',
      '\\markup #(number->string (current-time))  { c1 }',
      'same',
    ],
    ['paper', long, `#(set-default-paper-size "a7") ${long}`, 'layout'],
    ['spacing', sung, `\\paper { ragged-right = ##f } ${sung}`, 'layout'],
    edited('break', `{ ${AIR} }`, '| b', '\\break b', 'layout'),
    edited('nudge', `{ c'1 -\\tweak extra-offset #'(0 . 0) \\p }`, '(0 .', '(0.2 .', 'layout'),
  ]);
});

test('an inserted or removed bar, staff or movement is one change', SINCE_2_24, async () => {
  const duet = score(flute(), oboe());
  const longer = score(flute(AIR.replace('| b', "| f'1 | b")), oboe("e'1 | e'1 | d'1 | g'1 | e'1"));
  const trio = score(flute("a'1 | a'1"));
  await assertChanges([
    ['bar added', duet, longer, '1 3-3'],
    ['bar removed', longer, duet, '1 3-3'],
    ['staff added', duet, score(flute(), staff('Horn', 'c1 c c c'), oboe()), '1 Horn 1-4'],
    ['staff removed', duet, score(oboe()), '1 Flute 1-4'],
    ['movement added', duet, trio + duet, '1 1-2'],
    ['after a new movement', duet, trio + duet.replace("b'1", "a'1"), '1 1-2; 2 Flute 3-3'],
    edited('longer rest', "\\compressMMRests { c'1 R1*8 d'1 e'1 }", '*8', '*9', '1 Melody 2-10'),
  ]);
});

test('whatever a player would act on is content', SINCE_2_24, async () => {
  const hymn = (soprano, alto) =>
    `\\new Staff << \\new Voice = "soprano" { \\voiceOne e''1 ${soprano} } \\new Voice = "alto" { \\voiceTwo c'1 ${alto} } >> \\addlyrics { a b }`;
  await assertChanges([
    edited('octave', "\\relative { c'1 g' a b }", "g'", 'g', '1 Melody 2-4'),
    edited('key', "{ c'1 \\key g \\major c' c' }", 'g \\major', 'f \\major', '1 Melody 2-2'),
    edited('cadenza', "{ c'1 \\cadenzaOn c'8 d' c' d' \\cadenzaOff }", "d' c'", "d' d'", '1 Melody 2-2'),
    edited('grace', "{ c'1 \\grace d'8 c'1 }", "d'8", "e'8", '1 Melody 2-2'),
    edited('tie', "{ c'1 c'1 c'1 }", "c'1 c'1 }", "c'1~ c'1 }", '1 Melody 2-2'),
    edited('repeat', "{ c'1 { d'1 e'1 f'1 } c'1 }", '{ d', '\\repeat volta 2 { d', '1 Melody 2-2; 1 Melody 4-4'),
    edited('major seventh', '\\chords { c1 f1 }', 'f1', 'f1:maj7', '1 Chords 2-2'),
    edited('slash', "{ c'1 \\appoggiatura d'8 c'1 }", 'appoggiatura', 'acciaccatura', '1 Melody 2-2'),
    edited('breath', "{ c'1 d'1 e'1 }", "d'1", "d'1 \\breathe", '1 Melody 2-2'),
    edited('closing mark', `{ c'1 d'1 \\mark "Fine" }`, 'Fine', 'D.C.', '1 2-2'),
    edited('upbeat', "{ \\partial 4 g'4 c'1 }", "g'", "a'", '1 Melody 0-0'),
    edited('numbers', "{ c'1 d'1 \\break e'1 }", "d'1", "\\set Score.currentBarNumber = 50 d'1", '1 50-50'),
    edited('cue size', "{ c'1 d'1 }", "d'1", "\\tiny d'1", '1 Melody 2-2'),
    edited('hidden', "{ c'1 d'1 }", "d'1", "\\hideNotes d'1", '1 Melody 2-2'),
    edited('figure', "<< { c'1 c'1 } \\figures { <6>1 <6> } >>", '<6> }', '<7> }', '1 Melody 2-2'),
    edited('diagram', `{ c'1 c'1^\\markup \\fret-diagram "6-x;5-3;4-2;" }`, '4-2', '4-1', '1 Melody 2-2'),
    edited('instrument', score(flute(), oboe()), 'Oboe', 'Violin', '1 Violin 1-1'),
    edited(
      'numbered',
      `\\new GrandStaff \\with { instrumentName = "Violin" } << ${staff('I', AIR)} ${staff('II', "e'1")} >>`,
      "e'1",
      "d'1",
      '1 Violin II 1-1',
    ),
    edited('alto', hymn("g'1", "e'1"), "e'1 } >>", "d'1 } >>", '1 Alto 2-2'),
    ['voices crossed', hymn("g'1", "e'1"), hymn("e'1", "g'1"), '1 Alto 2-2; 1 Soprano 2-2'],
    edited(
      'cropped',
      `#(ly:set-option 'crop #t) #(ly:set-option 'print-pages #f) { ${AIR} }`,
      "b'1",
      "a'1",
      '1 Melody 3-3',
    ),
    edited('for a document', `\\include "lilypond-book-preamble.ly" { ${AIR} }`, "b'1", "a'1", '1 Melody 3-3'),
    edited('title', `\\header { title = "Air" } { ${AIR} }`, '"Air"', '"Aria"', 'text'),
    edited('footer', `\\header { copyright = "Free 2019" } { ${AIR} }`, '2019', '2020', 'text'),
    edited('verse', `{ ${AIR} } \\markup { Sing we now }`, 'Sing we', 'we Sing', 'text'),
    edited('snippet', `{ ${AIR} } \\markup \\score { { e'1 } }`, "e'1", "f'1", 'text'),
    edited(
      'own page hook',
      `\\paper { #(define (page-post-process paper pages) #t) } { ${AIR} }`,
      "b'1",
      "a'1",
      '1 Melody 3-3',
    ),
  ]);
});

test('both sides are transposed alike', SINCE_2_24, async () => {
  await assertChanges([edited('note', `{ ${AIR} }`, "b'1", "a'1", '1 Melody 3-3')], ['--for', 'Bb']);
});
