import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { ly, project, rules, SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';

/** Each case stands on a line of its own, and must get just the warning that it names, or none. */
async function assertWarnings(args, cases) {
  const p = project({ 'main.ly': ly(cases.map(([music]) => `\\score { ${music} }`).join('\n')) });
  const { ok, jobs } = await p.json(args);
  assert.ok(ok);
  const { diagnostics } = jobs[0];
  for (const [index, [music, expected]] of cases.entries()) {
    const messages = diagnostics.filter(({ line }) => line === index + 2).map(({ message }) => message);
    assert.equal(messages.length, expected ? 1 : 0, `${music}: ${messages}`);
    if (expected) assert.match(messages[0], expected);
  }
  assert.equal(diagnostics.length, cases.filter(([, expected]) => expected).length);
}

const figures = (text) => `<< \\new Staff { \\clef bass g1 } \\new FiguredBass \\figuremode { ${text}1 } >>`;
const ADDS_NOTE = `#(lambda (context) (ly:broadcast (ly:context-event-source context)
  (ly:make-stream-event (ly:make-event-class 'note-event)
    (cons (cons 'music-cause #{ e'1 #}) (ly:music-mutable-properties #{ e'1 #})))))`;

describe('warnings of transposing', SINCE_2_24, () => {
  test('what holds a pitch and does not move gets a warning at its line, and ordinary text gets none', () =>
    assertWarnings(
      ['--transpose', '+2'],
      [
        [figures('<6 _!>'), /accidental in this figure/],
        [figures('<6\\\\ 4>')],
        ["{ c''1\\turn^\\markup \\tiny \\flat }", /accidental is text/],
        [
          '{ c\'\'1^\\markup \\column { \\musicglyph "scripts.turn" \\musicglyph "accidentals.sharp" } }',
          /accidental is text/,
        ],
        ['{ c\'2^"C" b^"G7" }', /chord name is text/],
        ["{ c'1^\\markup { B \\flat \\super 7 } }", /chord name is text/],
        ['{ c\'2 c\' } \\addlyrics { Am "E7" }', /chord name is text/],
        ["{ \\set Staff.keyAlterations = #`((6 . ,FLAT)) c'1 }", /keyAlterations/],
        ["{ e'1\\1 }", /string number/],
        ["{ e'1-0 }", /open string/],
        ["{ e'1-1 }", /fingering/],
        ['{ c\'2^"Capo 2" c\'^"Da capo" }', /capo/],
        ["{ e''1\\flageolet }", /harmonic/],
        ['{ c\'1^\\markup \\fret-diagram-terse "x;3;2;o;1;o;" }', /diagram/],
        ['{ c\'1^\\markup \\harp-pedal "^v-|vv-v" }', /diagram/],
        ["{ c'2 \\withMusicProperty untransposable ##t { e'2 } }", /untransposable/],
        ["\\new Staff \\with { \\omit KeySignature } { \\key d \\major d'1 }", /hides its key signature/],
        ["{ c'2 \\clef percussion c' }", /percussion and pitched/],
        ['{ c\'4^"A" d\'^"B" e\'^"Fine" f\'^"D.C." \\mark "C" c\'^\\markup \\box G c\' c\'^"dim." c\'^"a 2" }'],
        ['{ c\'2^\\markup { Clarinet in B \\flat } c\'^"sul G" } \\addlyrics { A -- men }'],
      ],
    ));

  test('a change of octave or clef alone sets off none of them', () =>
    assertWarnings(['--for', 'cello'], [[figures('<6 _!>')], ["{ c''1\\turn^\\markup \\flat c''^\"G7\" }"]]));

  test('what does not suit an instrument gets a warning at its line', () =>
    assertWarnings(
      ['--for', 'trumpet'],
      [
        [
          "{ c'1 c'' \\repeat unfold 2 g' c'''' }",
          /^bar 5 is too high for trumpet in B-flat, and the staff does not fit/,
        ],
        ["{ c'1 \\new CueVoice c'''' }"],
        ['\\new TabStaff { e,1 }', /only tablature/],
        ["<< \\chords { d1 } \\new Staff { \\transposition bes \\key d \\major d'1 } >>", /sounding pitch/],
        ["{ c'2 \\set Voice.middleCPosition = #1 c' }", /middleCPosition/],
        ["\\new Staff \\with { \\omit Clef } { c'1 }", /hides its clef/],
        ["\\new Staff \\repeat unfold 2 { c'1 \\transposition a }", /repeated under another/],
      ],
    ));

  test("a note that Scheme makes during engraving gets a warning, and the score's procedures run only once", async () => {
    const counts = '\\applyContext #(lambda (context) (display "ran\\n"))';
    const engraver = '\\consists #(make-engraver ((finalize engraver) (display "ran\\n")))';
    const p = project({
      'main.ly': ly(`\\new Voice \\with { ${engraver} } { c'1 ${counts} \\applyContext ${ADDS_NOTE} s1 }`),
    });
    const { stdout, stderr } = await p.ok(['--transpose', '+2']);
    assert.match(stderr, /^main\.ly:\d: warning: the score's Scheme makes this music while it is engraved/m);
    assert.equal((stdout + stderr).match(/\bran\b/g).length, 2);
  });

  test('a file that the score writes under one name in every key gets a warning', async () => {
    const writes = (name) => `#(close-port (open-output-file ${name}))`;
    const own = writes('(string-append (ly:parser-output-name) ".txt")');
    const p = project({ 'main.ly': ly(`${writes('"song.toc"')} ${own} { c'1 }`) });
    const { stderr } = await p.ok(['--transpose', '+2']);
    assert.deepEqual(stderr.match(/\S+(?= in every key)/g), ['output/song.toc']);
  });

  test('many warnings of one kind are counted, fail under --strict, and can be tolerated', async () => {
    const p = project({ 'main.ly': ly(`{\n${"e'1\\1\n".repeat(8)}}`) });
    const { stderr } = await p.fails(1, ['--transpose', '+2', '--strict'], /main\.ly:7: .*on 3 more lines/);
    assert.equal(stderr.match(/warning: /g).length, 5);
    p.write({ 'mkly-rules.js': rules('', "export const settings = { tolerate: ['string number'] };") });
    await p.ok(['--transpose', '+2', '--strict']);
  });

  test('a chosen octave that is out of range, a chart with no key and a namesake get warnings', async () => {
    const p = project({ 'air.ly': ly("{ c'1 }"), 'air-in-G.ly': ly("{ g'1 }"), 'chart.ly': ly('\\chords { f1 }') });
    assert.match((await p.ok(['air', '--for', 'flute-low,viola-low'])).stderr, /^$/);
    p.write({ 'wide.ly': ly("{ c'1 c''' }") });
    assert.match(
      (await p.ok(['wide', '--for', 'flute-low'])).stderr,
      /bar 1 is too low for flute\n +It fits with --for flute\./,
    );
    assert.match((await p.ok(['chart', '--transpose', 'G'])).stderr, /taken to be in C/);
    assert.match((await p.ok(['air', '--transpose', 'G'])).stderr, /air-in-G\.ly has the same output name/);
  });
});
