import assert from 'node:assert/strict';
import { ly } from '../../helpers.js';
import { decode, keyNear } from './listening.js';

/** On Linux, mkly then finds no sound bank. */
export const NO_BANKS = { XDG_DATA_DIRS: '/none' };

/** Each note lasts a second. No note of one voice is near a harmonic of the other's. */
export const DUET = ly(String.raw`\header { title = "Ölü \"Ж\" $x" }
  \new ChoirStaff <<
    \new Staff \with { instrumentName = "S." } { \tempo 2 = 60 \repeat volta 2 { a'2 b' } cis''1 } \addlyrics { a b c }
    \new Staff \with { instrumentName = "A." } { c'2 d' e'1 } \addlyrics { a b c }
  >>`);

const KEYS = { soprano: [69, 71, 69, 71, 73], alto: [60, 62, 60, 62, 64] };

/** Asserts that the duet's tracks have its notes in order, each part 14 dB above the other, and a good level. */
export async function assertTracks(p) {
  const [all, soprano, alto] = await Promise.all(
    ['song', 'practice/song-soprano', 'practice/song-alto'].map((name) => decode(p.path(`output/${name}.mp3`))),
  );
  for (const { peak } of [all, soprano, alto]) assert.ok(peak > 0.6 && peak < 1, `the peak is ${peak}`);
  for (const second of KEYS.alto.keys()) {
    const time = [second + 0.15, second + 0.65];
    const [high, low] = [KEYS.soprano[second], KEYS.alto[second]];
    assert.deepEqual([keyNear(soprano, high, ...time), keyNear(alto, low, ...time)], [high, low]);
    const lead = (audio) => audio.levelOf(high, ...time) - audio.levelOf(low, ...time);
    for (const gain of [lead(soprano) - lead(all), lead(all) - lead(alto)])
      assert.ok(Math.abs(gain - 14) < 1, `${gain} dB`);
  }
}
