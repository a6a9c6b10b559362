import assert from 'node:assert/strict';
import { describe } from 'node:test';
import fc from 'fast-check';
import {
  ENGINES,
  ENV,
  fingerprint,
  ly,
  midi,
  pdfInfo,
  pdfText,
  project,
  rules,
  SERIES,
  SINCE_2_24,
  until,
  watch,
} from '../../helpers.js';
import { needsUnix, OPENER, test } from '../../systems.js';
import { differences, fullScore, PROBE } from './excerpt-notes.js';
import { bars, shownIn } from './numbered-bars.js';

const TWO_MOVEMENTS = {
  'main.ly': ly(`\\include "one.ily" \\include "two.ily"
    \\header { title = "Title" }
    \\score { \\one \\midi { } } \\score { \\one \\layout { } \\midi { } } \\markup "Interval" \\score { \\two }`),
  'one.ily': `one = ${bars('a', 9)}`,
  'two.ily': `two = ${bars('b', 19)}`,
};

/** Fragments of music for a melody and the staff below it, each a whole number of bars. */
const FRAGMENTS = [
  ["c''4( d'' e'' f'' | g''4 a'') b''2~ | b''4 c''8[ d''] e''2 |", 'R1*3 |'],
  ["c''4\\< d'' e'' f'' | \\grace { g''16 a'' } g''2 a''\\! |", 'c2 \\tuplet 3/2 { d2 e f } g2 |'],
  ["\\time 3/4 c''2. | d''2~ d''4 | \\time 4/4", '\\key ees \\major \\clef tenor c2. | d2. | \\clef bass'],
  ["\\repeat volta 2 { c''1 | d''1 | } \\alternative { { e''1 | f''1 | } { g''1 | } }", 'c1~ | c1 | d1*2 | e1 |'],
  ["\\cadenzaOn c''8[ d'' e'' f''] g''1 \\cadenzaOff \\bar \"|\" a''1 |", 'c1*3/2 d1 |'],
  ["\\repeat unfold 3 { c''2 d''4. e''8 | }", '\\repeat percent 3 { c2 d | }'],
  ["<c'' e''>2 \\afterGrace d''2 { e''16 } | \\ottava 1 c'''1 | \\ottava 0", '<< { c2 d | e1 } \\\\ { a,1 | b,1 } >>'],
  ["\\tag #'part c''1 \\tag #'score d''1 |", '\\transpose c d { \\repeat tremolo 4 { c16 e } f2 }'],
  ["r2 c''2 | d''1 |", '\\cueDuring "cue" #UP R1*2'],
  ["c''2 d'' | e''1 |", '\\partCombine { e2 f | g1 } { c2 f | r1 }'],
  ["c''1 | d''1 |", '<< { c1 | d1 } \\figuremode { <6>2 <6 4> <7>1 } >>'],
];

function scoreOf(fragments, hasLyrics) {
  const line = (part) => fragments.map((fragment) => fragment[part]).join('\n');
  return ly(`\\addQuote "cue" { \\repeat unfold 40 { g4 a b c' } }
    melody = { \\autoBeamOff \\partial 4 g'4 |\n${line(0)}\n\\set Score.currentBarNumber = 90 c''1 | d''1 }
    \\book { \\bookpart { \\markup x } \\bookpart { \\score { \\keepWithTag #'score <<
      \\new ChordNames \\chordmode { s4 c1 g2:7 f1 a2:m c1*8 d1 }
      \\new Staff \\new Voice = "tune" \\melody
      ${hasLyrics ? `\\new Lyrics \\lyricsto "tune" { ${'la -- li lo __ '.repeat(30)} }` : ''}
      \\new Staff \\with { \\consists Ambitus_engraver } { \\incipit { \\clef bass c1 } \\clef bass r4 |\n${line(1)}\nc1 | d1 }
    >> \\layout { indent = 30 incipit-width = 20 } } } }`);
}

if (SERIES < 24) {
  test('a LilyPond that is too old for excerpts gets a clear error', () =>
    project(TWO_MOVEMENTS).fails(2, ['--bars', '2'], /excerpts need LilyPond 2.24 or later/));
}

for (const engine of ENGINES) {
  const onEngine = ['--engine', engine];

  describe(`excerpts under the ${engine} engine`, SINCE_2_24, () => {
    test('an excerpt has the notes and lyrics of the same bars in the full score, and no extra warning', async () => {
      const scores = fc.tuple(
        fc.shuffledSubarray(FRAGMENTS, { minLength: FRAGMENTS.length }),
        fc.infiniteStream(fc.noBias(fc.nat())),
      );
      for (const [index, [fragments, numbers]] of fc.sample(scores, { seed: engine.length, numRuns: 2 }).entries()) {
        const p = project({ 'main.ly': scoreOf(fragments, index === 0) });
        const full = fullScore(p, (await p.json([...onEngine, '--', ...PROBE])).jobs[0]);
        const { bars, notes } = full.movements[0];
        assert.ok(notes.filter(({ link }) => full.isCountable(link)).length > 70);
        for (let window = 0; window < 5; window++) {
          const first = numbers.next().value % bars.length;
          const last = Math.min(first + (numbers.next().value % 5), bars.length - 1);
          const [from, to] = [bars[first].number, bars[last].number];
          const [{ excerpt, diagnostics }] = (await p.json([...onEngine, '--bars', `1:${from}-${to}`])).jobs;
          assert.equal(excerpt, `movement 1, ${from === to ? `bar ${from}` : `bars ${from}-${to}`}`);
          assert.deepEqual([differences(full, 1, from, to, p.path('output/song-excerpt.pdf')), diagnostics], [[], []]);
        }
      }
    });

    test('--bars takes the first movement that has them, and leaves the full score alone', async () => {
      const p = project({ ...TWO_MOVEMENTS, 'output/song.pdf': 'full' });
      assert.match(
        (await p.ok([...onEngine, '--bars', '3-4'])).stdout,
        /^✓ main.ly {2}output\/song-excerpt.pdf {2}movement 1, bars 3-4 /,
      );
      assert.equal(shownIn(p), 'a3 a4');
      assert.match(pdfInfo(p.path('output/song-excerpt.pdf'), '-url'), /one.ily:4:/);
      assert.doesNotMatch(pdfText(p.path('output/song-excerpt.pdf')), /Title|Interval/);
      assert.match((await p.ok([...onEngine, '--bars', '9-10'])).stdout, /movement 2, bars 9-10/);
      await p.ok([...onEngine, '--bars', '2:3', 'format=svg']);
      assert.deepEqual(
        [shownIn(p), p.files(), p.read('output/song.pdf')],
        ['b3', ['song-excerpt.pdf', 'song.pdf'], 'full'],
      );
      await p.fails(
        1,
        [...onEngine, '--bars', '1:10'],
        /no movement 1 with bar 10: its movements and bars are 1:1-9, 2:1-19$/m,
      );
      assert.equal(shownIn(p), 'b3');
    });

    test('--at shows the bars around a line where it first sounds, in each target that uses it', async () => {
      const p = project({
        ...TWO_MOVEMENTS,
        'part-twice.ly': ly('\\include "two.ily" { R1*20 \\two \\two }'),
        'part-other.ly': ly('{ c1 }'),
        'part-sung.ly': ly(`<< \\new Voice = "v" { \\repeat unfold 20 { c'2( d'4) e' } } \\new Lyrics \\lyricsto "v" {
          ${'la '.repeat(20)}\nhere\n${'la '.repeat(19)} } >>`),
      });
      const { ok, jobs } = await p.json([...onEngine, '--at', 'two.ily:6', 'main', 'twice', 'other']);
      assert.deepEqual(
        [ok, ...jobs.map(({ excerpt }) => excerpt)],
        [true, 'movement 2, bars 3-7', 'movement 1, bars 23-27', undefined],
      );
      assert.deepEqual([shownIn(p, 'song-part-twice-excerpt'), p.files().length], ['b3 b4 b5 b6 b7', 2]);
      assert.match((await p.ok([...onEngine, '--at', 'part-sung.ly:4', 'sung'])).stdout, /bars 9-13/);
      await p.fails(
        1,
        [...onEngine, '--at', 'main.ly:3'],
        /no bar of this score is written on main.ly:3: its music in main.ly is on lines 4$/m,
      );
    });
  });
}

describe('excerpts', SINCE_2_24, () => {
  test('an excerpt looks as if its bars had been written alone', async () => {
    const score = (music) =>
      ly(`#(set-global-staff-size 26) \\header { tagline = ##f } \\bookpart { \\paper { indent = 30 } \\score {
        \\new Staff \\with { instrumentName = "Horn" shortInstrumentName = "Hn" } \\transpose f c' { ${music} }
        \\layout { \\override NoteHead.color = #red } } }`);
    const state = '\\key ees \\major \\clef bass \\time 3/4';
    const p = project({
      'main.ly': score(
        `c'1 \\mark \\default \\key d \\major d'1 ${state} R2.*4 \\mark \\default c2 aes4 \\key c \\major \\time 2/4 c2`,
      ),
      'alone.ly': score(`${state} \\set Score.currentBarNumber = 5 R2.*2 \\mark 2 c2 aes4`),
    });
    await p.ok(['alone']);
    await p.ok(['--bars', '5-7']);
    assert.equal(fingerprint(p.path('output/song-excerpt.pdf')), fingerprint(p.path('output/song-alone.pdf')));
  });

  test('movements are counted through books and Scheme, and bars through alternatives that share numbers', async () => {
    const p = project({
      'main.ly':
        ly(`\\book { \\bookOutputName "own" ${bars('a', 2)} } #(add-score (scorify-music #{ ${bars('b', 2)} #}))
        { \\set Score.alternativeNumberingStyle = #'numbers \\repeat volta 2 { c1 } \\alternative { c1 c1 } ${bars('c', 2)} }`),
    });
    await p.ok(['--bars', '2:2']);
    assert.deepEqual([shownIn(p), p.files()], ['b2', ['song-excerpt.pdf']]);
    await p.ok(['--bars', '4']);
    assert.equal(shownIn(p), 'c2');
  });

  test('a failed bar check is shown only in the passage, and an error keeps the last excerpt', async () => {
    const p = project({ 'main.ly': ly("{ c'1 | c'2 | c'2 | c'1 | c'1 |\nc'2 | c'2 | c'1 }") });
    assert.match((await p.ok(['--bars', '4-5'])).stderr, /^main.ly:3:\d+: warning: bar ?check failed/);
    assert.equal((await p.ok(['--bars', '3-4'])).stderr, '');
    const good = p.read('output/song-excerpt.pdf');
    p.write({ 'main.ly': ly("{ c'1 c'1 \\oops }") });
    await p.fails(1, ['--bars', '1'], /main.ly:2:\d+: error: unknown/);
    assert.equal(p.read('output/song-excerpt.pdf'), good);
  });

  test('a passage that crashes LilyPond gives its whole movement, and says so', async () => {
    const crash =
      "\\applyContext #(lambda (c) (if (eq? #t (ly:context-property c 'skipTypesetting)) (kill (getpid) SIGSEGV)))";
    const p = project({ 'main.ly': ly(`${bars('a', 1)} { c'1 ${crash} ${bars('b', 3)} }`) });
    assert.match((await p.ok(['--bars', '2:4'])).stdout, /all of movement 2, since the passage could not be cut out/);
    assert.equal(shownIn(p), 'b1 b2 b3');
  });

  test('with no target it takes the only score, and runs no command on the result', async () => {
    needsUnix('Unix commands');
    const list = "{ pattern: 'release', targets: ['clean', 'scores/a'], run: 'touch released' }";
    const p = project({ 'scores/a.ly': ly(bars('a', 2)), 'mkly-rules.js': rules(list), 'output/song-a.pdf': 'full' });
    await p.ok(['--bars', '2']);
    await p.ok(['--bars', '1', 'release']);
    assert.deepEqual([p.files(), p.has('released')], [['song-a-excerpt.pdf', 'song-a.pdf'], false]);
    assert.equal(
      (await p.ok(['-n', '--bars', '1'])).stdout,
      '# "output/song-a-excerpt.pdf" is an excerpt, which only mkly can cut\n',
    );
    p.write({ 'b.ly': midi() });
    await p.fails(2, ['--bars', '1'], /there are several scores: b.ly, scores\/a.ly.\nAdd the one that you mean/);
    await p.fails(1, ['--bars', '1', 'b'], /it prints no score/);
    await p.fails(2, ['--bars', '5-3'], /"5-3" is no range of bars/);
    await p.fails(2, ['--at', 'c.ly:3'], /there is no file "c.ly".\nDid you mean "b.ly"/);
  });

  test('--follow opens once, and shows the bars of each save', async (t) => {
    const p = project({ ...TWO_MOVEMENTS, [`../bin/${OPENER}`]: '#!/bin/sh\necho "$1" >> ../opened' });
    const w = watch(t, p, ['--follow', '--open'], { PATH: `${p.path('../bin')}:${ENV.PATH}` });
    const next = async () => (await w.next()).jobs[0].excerpt;
    const edit = (file, ...pairs) =>
      p.write({ [file]: pairs.reduce((text, [from, to]) => text.replace(from, to), p.read(file)) });
    assert.equal(await next(), 'movement 1, bars 1-5');
    edit('two.ily', ['b17', 'z17'], ['b7', 'z7']);
    assert.deepEqual([await next(), shownIn(p)], ['movement 2, bars 5-9', 'b5 b6 b8 b9 z7']);
    edit('main.ly', ['title = "Title"', 'tagline = "new1"']);
    assert.deepEqual([await next(), shownIn(p)], ['movement 2, bars 5-9', 'b5 b6 b8 b9 new1 z7']);
    edit('one.ily', ['"a8"', '"a8" \\oops']);
    assert.deepEqual([(await w.next()).ok, shownIn(p)], [false, 'b5 b6 b8 b9 new1 z7']);
    edit('one.ily', [' \\oops', '']);
    assert.equal(await next(), 'movement 1, bars 6-9');
    edit('two.ily', [/.*b12.*\n/, '']);
    assert.equal(await next(), 'movement 2, bars 10-14');
    // A save cancels the excerpt under way, and on a long line the edit's column chooses the bar.
    p.write({ 'one.ily': `#(system "touch ../../hangs; sleep 300") one = { ${"c'1 ".repeat(30)}}` });
    await until(() => p.has('../hangs'));
    p.write({ 'one.ily': `one = { ${"c'1 ".repeat(30)}}` });
    await w.next();
    p.write({ 'one.ily': `one = { ${"c'1 ".repeat(19)}d'1 ${"c'1 ".repeat(10)}}` });
    assert.equal(await next(), 'movement 1, bars 18-22');
    assert.deepEqual(p.lines('../opened'), [p.path('output/song-excerpt.pdf')]);
  });
});

test('a chord grid is cut', SINCE_2_24, async () => {
  const p = project({ 'main.ly': ly('\\new ChordGrid \\chordmode { c1 f g c a:m d:m e b }') });
  const [job] = (await p.json(['--bars', '3-6'])).jobs;
  assert.deepEqual([job.excerpt, job.diagnostics], ['movement 1, bars 3-6', []]);
  assert.match(pdfText(p.path('output/song-excerpt.pdf')).replace(/[^A-Gm]/g, ''), /^GCAmDm/);
});
