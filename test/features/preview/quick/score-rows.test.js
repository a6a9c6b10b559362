import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { rowsFor } = await fromSource('features/preview/browser/score-rows');

test('a long name in the list is broken between words, or not at all', () => {
  for (const lines of [
    ['short-name.ly'],
    ['Autumn Leaves - Ly - ', 'Key 1 to Fsm for Standard.ly'],
    ['01-', 'Donaudampfschifffahrtskapitäne.ly'],
    ['TheLassOfPatiesMill', 'WithVariations.ly'],
    ['bach.wohltemperiertes.', 'klavier.fuge.ly'],
    ['Donaudampfschifffahrtskapitänsmarsch.ly'],
  ]) {
    assert.deepEqual(rowsFor([lines.join('')])[0].score.lines, lines);
  }
});
