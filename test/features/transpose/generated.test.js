import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { project, SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';
import { assertSamePages, midiShifts, pagesWith } from './comparing.js';
import { generatedMusic } from './generated.js';

const SEED = Number(process.env.SEED ?? 34);
const COUNT = Number(process.env.COUNT ?? 6);

describe('generated scores', SINCE_2_24, () => {
  for (const [semitones, pitch] of [
    ['+2', "d'"],
    ['-7', 'f'],
    ['+15', "ees''"],
  ]) {
    test(`--transpose ${semitones} gives the pages of \\transpose`, async () => {
      const scores = generatedMusic(SEED + Number(semitones), COUNT);
      const cases = Object.fromEntries(scores.map((music) => [music, [music, `\\transpose c' ${pitch} ${music}`]]));
      await assertSamePages(['--transpose', semitones], cases);
    });
  }

  test('every MIDI note moves by the interval, and for an instrument by whole octaves', async () => {
    const others = [
      '<< \\new DrumStaff \\drummode { bd2 sn } \\new RhythmicStaff { c1 } \\new TabStaff { e,1 } \\new Staff { g1 } >>',
      "\\new PianoStaff << \\new Staff { \\transposition c'' c'1 } \\new Staff { c1 } >>",
      "\\new Staff \\with { instrumentTransposition = #(ly:make-pitch -1 3 0) } { c''1 }",
      "\\new Staff { \\set Voice.instrumentTransposition = #(ly:make-pitch -1 5 0) c''1 \\transposition bes c'' }",
    ];
    const scores = [...generatedMusic(SEED, COUNT), ...others].map((music) => `\\score { ${music} \\midi { } }`);
    const p = project({ 'main.ly': pagesWith([scores.join('\n')]) });
    await p.ok([]);
    const endings = p.files().map((file) => file.slice('song'.length));
    assert.equal(endings.length, scores.length);
    await p.ok(['--transpose', '-3']);
    await p.ok(['--for', 'Eb,tenor-sax,cello']);
    await p.ok(['--transpose', '+1', '--for', 'horn']);

    const shiftsOf = (name) =>
      endings.flatMap((ending) => midiShifts(p.path(`output/song${ending}`), p.path(`output/song-${name}${ending}`)));
    assert.deepEqual([...new Set(shiftsOf('down3').flat())], [-3]);
    for (const [name, semitones] of Object.entries({
      'for-Eb': 0,
      'for-tenor-sax': 0,
      'for-cello': 0,
      'up1-for-horn': 1,
    })) {
      const isRight = (shifts) => shifts.length === 1 && (shifts[0] - semitones) % 12 === 0;
      assert.ok(shiftsOf(name).every(isRight), `${name}: ${shiftsOf(name).join(' | ')}`);
    }
  });
});
