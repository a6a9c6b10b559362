import assert from 'node:assert/strict';
import { fingerprint, ly, project, SINCE_2_24 } from '../../helpers.js';
import { test } from '../../systems.js';

test('an excerpt has the key, the clef and the octave of the whole transposed score', SINCE_2_24, async () => {
  // Without a title, the page does not name the instrument.
  const movements = (first, second) =>
    ly(`\\paper { book-title = ##f } \\score { { ${first} } } \\score { { ${second} } }`);
  // Alone, the last bars would suit the viola an octave lower.
  const p = project({ 'main.ly': movements("\\key f \\major f'1", "c1 c c c'' c''") });
  const byHand = project({ 'main.ly': movements("g'1", "\\clef alto \\key d \\major d1 d d d'' d''") });
  await p.ok(['--bars', '2:4-5', '--transpose', 'G', '--for', 'viola']);
  await byHand.ok(['--bars', '2:4-5']);
  assert.deepEqual(p.files(), ['song-in-G-for-viola-excerpt.pdf']);
  assert.equal(fingerprint(p.path(`output/${p.files()}`)), fingerprint(byHand.path('output/song-excerpt.pdf')));
});
