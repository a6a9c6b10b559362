// --audio and --practice: their files, and what is in them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe } from 'node:test';
import { sectionsOf, testRecipe } from '../../core/rules/recipes.js';
import {
  ENGINES,
  interrupt,
  ly,
  MKLY,
  project,
  ROOT,
  rules,
  SERIES,
  SINCE_2_24,
  TUNE,
  until,
  watch,
} from '../../helpers.js';
import { eventsOf, onsetsOfMidi, ownMidi } from '../../music/reading-midi.js';
import { needsLinux, needsUnix, test } from '../../systems.js';
import { assertTracks, DUET, NO_BANKS } from './duet.js';
import { decode, tagsOf } from './listening.js';

const has = (feature) => fs.existsSync(`${ROOT}src/features/${feature}`);

describe('audio', SINCE_2_24, () => {
  for (const engine of ENGINES) {
    test(`each singer gets a track, in mkly's own sound (${engine})`, async () => {
      needsLinux('a system without a sound bank');
      const p = project({ 'main.ly': DUET });
      const { stdout, stderr } = await p.ok(['--practice', '--strict', '--engine', engine], { env: NO_BANKS });
      assert.match(stdout + stderr, /The sound is mkly's own/);
      assert.match(stdout, / Soprano, Alto /);
      const tracks = ['alto.midi', 'alto.mp3', 'soprano.midi', 'soprano.mp3'].map((name) => `practice/song-${name}`);
      assert.deepEqual([p.files(), p.scratch()], [[...tracks, 'song.mp3', 'song.pdf'], []]);
      await assertTracks(p);
      const { TIT2, TALB, TPE1 } = tagsOf(p.path('output/practice/song-alto.mp3'));
      assert.deepEqual([TIT2, TALB, TPE1], ['Ölü "Ж" $x (Alto)', 'Ölü "Ж" $x', 'Alto']);
    });
  }

  test("a practice MIDI file has LilyPond's own notes, unisons too, and the others quieter", async () => {
    const voices = String.raw`\new Voice = "soprano" { c''2\p d''4 e''\f } \new Voice = "alto" { c''2 g'4~ g' }`;
    const p = project({ 'main.ly': ly(`\\header { title = "Hýmn" } \\new Staff << ${voices} >>`) });
    const { jobs } = await p.json(['--practice']);
    assert.deepEqual(jobs[0].parts, ['Soprano', 'Alto']);
    const midi = fs.readFileSync(p.path('output/practice/song-alto.midi'));
    const own = ownMidi(
      ly(`\\score { << ${voices.replaceAll('\\new Voice', '\\new Staff')} >> \\midi { \\tempo 4 = 100 } }`),
    );
    assert.deepEqual(onsetsOfMidi(midi), onsetsOfMidi(own));
    const ofKind = (test) => eventsOf(midi).filter(test);
    assert.deepEqual(
      ofKind(({ controllerType }) => controllerType === 7).map(({ value }) => value),
      [57, 127],
    );
    const names = ofKind(({ type }) => type === 'trackName').map(({ text }) => Buffer.from(text, 'latin1').toString());
    assert.deepEqual(names, ['Hýmn (Alto)', 'Soprano', 'Alto']);
  });

  test('dynamics, the pedal, drums and a change of instrument are heard, and a faint score is not faint', async () => {
    needsLinux('a system without a sound bank');
    const pedal = String.raw`\new PianoStaff << \new Staff { c'4 r r2 c'4 r r2 } \new Dynamics { s1 s2.\sustainOn s4\sustainOff } >>`;
    const movements = [
      String.raw`{ c'1\pp c'\ff }`,
      pedal,
      String.raw`\drums { r1 sn }`,
      String.raw`{ c'1 \set Staff.midiInstrument = "church organ" c' }`,
      String.raw`{ c'1\ppppp }`,
    ];
    const p = project({
      'main.ly': ly(
        movements.map((music) => `\\score { ${music} \\layout { } \\midi { \\tempo 4 = 120 } }`).join('\n'),
      ),
    });
    await p.ok(['--audio', '--strict'], { env: NO_BANKS });
    const [dynamics, pedalled, drums, changed, faint] = await Promise.all(
      [1, 2, 3, 4, 5].map((number) => decode(p.path(`output/song-0${number}.mp3`))),
    );
    assert.ok(dynamics.peakBetween(2, 3) > 2 * dynamics.peakBetween(0, 1));
    assert.ok(pedalled.peakBetween(1, 1.4) < 0.01 && pedalled.peakBetween(3, 3.4) > 0.1);
    assert.ok(drums.peakBetween(0, 1.9) < 0.01 && drums.peakBetween(2, 2.3) > 0.5);
    const left = (start) =>
      changed.peakBetween(start + 1.6, start + 1.9) / changed.peakBetween(start + 0.5, start + 0.8);
    assert.ok(left(0) < 0.7 && left(2) > 0.9);
    assert.ok(faint.peak > 0.6 && faint.peak < 1);
  });

  test("old tracks go when their part does, and clean deletes mkly's files and no others", async () => {
    const mine = { '../out/song-live.mp3': 'mine', '../out/practice/song-bass.mp3': 'mine' };
    const p = project({ 'main.ly': DUET, ...mine });
    const inOut = ['-o', '../out'];
    await p.ok(['--practice', ...inOut]);
    fs.copyFileSync(p.path('../out/song.mp3'), p.path('../out/concert.mp3'));
    p.write({ 'main.ly': DUET.replace('"A."', '"Ten. 1"') });
    await p.ok(['--practice', ...inOut]);
    const tracks = ['bass.mp3', 'soprano.midi', 'soprano.mp3', 'tenor-1.midi', 'tenor-1.mp3'];
    assert.deepEqual(
      p.files('../out/practice'),
      tracks.map((name) => `song-${name}`),
    );
    assert.equal((await p.ok(['--strict', ...inOut])).stderr, '');
    await p.ok(['clean', ...inOut]);
    assert.deepEqual(p.files('../out'), ['concert.mp3', 'practice/song-bass.mp3', 'song-live.mp3']);
  });

  test('a rule asks for audio, which is transposed with its score and is in built()', {
    skip: !has('transpose'),
  }, async () => {
    const p = project({
      'main.ly': ly("{ \\tempo 4 = 60 a'1 }"),
      'mkly-rules.js': rules([
        "{ pattern: 'low', run: lilypond('main.ly', { practice: true, transpose: '-2' }) }",
        "{ pattern: 'tell', targets: ['low'], run: () => console.log('built', ...context.built()) }",
      ]),
    });
    assert.match((await p.ok(['tell'])).stdout, /^built output\/main-down2.pdf output\/main-down2.mp3$/m);
    const audio = await decode(p.path('output/main-down2.mp3'));
    assert.ok(audio.levelOf(67, 0.2, 1) > audio.levelOf(69, 0.2, 1) + 20);
    assert.match((await p.ok(['low', '-n'])).stdout, /# "output\/main-down2.mp3" is audio/);
  });

  test('what is not played as printed gets a warning with its line, and so does a score with no notes', async () => {
    const p = project({ 'a.ly': ly('{ c1\nd^"D.S. al Coda" }'), 'b.ly': ly('\\markup Words') });
    const { stderr } = await p.ok(['--audio', 'a.ly', 'b.ly']);
    assert.match(stderr, /^a.ly:3: warning: "D.S. al Coda" is not followed/m);
    assert.match(stderr, /^b.ly: warning: this file prints no notes/m);
    assert.deepEqual(p.files(), ['song-a.mp3', 'song-a.pdf', 'song-b.pdf']);
  });

  test('a failure keeps the old audio, and a bank that mkly found and cannot read is passed over', async () => {
    needsLinux("the folders of Linux's sound banks");
    const failing =
      ly(`#(define (fail context) (if (ly:context-property context 'instrumentEqualizer #f) (error "no sound")))
      { c'4 \\applyContext #fail d' }`);
    const p = project({ 'main.ly': failing, 'output/song.mp3': 'old', 'sounds/sf2/default-GM.sf2': 'RIFF' });
    await p.fails(1, ['--audio'], /cannot perform movement 1: .*no sound/);
    const naming = (file) => `export const settings = { soundFont: '${file}' };`;
    p.write({ 'main.ly': TUNE, 'mkly-rules.js': naming('sounds/sf2/default-GM.sf2') });
    await p.fails(1, ['--audio'], /default-GM.sf2 cannot be used as a sound font/);
    p.write({ 'mkly-rules.js': naming('none.sf2') });
    await p.fails(2, ['--audio'], /there is no sound font none.sf2/);
    assert.equal(p.read('output/song.mp3'), 'old');
    const { stdout, stderr } = await p.ok(['--audio', '--no-rules'], { env: { XDG_DATA_DIRS: p.dir } });
    assert.match(stdout + stderr, /The sound is mkly's own/);
  });

  test('Ctrl-C while the sound is rendered leaves the old files', async () => {
    needsUnix('signals');
    const p = project({ 'main.ly': ly("{ \\tempo 1 = 1 \\repeat volta 50 { c'1 } }"), 'output/song.mp3': 'old' });
    const run = p.start(['--audio']);
    await until(() => /The sound is/.test(run.stdout + run.stderr));
    await interrupt(p, run);
    assert.deepEqual([p.files(), p.read('output/song.mp3')], [['song.mp3'], 'old']);
  });

  test('--watch makes the audio again after a save', async (t) => {
    const p = project({ 'main.ly': ly("{ \\tempo 4 = 60 c'1 }") });
    const { next } = watch(t, p, ['--audio']);
    await next();
    p.write({ 'main.ly': ly("{ \\tempo 4 = 60 c'1 d' e' }") });
    assert.ok((await next()).ok);
    assert.ok((await decode(p.path('output/song.mp3'))).seconds > 12);
  });

  testRecipe(
    sectionsOf('audio.md').find(({ text }) => text.includes('```ts')),
    { files: { 'anthem.ly': DUET }, check: (p) => assert.ok(p.has('output/practice/anthem-down2-alto.mp3')) },
  );
});

test('what cannot have audio is refused, with the way to get it', async () => {
  const p = project({ 'main.ly': TUNE });
  await p.fails(2, ['format=mp3'], /format cannot be "mp3".*\n.*--audio/);
  await p.fails(2, ['--practice', '--bars', '1'], /--practice.*cannot be used with.*--bars/);
  if (has('book')) await p.fails(2, ['--audio', '--book'], /--audio.*cannot be used with.*--book/);
  if (SERIES < 24) await p.fails(2, ['--audio'], /audio needs LilyPond 2.24/);
});

test("the one file carries LAME's notice and its licence", () => {
  assert.match(fs.readFileSync(MKLY, 'utf8'), /holds LAME 3\.100.*GNU LIBRARY GENERAL PUBLIC LICENSE/s);
});
