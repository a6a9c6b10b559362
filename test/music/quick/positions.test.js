import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../quick/from-source.js';

const { headNear, positionAt, readSound, timeAt } = await fromSource('music/index');

const head = (start, moment, x) => ({ start, moment, movement: 1, point: { page: 0, x, y: 0.1 } });

test('each pass of a repeat has a position of its own, and a rest can be pointed at', () => {
  const timeline = {
    heads: [head(0, 0, 0.2), head(2, 1, 0.5), head(4, 0, 0.2), head(6, 1, 0.5)],
    rests: [head(8, 2, 0.8)],
  };
  assert.deepEqual(
    [0.45, 0.7].map((x) => headNear(timeline, { page: 0, x, y: 0.1 }).start),
    [2, 8],
  );
  const position = positionAt(timeline, 6.5);
  assert.deepEqual(position, { movement: 1, moment: 1, pass: 1, secondsAfter: 0.5 });
  assert.equal(timeAt(timeline, position), 6.5);
});

test("a \\book's failures are returned, and a file that is cut short counts as missing", () => {
  const texts = { '1.heads': '[[0,0,', '1.error': 'no pages', '1-2.error': 'Flûte', '2-3.error': 'another' };
  const files = new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)]));
  assert.deepEqual(readSound(files, 1), {
    sound: { title: '', movements: [] },
    failures: [
      { movement: undefined, reason: 'no pages' },
      { movement: 2, reason: 'Flûte' },
    ],
  });
});
