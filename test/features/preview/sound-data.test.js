// The preview's sound, from LilyPond to the timeline that the page plays.
import assert from 'node:assert/strict';
import { ENGINES, fingerprint, ly, project, SERIES, until } from '../../helpers.js';
import { eventsOf, onsetsOfMidi, onsetsOfTones, ownMidi } from '../../music/reading-midi.js';
import { test } from '../../systems.js';
import { finishedState, hear, linksAt, midiFileOf } from './hearing.js';
import { preview } from './previewing.js';

async function previewed(t, source, args = []) {
  const p = project({ 'main.ly': source });
  const { address, run, stop } = await preview(t, p, args);
  const state = await finishedState(address);
  assert.ok(state.pages, run.stderr);
  const pdfs = await Promise.all(state.pages.pdfs.map((pdf) => hear(address, pdf)));
  return { p, address, run, stop, state, pdfs, ...pdfs[0], ofPart: ofPartIn(pdfs[0].sound) };
}

/** The note names that the heads' links lead to. A head without a point is a dash. */
function namesAt(heads, links, source) {
  const lines = source.split('\n');
  const nameAt = ({ line, char }) => /^[a-z]+[',]*/.exec(lines[line - 1].slice(char))?.[0];
  return heads.map(({ point }) => (point ? linksAt(links, point).map(nameAt).find(Boolean) : '-')).join(' ');
}

/** Returns a function that gives the tones or heads of the first movement's part of this number. */
const ofPartIn = (sound) => (items, index) => {
  const { name } = sound.movements[0].parts[index];
  return items.filter(({ part, parts }) => part === name || parts?.includes(name));
};
const savedFile = ({ movements }, settings) => midiFileOf(movements, { title: '', ...settings });
const rounded = (seconds) => Math.round(seconds * 1000) / 1000;
const starts = (items) => items.map(({ start }) => rounded(start));
const pitches = (tones) => tones.map(({ pitch }) => pitch);

/** For each number, how many different ones are smaller. */
const ranks = (numbers) => numbers.map((number) => new Set(numbers.filter((other) => other < number)).size);

function testSound() {
  const ENSEMBLE = String.raw`
    tune = { \tempo 4 = 90 \grace b8 c'4\p d'~ d' e'-. \repeat volta 2 { f'2 \tuplet 3/2 { g'4 a' b' } }
      \alternative { { c''1 } { \tempo 4 = 132 <d'' f''>2\f eih''2 } }
      \repeat percent 2 { c'2 d' } \repeat tremolo 4 { e'8 g' } \repeat segno 2 { a'1 } }
    music = <<
      \new Staff \with { midiInstrument = "clarinet" } { \transposition bes \tune }
      \new Lyrics \lyricmode { la1 lu }
      \new Staff << { e''2 f'' } \\ { c'1 } >>
      \new ChordNames \chordmode { c1 }
      \new DrumStaff \drummode { bd4 sn }
      \new TabStaff { e,1 }
      \new Staff \with { midiBalance = #0.5 } { \hideNotes g'1 }
      $@(map (lambda (n) #{ \new Staff \with { midiInstrument = "cello" } { c2 } #}) (iota 12))
    >>`;

  test("the tones are LilyPond's own, and the saved file holds what is played", async (t) => {
    const source = ly(`${ENSEMBLE} \\score { \\music }`);
    const { tones, heads, links, sound, ofPart } = await previewed(t, source);
    const own = ownMidi(ly(`${ENSEMBLE} \\score { \\unfoldRepeats \\music \\midi { } }`));
    assert.deepEqual(onsetsOfTones(tones), onsetsOfMidi(own));

    const instruments = [...Array(18).keys()].map((staff) => {
      const [{ isDrum, program }] = ofPart(tones, staff);
      return isDrum ? 'drums' : program;
    });
    assert.deepEqual(instruments, [71, 0, 0, 'drums', 24, 0, ...Array(12).fill(42)]);
    const clarinet = ofPart(tones, 0);
    const microtone = clarinet.find(({ pitch }) => !Number.isInteger(pitch));
    assert.equal(microtone.pitch, 74.5);
    assert.ok(microtone.volume > clarinet[1].volume);
    assert.equal(rounded(clarinet[2].length), 1.333);

    const tune = "b c' d' d' e' f' g' a' b' c'' f' g' a' b' d'' f'' eih'' c' d' c' d' e' g' e' g' e' g' e' g' a' a'";
    const chordsUpward = (one, other) => one.start - other.start || other.point.y - one.point.y;
    assert.equal(namesAt(ofPart(heads, 0).sort(chordsUpward), links, source), tune);
    const others = [3, 4, 5].map((staff) => namesAt(ofPart(heads, staff), links, source));
    assert.deepEqual(others, ['bd sn', 'e,', '-']);
    // Each tone starts with a head of its part.
    assert.deepEqual(
      tones.filter(({ part, start }) => !heads.some((head) => head.parts.includes(part) && head.start === start)),
      [],
    );

    const saved = savedFile(sound);
    assert.deepEqual(onsetsOfMidi(saved), onsetsOfMidi(own));
    const ofType = (file, wanted) => eventsOf(file).filter(({ type }) => type === wanted);
    const settings = (file) => [
      [...new Set(ofType(file, 'lyrics').map(({ text }) => text))],
      [...new Set(ofType(file, 'programChange').map(({ programNumber }) => programNumber || []))].flat(),
    ];
    assert.deepEqual(settings(saved), settings(own));
    // There are more than 15 parts, and no channel plays two instruments.
    const programs = new Set(
      ofType(saved, 'programChange').map(({ channel, programNumber }) => `${channel} ${programNumber}`),
    );
    assert.equal(programs.size, 16);
    const slowSolo = savedFile(sound, { speed: 0.5, part: sound.movements[0].parts[1].name });
    const slowTones = ofPart(tones, 1).map((tone) => ({ ...tone, start: tone.start * 2 }));
    assert.deepEqual(onsetsOfMidi(slowSolo), onsetsOfTones(slowTones));
  });

  test('each head is the right use of its note, on any paper', async (t) => {
    const books = ['"a4"', `"a4" 'landscape`, '"a4landscape"'].map(
      (size) => String.raw`\book { \paper { #(set-paper-size ${size}) } \markup "Title" \pageBreak \score { \music } }`,
    );
    const source = ly(String.raw`
      motif = { c'4 d' }
      tune = { \motif \motif \repeat unfold 2 { e'4 f' } \repeat volta 2 { g'2 a' } b'1 }
      upper = { R1*2 \repeat volta 2 { c''4 d'' e''2 } f''4 g'' a''2 }
      lower = { R1*2 \repeat volta 2 { c''4 d'' e'2 } f'4 g' r2 }
      twice = #(define-music-function (music) (ly:music?)
        (make-simultaneous-music (list #{ \new Staff { #music } #} #{ \new Staff { #music } #})))
      \addQuote "tune" \tune
      music = <<
        \new Staff \tune \new Staff \tune \twice { \motif }
        \new Staff \partCombine \upper \lower
        \new Staff { s1*2 \repeat volta 2 { \quoteDuring "tune" s1 } \cueDuring "tune" #UP r1 }
        \new Staff \new Voice \with { \remove Note_heads_engraver \consists Completion_heads_engraver } { r2 b1 }
      >>
      ${books.join('\n')}`);
    for (const [index, { heads, links, tones, sound }] of (await previewed(t, source)).pdfs.entries()) {
      const ofPart = ofPartIn(sound);
      // With 'landscape, the PDF shows the music on its side.
      const along = ({ point }) => (index === 1 ? -point.y : point.x);
      const down = ({ point }) => (index === 1 ? point.x : point.y);
      const names = (staff) => namesAt(ofPart(heads, staff), links, source);
      for (const staff of [0, 1]) {
        assert.equal(names(staff), "c' d' c' d' e' f' e' f' g' a' g' a' b'");
        assert.deepEqual(ranks(ofPart(heads, staff).map(along)), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 8, 9, 10]);
      }
      assert.deepEqual([2, 3, 6, 7, 8].map(names), ["c' d'", "c' d'", "g' a' g' a'", 'b b', "b'"]);
      const tops = [0, 1, 2, 3].map((staff) => down(ofPart(heads, staff)[0]));
      assert.deepEqual(ranks(tops), [0, 1, 2, 3]);

      const combined = [4, 5].flatMap((part) => ofPart(heads, part)).filter(({ point }) => point);
      combined.sort((one, other) => one.start - other.start || down(one) - down(other));
      assert.equal(namesAt(combined, links, source), "c'' d'' e'' e' c'' d'' e'' e' f'' f' g'' g' a''");
      assert.deepEqual([ofPart(tones, 4).length, ofPart(tones, 5).length], [9, 8]);
      assert.deepEqual(starts(ofPart(tones, 6)), [4.8, 6, 7.2, 8.4]);

      const secondPass = ofPart(heads, 0)[11];
      const { start, end, barStart, moment, movement, point } = secondPass;
      assert.deepEqual([start, end, barStart].map(rounded), [8.4, 9.6, 7.2]);
      assert.deepEqual([moment, movement, point.page], [2.5, index + 1, 1]);
    }
  });

  test('movements follow each other, each with its own tempo and contexts', async (t) => {
    const source = ly(String.raw`
      two = { c'4 d' }
      \bookpart {
        \score { { \tempo 4 = 120 \set Staff.midiInstrument = "flute" \set Staff.midiPanPosition = #LEFT \two } \layout { } \midi { \tempo 4 = 30 } }
        \score { \two \layout { } \midi { \tempo 4 = 60 } }
        \score { \two }
        \score { \two \midi { \tempo 4 = 150 } }
      }
      \bookpart {
        \score { \two }
        \score { { \tempo 4 = 75 \two } \midi { } }
        \score { \two \layout { } \midi { } }
        \score { << \new Staff { s2 } \new Wide \with { midiInstrument = "oboe" } \new Soft \two >>
          \layout {
            \context { \Voice \name Soft \alias Voice }
            \context { \Staff \name Wide \alias Staff \accepts Soft }
            \context { \Score \accepts Wide }
          } }
      }`);
    const { tones, heads, links, sound, duration } = await previewed(t, source);
    const firsts = tones.filter(({ pitch }) => pitch === 60);
    assert.deepEqual(
      firsts.map(({ length }) => Math.round(60 / length)),
      [120, 60, 150, 75, 100, 100],
    );
    assert.deepEqual([...starts(firsts), rounded(duration)], [0, 2.5, 6, 8.3, 11.4, 14.1, 15.3]);
    assert.deepEqual([firsts[5].program, firsts[5].part], [68, heads.at(-1).parts[0]]);
    assert.equal(namesAt(heads, links, source), Array(6).fill("c' d'").join(' '));
    assert.equal(heads.map(({ movement, point }) => `${movement}:${point.page}`)[6], '4:1');

    const saved = savedFile(sound);
    assert.deepEqual(onsetsOfMidi(saved), onsetsOfTones(tones));
    // The flute of the first movement does not play the second.
    const beforeSecond = eventsOf(saved).filter(({ type, time }) => type === 'programChange' && time < 2.6);
    assert.equal(beforeSecond.at(-1).programNumber, 0);
    const pans = eventsOf(saved).filter(({ controllerType, time }) => controllerType === 10 && time < 2.6);
    assert.deepEqual([pans[0].value, pans.at(-1).value], [0, 64]);
  });

  test('an excerpt plays only its bars, and only the repeats that it holds whole', async (t) => {
    const source = ly(String.raw`
      music = { \set Staff.midiInstrument = "violin" c'1\pp
        \repeat volta 2 { d'1 e'2 f' } \repeat volta 2 { g'1 } \tempo 4 = 120 \repeat volta 2 { a'1\mf b'1 } c''1 }
      \score { \music \midi { \tempo 4 = 60 } }
      \score { \music }`);
    const { tones, heads, links, duration } = await previewed(t, source, ['--bars', '3-5']);
    assert.deepEqual(pitches(tones), [64, 65, 67, 67, 69]);
    assert.deepEqual([starts(tones), starts(heads), duration], [[0, 2, 4, 8, 12], [0, 2, 4, 8, 12], 14]);
    assert.ok(tones.every(({ program }) => program === 40));
    assert.deepEqual(ranks(tones.map(({ volume }) => volume)), [0, 0, 0, 0, 1]);
    assert.equal(namesAt(heads, links, source), "e' f' g' g' a'");
    assert.deepEqual(
      heads.map(({ moment }) => moment),
      [2, 2.5, 3, 3, 4],
    );
  });

  // Each has a melody, and a bass with and without the melody's repeats.
  const REPEATS = {
    'alternatives and an upbeat': String.raw`
      tune = { \partial 4 g'4 \repeat volta 3 { c''2 eih'' } \alternative { { d''1 } { e''2 f'' } } g''1 }
      full = { s4 \repeat volta 3 { c1 } \alternative { { d1 } { e1 } } g1 }
      plain = { s4 c1 d e g }`,
    'nested repeats': String.raw`
      tune = { \repeat volta 2 { c''1 \repeat volta 2 { \repeat percent 2 { d''2 } } e''1 } f''1 }
      full = { \repeat volta 2 { c1 \repeat volta 2 { d1 } e1 } f1 }
      plain = { c1 \repeat volta 2 { d1 } e1 f }`,
    'a segno and a coda': String.raw`
      tune = { c''1 \repeat segno 2 { d''1 \alternative { \volta 1 { e''1 } \volta 2 { } } } f''1 }
      full = { c1 \repeat segno 2 { d1 \alternative { \volta 1 { e1 } \volta 2 { } } } f1 }
      plain = { c1 d e f }`,
    'da capo al fine': String.raw`
      tune = \repeat segno 2 { c''1 \volta 2 \fine \volta 1 { d''1 } }
      full = \repeat segno 2 { c1 \volta 2 \fine \volta 1 { d1 } }
      plain = { c1 d }`,
    // The opening grace note lasts a whole number of ticks, since LilyPond rounds differently before the first bar.
    'grace notes and tempos': String.raw`
      tune = { \repeat volta 2 { \grace b'8*5/8 c''1 } \grace e''8 d''1
        \repeat volta 2 { \tempo 4 = 80 e''1 \tempo 4 = 140 f''1 } }
      full = { \repeat volta 2 { \grace s8*5/8 c1 } d1 \repeat volta 2 { e1 f } }
      plain = { \grace s8*5/8 c1 d e f }`,
    'a staff that rests through the repeat': String.raw`
      tune = { \repeat volta 2 { c''1 } d''1 }
      full = { \repeat volta 2 { R1 } d1 }
      plain = { R1 d1 }`,
    'notes that are held across the signs': String.raw`
      tune = { c''1 \repeat volta 2 { d''1 } e''1 }
      full = { c1~ \repeat volta 2 { c1 } s1 }
      plain = { c1~ c1*2 }`,
  };

  for (const [name, parts] of Object.entries(REPEATS)) {
    test(`all staves follow the repeats of one: ${name}`, async (t) => {
      const staves = (bass) => `<< \\new Staff \\tune \\new Staff \\${bass} >>`;
      const { tones, heads, sound } = await previewed(t, ly(`${parts} \\score { ${staves('plain')} }`));
      const own = ownMidi(ly(`${parts} \\score { \\unfoldRepeats ${staves('full')} \\midi { \\tempo 4 = 100 } }`));
      assert.deepEqual(onsetsOfTones(tones), onsetsOfMidi(own));
      assert.deepEqual(onsetsOfMidi(savedFile(sound)), onsetsOfMidi(own));
      for (const { part, start, length } of tones) {
        assert.ok(length > 0);
        assert.ok(heads.some((head) => head.parts.includes(part) && head.start === start && head.point));
      }
    });
  }

  test('repeats in a line of spacers bring back the instrument, also in an excerpt', async (t) => {
    const source = ly(String.raw`\score { \new Staff <<
      { s1 \repeat volta 2 { s1*2 } \repeat volta 2 { s1*2 } }
      { c'1 d' \set Staff.midiInstrument = "violin" e' f' g' } >> }`);
    const { tones, heads, links } = await previewed(t, source, ['--bars', '2-4']);
    assert.equal(tones.map(({ pitch, program }) => `${pitch}:${program}`).join(' '), '62:0 64:40 62:0 64:40 65:40');
    assert.equal(namesAt(heads, links, source), "d' e' d' e' f'");
    for (const times of [starts(tones), starts(heads), heads.map(({ barStart }) => rounded(barStart))]) {
      assert.deepEqual(times, [0, 2.4, 4.8, 7.2, 9.6]);
    }
  });

  test('a worker serves the next save, which sounds as in a new one', async (t) => {
    const source = (notes) => ly(`\\score { \\repeat volta 2 { ${notes} } }`);
    const { p, address, run } = await previewed(t, source("c'1"), ['-d', '--engine', 'warm']);
    p.write({ 'main.ly': source("d'2 e'") });
    await until(() => run.stdout.match(/\d built/g)?.length === 2);
    const { tones, heads, links } = await hear(address, (await finishedState(address)).pages.pdfs[0]);
    assert.deepEqual(pitches(tones), [62, 64, 62, 64]);
    assert.equal(namesAt(heads, links, source("d'2 e'")), "d' e' d' e'");
    assert.doesNotMatch(run.stderr, /retires|one score only|could not be loaded|the warm engine ended/);
  });

  for (const engine of ENGINES) {
    test(`sound changes no page or message, and a failure costs only a movement's sound (${engine})`, async (t) => {
      const source = ly(String.raw`
        #(define (fail-in-midi context)
           (if (ly:context-property context 'instrumentEqualizer #f) (error "cannot be performed")))
        \score { { c'4 d' e' | f' } }
        \score { { g'4 \applyContext #fail-in-midi a' } }
        \score { \new Staff { b'4 } }`);
      const { p, run, stop, state, pdf, tones, heads } = await previewed(t, source, ['-d', '--engine', engine]);
      assert.deepEqual(pitches(tones), [60, 62, 64, 65, 71]);
      assert.equal(heads.at(-1).movement, 3);
      await until(() => /movement 2 has no sound: .*cannot be performed/.test(run.stderr));
      await stop();

      const built = await p.ok();
      assert.equal(state.messages.length, 1);
      assert.equal(built.stderr.match(/warning/g).length, 1);
      assert.ok(built.stderr.includes(state.messages[0].text));
      p.write({ '../preview.pdf': pdf });
      assert.equal(fingerprint(p.path('../preview.pdf')), fingerprint(p.path(`output/${p.files()[0]}`)));
    });
  }
}

if (SERIES >= 24) {
  testSound();
} else {
  test('a LilyPond without Scheme performers gives pages and no sound', async (t) => {
    const { links, sound, state } = await previewed(t, ly("{ c'4 d' }"));
    assert.deepEqual([links.length, sound, state.messages], [2, undefined, []]);
  });
}
