// The flags, the names, and how transposing combines with the rest of mkly.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe } from 'node:test';
import { assertTypes, typed } from '../../cli/types.js';
import {
  fingerprint,
  ly,
  midi,
  pdfText,
  project,
  rules,
  SERIES,
  SINCE_2_24,
  TUNE,
  WITH_MIDI,
  watch,
} from '../../helpers.js';
import { test } from '../../systems.js';
import { midiNotes } from './comparing.js';

const firstNote = (p, name) => midiNotes(p.path(`output/${name}.midi`))[0][0].pitch;

test('a wrong value gets the list of right ones', async () => {
  const p = project({ 'main.ly': TUNE });
  await p.fails(2, ['--for', 'Bb,violla'], /--for cannot be "violla"\.\nDid you mean "?viola.*C, Bb, Eb, F, A, flute/);
  for (const value of ['25', 'Gm', '1.5', '', 'G,']) {
    await p.fails(2, ['--transpose', value], /--transpose cannot be .*\n.*from -24 to \+24, or a key: C, C#/);
  }
  await p.fails(2, ['transpose=2'], 'mkly: there is no option "transpose".\nDid you mean the flag --transpose 2?');
  p.write({ 'mkly-rules.js': rules("{ pattern: 'a', run: lilypond('main.ly', { for: 'kazoo' }) }") });
  await p.fails(2, ['a'], /a: "for" cannot be "kazoo"/);
  p.write({ 'mkly-rules.js': rules("{ pattern: 'a', run: lilypond('main.ly', { transpose: 2 }) }") });
  await p.fails(2, ['a'], /"transpose" must be a string/);
});

test('Tab completes each value of a list', async () => {
  const p = project();
  const { stdout } = await p.ok(['--completion', 'fish', '--', 'mkly --for Bb,vio']);
  assert.equal(stdout, 'Bb,violin\nBb,viola\n');
});

test("the package's types take the options as strings", () => {
  const rule = (value) => typed(`{ pattern: 'a', run: lilypond('a.ly', { transpose: ${value}, for: 'Bb' }) }`);
  assertTypes([rule("'+2'")], [rule('2')]);
});

test('LilyPond 2.22 is refused', { skip: SERIES >= 24 && 'needs LilyPond 2.22' }, () =>
  project({ 'main.ly': TUNE }).fails(
    2,
    ['--for', 'Bb'],
    /transposing needs LilyPond 2\.24 or later, and this is 2\.22/,
  ),
);

describe('transposing', SINCE_2_24, () => {
  test('each value gives files of its own, beside the plain ones, and clean deletes them', async () => {
    const p = project({ 'main.ly': WITH_MIDI, 'part-a.ly': ly('\\book { \\bookOutputName "own" { c\'1 } }') });
    await p.ok(['main']);
    const plain = fs.statSync(p.path('output/song.pdf')).mtimeMs;
    await p.ok(['--transpose', '-3,f♯', 'paper=a5', '--for', 'BES-high', '--strict']);
    const names = ['down3-for-Bb-high', 'in-Fsharp-for-Bb-high'];
    const expected = names.flatMap((name) => [`own-${name}.pdf`, `song-a5-${name}.midi`, `song-a5-${name}.pdf`]);
    assert.deepEqual(p.files(), [...expected, 'song.midi', 'song.pdf'].sort());
    assert.equal(fs.statSync(p.path('output/song.pdf')).mtimeMs, plain);

    await p.ok(['main', '--for', 'F-high']);
    await p.ok(['main', '--for', 'F', '--strict']);
    await p.ok(['main', '--strict']);
    await p.ok(['clean', '--transpose', '+2']);
    assert.deepEqual(p.files(), []);
  });

  test('a dry run has a comment, and writes nothing', async () => {
    const p = project({ 'main.ly': TUNE });
    const { stdout } = await p.ok(['-n', '--transpose', '+2']);
    assert.equal(stdout, '# "main.ly up 2" is transposed as "output/song-up2", which only mkly can do\n');
    assert.ok(!p.has('output'));
  });

  test("a rule's options replace the flags, and built() has every file", async () => {
    const list = `{ pattern: 'low', run: lilypond('main.ly', { output: 'low', transpose: '-1,-12' }) },
      { pattern: 'plain', run: lilypond('main.ly', { output: 'plain', transpose: '0' }) },
      { pattern: 'list', targets: ['low', 'plain', 'main.ly'], run: () => console.log(context.built().join(' ')) }`;
    const p = project({ 'main.ly': midi(), 'mkly-rules.js': rules(list) });
    const { stdout } = await p.ok(['list', '--transpose', '+5']);
    const names = ['low-down1', 'low-down12', 'plain', 'song-up5'];
    assert.ok(stdout.includes(names.map((name) => `output/${name}.midi`).join(' ')), stdout);
    assert.deepEqual(
      names.map((name) => firstNote(p, name)),
      [59, 48, 60, 65],
    );
  });

  test('a score is not affected by the one before it in the same worker', async () => {
    const list = `{ pattern: 'x', run: lilypond('a.ly', { for: 'viola', transpose: 'D' }) },
      { pattern: 'x', run: lilypond('b.ly', { transpose: 'D' }) }, { pattern: 'x', run: lilypond('a.ly') }`;
    const p = project({ 'a.ly': TUNE, 'b.ly': ly("{ \\key f \\major f'1 }"), 'mkly-rules.js': rules(list) });
    const { stderr } = await p.ok(['x', '-j1', '-d', '--engine', 'warm']);
    assert.equal(stderr.match(/warm engine: [ab]\.ly/g).length, 3);
    assert.doesNotMatch(stderr, /retire/);
    await p.ok(['x', '--engine', 'plain', '-o', 'plain']);
    for (const file of p.files())
      assert.equal(fingerprint(p.path(`output/${file}`)), fingerprint(p.path(`plain/${file}`)));
  });

  test("the instrument is named above a title that has no room for it, and the score's own stays", async () => {
    const p = project({
      'a.ly': ly('\\header { instrument = "Voice II" } { c\'1 }'),
      'b.ly': ly('\\paper { bookTitleMarkup = \\markup "Mine" } \\book { { c\'1 } } \\book { { c\'1 } }'),
    });
    await p.ok(['--for', 'alto-sax']);
    const texts = p.files().map((file) => pdfText(p.path(`output/${file}`)).match(/For alto saxophone|Voice II|Mine/g));
    assert.deepEqual(texts, [['For alto saxophone', 'Voice II'], ...Array(2).fill(['For alto saxophone', 'Mine'])]);
  });

  test('a watch transposes each save', async (t) => {
    const p = project({ 'main.ly': midi() });
    const watching = watch(t, p, ['--transpose', 'D']);
    await watching.next();
    assert.equal(firstNote(p, 'song-in-D'), 62);
    p.write({ 'main.ly': ly("\\score { { \\key e \\major gis'1 } \\midi { } }") });
    await watching.next();
    assert.equal(firstNote(p, 'song-in-D'), 66);
  });
});

test("mkly's own run through the music sets off no warning that is an error", SINCE_2_24, async () => {
  const onlyInMidi = '\\midi { \\context { \\Staff \\name Tune \\alias Staff } \\context { \\Score \\accepts Tune } }';
  const p = project({ 'main.ly': ly(`\\score { \\new Tune { c'1 } ${onlyInMidi} }`) });
  await p.ok(['--transpose', '+2', '--', '-dwarning-as-error']);
  assert.equal(firstNote(p, 'song-up2'), 62);
});
