// Each case is a score, and the same score transposed by hand.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { ENGINES, SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';
import { assertSamePages } from './comparing.js';

const FLUTE = "flute = { c''4 d'' e'' f'' g''1 }";
const QUOTES = { before: `${FLUTE} \\addQuote flute \\flute` };
const quotesIn = (pitch) => ({
  ...QUOTES,
  beforeExpected: `${FLUTE} \\addQuote flute \\transpose c' ${pitch} \\flute`,
});

const upATone = (music) => [music, `\\transpose c d ${music}`];
const INCIPIT = '\\incipit { \\clef "petrucci-c1" c\'1 }';
const WITH_INDENT = '\\layout { indent = 30 incipit-width = 20 }';
const inMarkup = (music) => `\\markup \\score { ${music} }`;

const UP_A_TONE = {
  'a melody': upATone("{ \\key c \\major c'4 fis' bes' c'' }"),
  'chord names, frets and lyrics': upATone(
    `<< \\new ChordNames \\chordmode { c2 g:7/b } \\new FretBoards \\chordmode { c2 g:7 }
     \\new Staff { \\key c \\major e'2 d' } \\addlyrics { la la } >>`,
  ),
  'a trill, a pitched rest and a cluster': upATone(
    "{ \\key f \\major \\pitchedTrill c''4\\startTrillSpan des'' c''\\stopTrillSpan b'\\rest \\makeClusters { c'8 g' } }",
  ),
  'combined parts': upATone("\\new Staff << \\key g \\major \\partCombine { g'2 b' } { g'2 d' } >>"),
  'voices that share their keys, ties and beams': upATone(
    "\\new Staff \\new Voice << { \\key f \\major a'8[ a']~ a'2.\\p } { \\key f \\major f'8[ f']~ f'2.\\p } >>",
  ),
  tablature: upATone('\\new TabStaff { e,2 b }'),
  'a cue and a quote': upATone('\\new Staff { \\key c \\major \\cueDuring flute #UP R1 \\quoteDuring flute s1 }'),
  'a quote over a skip': upATone('\\new Staff { \\key c \\major \\quoteDuring flute { \\skip 1 } }'),
  'no key': ["{ c'2 fis' }", "{ \\key d \\major d'2 gis' }"],
  'no key, with chord names above': ["<< \\chords { c1 } { c'1 } >>", "<< \\chords { d1 } { \\key d \\major d'1 } >>"],
  'no key at first': ["{ c'1 \\key f \\major f' }", "{ \\key d \\major d'1 \\key g \\major g' }"],
  'no key, in a repeat': ["\\repeat unfold 2 { c'1 }", "{ \\key d \\major d'1 d' }"],
  'no key, under a grace note': [
    "<< \\new Staff { \\grace d'8 c'1 } \\new Staff { e'1 } >>",
    "<< \\new Staff { \\key d \\major \\grace e'8 d'1 } \\new Staff { \\key d \\major \\grace s8 fis'1 } >>",
  ],
  'no key, and the signature hidden': [
    "\\new Staff \\with { \\omit KeySignature } { e'1 }",
    "\\new Staff \\with { \\omit KeySignature } { fis'1 }",
  ],
  'a single chord': ["<c' e'>1", "{ \\key d \\major <d' fis'>1 }"],
  'too many sharps, with the key in a voice of its own': [
    `<< \\chords { fis1 des } \\new Staff << { ais'1 f' } { \\key fis \\major s1 \\key des \\major s } >> >>`,
    `<< \\chords { aes1 ees } \\new Staff << { c''1 g' } { \\key aes \\major s1 \\key ees \\major s } >> >>`,
  ],
  'a triple sharp': ["{ \\key c \\major eisis'1 }", "{ \\key d \\major gis'1 }"],
  'drums, and percussion on an ordinary staff': [
    "<< \\new DrumStaff \\drummode { bd2 sn } \\new Staff { \\clef percussion c'2 e' } \\new RhythmicStaff { c2 c } >>",
    "<< \\new DrumStaff \\drummode { bd2 sn } \\new Staff { \\clef percussion c'2 e' } \\new RhythmicStaff { c2 c } >>",
  ],
  'an incipit': [
    `\\new Staff \\with { instrumentName = "S" } { ${INCIPIT} c'1 } ${WITH_INDENT}`,
    `\\new Staff \\with { instrumentName = "S" } { ${INCIPIT} \\key d \\major d'1 } ${WITH_INDENT}`,
  ],
  'an incipit made by hand': [
    `\\new Staff \\with { instrumentName = ${inMarkup("{ e'1 }")} } { c'1 } ${WITH_INDENT}`,
    `\\new Staff \\with { instrumentName = ${inMarkup("{ e'1 }")} } { \\key d \\major d'1 } ${WITH_INDENT}`,
  ],
  'notes in a markup': [
    `{ c'1^${inMarkup("{ e'1 }")} }`,
    `{ \\key d \\major d'1^${inMarkup("{ \\key d \\major fis'1 }")} }`,
  ],
  'a context of its own': upATone("\\new Tune { \\key c \\major e'1 }").map(
    (music) =>
      `${music} \\layout { \\context { \\Staff \\name Tune \\alias Staff } \\context { \\Score \\accepts Tune } }`,
  ),
};

const FOR_B_FLAT = {
  'a melody with chords': [
    "<< \\chords { f1 c:7/e } { \\key f \\major a'1 g' } >>",
    "<< \\chords { g1 d:7/fis } { \\key g \\major b'1 a' } >>",
  ],
  'a bass line with changes of clef': [
    '{ \\clef bass c1 \\clef tenor e \\clef "treble_8" g }',
    "{ \\key d \\major d'1 fis' a' }",
  ],
  'a part that is in B flat already': Array(2).fill("{ \\transposition bes \\key d \\major d'2 a'' }"),
  'a horn part': ["{ \\transposition f \\key c \\major g'2 c'' }", "{ \\key g \\major d'2 g' }"],
  'a change of instrument': [
    "{ \\transposition a \\key ees \\major g'1 \\transposition bes \\key d \\major fis' }",
    "{ \\key d \\major fis'1 \\key d \\major fis' }",
  ],
  'a piano': [
    "\\new PianoStaff << \\new Staff { c'''1 } \\new Staff { \\clef bass c,1 } >>",
    "\\new PianoStaff << \\new Staff { \\key d \\major d'''1 } \\new Staff { \\clef bass \\key d \\major d,1 } >>",
  ],
  'a guitar': [
    `<< \\new FretBoards \\chordmode { c1 } \\new Staff { \\clef "treble_8" g1^\\markup \\fret-diagram-terse "x;3;2;o;1;o;" }
     \\new TabStaff { g1 } >>`,
    `<< \\new Staff { \\key d \\major a'1 }
     \\new TabStaff \\with { \\RemoveAllEmptyStaves keepAliveInterfaces = #'() } { g1 } >>`,
  ],
  'a cue in a part for E flat': [
    "\\new Staff { \\transposition ees \\key a \\major \\cueDuring flute #DOWN R1 e''1 }",
    "\\new Staff { \\key d \\major \\cueDuring flute #DOWN R1 a'1 }",
  ],
};

const FOR_VIOLA = {
  'a high tune': ["{ \\key g \\major g'2 g'' }", "{ \\clef alto \\key g \\major g2 g' }"],
  'a tune that would fall below the lowest string': ["{ b2 c''' }", "{ \\clef alto b2 c''' }"],
  'an ottava': ["{ c'2 \\ottava 1 g' }", "{ \\clef alto c'2 \\ottava 1 g' }"],
  'a clef that is set later in the same moment': [
    "\\new Staff << { c'1 e' } { \\clef bass s1 \\clef treble s } >>",
    "\\new Staff << { \\clef alto c'1 e' } { s1 s } >>",
  ],
  'seven sharps': ["{ \\key cis \\major eis'1 }", "{ \\clef alto \\key des \\major f'1 }"],
};

describe('transposed pages', SINCE_2_24, () => {
  for (const engine of ENGINES) {
    test(`--transpose gives the pages of a score transposed by hand, under the ${engine} engine`, async () => {
      const { run } = await assertSamePages(['--engine', engine, '--transpose', '+2'], UP_A_TONE, quotesIn("d'"));
      assert.equal(run.stderr, '');
    });
  }

  test('--for Bb starts from sounding pitch, and names the instrument', async () => {
    const { before, beforeExpected } = quotesIn("d'");
    const named = `${beforeExpected} \\header { instrument = "For B-flat instruments" }`;
    const { run } = await assertSamePages(['--for', 'Bb'], FOR_B_FLAT, { before, beforeExpected: named });
    assert.equal(run.stderr, '');
  });

  test('--for viola changes the clef and the octave', async () => {
    await assertSamePages(['--for', 'viola'], FOR_VIOLA, { beforeExpected: '\\header { instrument = "For viola" }' });
  });

  test('-high and -low move the octave by one', async () => {
    const beforeExpected = '\\header { instrument = "For cello" }';
    await assertSamePages(['--for', 'cello-high'], { tune: ["{ g'1 }", "{ \\clef bass g'1 }"] }, { beforeExpected });
    await assertSamePages(['--for', 'cello-low'], { tune: ["{ g'1 }", '{ \\clef bass g,1 }'] }, { beforeExpected });
  });

  test("a key is reached from the first score's sounding key, and later movements keep their relation", async () => {
    await assertSamePages(['--transpose', 'G'], {
      'drums come first': Array(2).fill('\\new DrumStaff \\drummode { bd1 }'),
      'sounding in A minor': [
        "{ \\transposition bes \\key b \\minor b'1 }",
        "{ \\transposition bes \\key a \\minor a'1 }",
      ],
      'the next movement': ["{ \\key f \\major f'1 }", "{ \\key ees \\major ees'1 }"],
    });
    await assertSamePages(['--transpose', 'F#'], { 'a tritone goes up': ["{ c'1 }", "{ \\key fis \\major fis'1 }"] });
  });

  test('--transpose comes before --for', async () => {
    const cases = { tune: ["{ \\key c \\major g'1 }", "{ \\key g \\major d''1 }"] };
    const beforeExpected = '\\header { instrument = "For E-flat instruments" }';
    const { p } = await assertSamePages(['--for', 'Eb', '--transpose', '-2'], cases, { beforeExpected });
    assert.deepEqual(p.files(), ['song-down2-for-Eb.pdf']);
  });
});
