// An excerpt preprocesses only the movements that it needs, and looks first in the one that it showed last.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { ENGINES, fingerprint, ly, pdfText, project, SINCE_2_24, watch } from '../../helpers.js';
import { test } from '../../systems.js';
import { movementsShown, SHARED } from './shared-music.js';

const excerptOf = async (p, ...args) => (await p.json(args)).jobs[0].excerpt;
const wordsIn = (p) => pdfText(p.path('output/song-excerpt.pdf'));

/** An excerpt of all of `score` must have the pixels of a full build that stops before `later`. */
async function assertUnaffected(score, later, args = []) {
  const start = `\\header { tagline = ##f } ${score}`;
  const p = project({ 'main.ly': ly(`${start}\n${later}\n{ c'1 }`), 'alone.ly': ly(start) });
  await p.ok(['alone']);
  const [job] = (await p.json([...args, '--bars', '1:1-2'])).jobs;
  assert.deepEqual([job.excerpt, job.diagnostics], ['movement 1, bars 1-2', []]);
  assert.equal(fingerprint(p.path('output/song-excerpt.pdf')), fingerprint(p.path('output/song-alone.pdf')));
}

test('a score gets the layout of its book part or its book, on a LilyPond that has those', async (t) => {
  if (SINCE_2_24.skip) return t.skip(SINCE_2_24.skip);
  // No release takes a \layout there yet. So this one is kept in the \paper, where a stand-in for the lookup finds it.
  const lookUp = `#(module-define! (resolve-module '(lily)) 'ly:book-lookup (lambda (book name)
    (let ((paper (ly:book-paper book))) (if paper (ly:output-def-lookup paper name) '()))))`;
  const layout = (name) => `\\layout { \\context { \\Staff instrumentName = "${name}Layout" } }`;
  const own = (name) => `\\paper { #(define $defaultlayout ${name}Layout) }`;
  const p = project({
    'main.ly': ly(`${lookUp} ${layout('file')} bookLayout = ${layout('book')} partLayout = ${layout('part')}
      \\book { ${own('book')}
        \\bookpart { ${own('part')} \\score { c'1 } \\score { c'1 ${layout('score')} } }
        \\bookpart { \\score { c'1 } } }
      \\book { \\score { c'1 } }`),
  });
  for (const [index, name] of ['part', 'score', 'book', 'file'].entries()) {
    await p.ok(['--bars', `${index + 1}:1`]);
    assert.deepEqual(wordsIn(p).match(/\w+Layout/g), [`${name}Layout`]);
  }
});

describe('a movement that is preprocessed late', SINCE_2_24, () => {
  for (const engine of ENGINES) {
    test(`has the quotes and cues of its own place in the file, under the ${engine} engine`, async () => {
      const quotes = (name) => `\\addQuote "flute" { g'1^"${name}Quote" g'1^"${name}Cue" }`;
      const score = `\\new Staff \\with { quotedCueEventTypes = #'(note-event text-script-event) }
        \\new Voice { \\quoteDuring "flute" s1 \\cueDuring "flute" #UP R1 }`;
      const p = project({ 'main.ly': ly([quotes('early'), quotes('late'), quotes('unused')].join(`\n${score}\n`)) });
      const shown = async (...args) => [
        await excerptOf(p, '--engine', engine, ...args),
        wordsIn(p)
          .match(/\w+[QC]\w+/g)
          .sort(),
      ];
      assert.deepEqual(await shown('--bars', '1:1-2'), ['movement 1, bars 1-2', ['earlyCue', 'earlyQuote']]);
      assert.deepEqual(await shown('--bars', '2:1-2'), ['movement 2, bars 1-2', ['lateCue', 'lateQuote']]);
      assert.deepEqual(await shown('--at', 'main.ly:5'), ['movement 2, bars 1-2', ['lateCue', 'lateQuote']]);
    });
  }

  test('repeats chords, splits voices and sets cue clefs by the settings at its position in the file', () =>
    assertUnaffected(
      `\\addQuote "bass" { c1 c1 }
      \\new Staff \\new Voice { <c' e'>4-> q << { c''4 4 } \\\\ { g'2 } >> \\cueDuringWithClef "bass" #UP "bass" R1 }`,
      `#(define $chord-repeat-events '(articulation-event))
      #(set! (@@ (lily) direction-polyphonic-grobs) '())
      #(add-new-clef "bass" "clefs.C" 0 0 0)`,
    ));

  test('keeps the events that chords were to repeat', () =>
    assertUnaffected(
      "#(define $chord-repeat-events '(articulation-event)) { <c' e'>1-> q }",
      "#(define $chord-repeat-events '())",
    ));

  test('ignores length limits and preprocessing steps that are set after it', () =>
    assertUnaffected(
      "{ c'1 d'1 }",
      `showFirstLength = R4 showLastLength = R4
      #(set! toplevel-music-functions (cons (lambda (m) #{ \\transpose c d #m #}) toplevel-music-functions))`,
    ));

  test("gets the user's own preprocessing step, with the values from when it was parsed", () =>
    assertUnaffected(
      `goal = ##{ e #}
      #(set! toplevel-music-functions (cons (lambda (m) #{ \\transpose c #goal #m #}) toplevel-music-functions))
      { c'1 d'1 }`,
      'goal = ##{ g #} #(set! toplevel-music-functions (cdr toplevel-music-functions))',
    ));

  test('is shortened by a showFirstLength that is taken back later', async () => {
    const p = project({
      'main.ly': ly("showFirstLength = R1*2 { c'1 1 1 1 1 1 } showFirstLength = ##f { c'1 1 1 1 1 }"),
    });
    assert.equal(await excerptOf(p, '--bars', '5'), 'movement 2, bar 5');
  });

  test('gives its real music to a markup and to Scheme, also through a variable', async () => {
    const music = "{ <c' e'>2 q << { c''2 } \\\\ { g'2 } >> }";
    await assertUnaffected(
      `inner = \\markup \\score { ${music} }
      stored = \\score { ${music} }
      #(define notes (extract-named-music (ly:score-music stored) 'NoteEvent))
      #(define facts (format #f "~a ~a" (ly:music-property (ly:score-music stored) 'name) (length notes)))
      changed = \\score { { c'1^\\inner <c' e'>2^#facts q } }
      #(ly:music-transpose (ly:score-music changed) #{ d' #})
      \\score { \\changed }`,
      '',
    );
    await assertUnaffected("stored = \\score { { <c' e'>1 q } } \\score { \\stored }", '\\score { \\stored }');
  });

  test('keeps its number, which an empty score does not have', async () => {
    const p = project({
      'main.ly': ly(`\\score { { } } { c'1 } \\score { << { } \\\\ { } >> } \\markup \\score { { c'1 } }
        { <c' e'>1*0 q1^"second" } \\score { { c'1 } \\midi { } }
        { c'1^"third" }`),
    });
    assert.equal(await excerptOf(p, '--at', 'main.ly:4'), 'movement 3, bar 1');
    await p.ok(['--bars', '2:1']);
    assert.match(wordsIn(p), /second/);
  });

  test('counts as a movement if Scheme filled it in after its length was cached', async () => {
    const p = project({
      'main.ly': ly(`filled = { } #(ly:music-set-property! filled 'length ZERO-MOMENT)
        #(ly:music-set-property! filled 'elements (list #{ c'1 #}))
        \\score { \\filled } { c'1 c'1 }`),
    });
    assert.equal(await excerptOf(p, '--bars', '2'), 'movement 2, bar 2');
  });

  test('gives its warnings when it is shown, and its errors always', async () => {
    const p = project({ 'main.ly': ly('{ q1 c1 }\n{ \\quoteDuring "late" s1 c1 }\n{ c1 }\n\\addQuote "late" { c1 }') });
    assert.match((await p.ok(['--bars', '1:2'])).stderr, /^main.ly:2:\d+: warning: Bad chord repetition/);
    assert.match((await p.ok(['--bars', '2:2'])).stderr, /^main.ly:3:\d+: warning: cannot find quoted music/);
    assert.equal((await p.ok(['--bars', '3:1'])).stderr, '');
    assert.doesNotMatch((await p.ok(['--bars', '3:1', '--', '-dcheck-internal-types'])).stderr, /mkly-/);
    await p.fails(1, ['--bars', '3:1', '--', '-dwarning-as-error'], /Bad chord repetition/);
    p.write({ 'main.ly': ly('{ c1 }\n{ c1 \\oops }') });
    await p.fails(1, ['--bars', '1:1'], /main.ly:3:\d+: error: unknown/);
  });
});

describe('music that is in two movements', SINCE_2_24, () => {
  test('is shown by --at where it first sounds', async () => {
    assert.equal(await excerptOf(project(SHARED), '--at', 'notes.ily:2'), 'movement 1, bars 1-2');
  });

  test('is shown by --follow in the movement that was shown last', async (t) => {
    const p = project(SHARED);
    const w = watch(t, p, ['--follow']);
    await w.next();
    assert.deepEqual(await movementsShown(p, w), [2, 2, 1, 1]);
  });
});
