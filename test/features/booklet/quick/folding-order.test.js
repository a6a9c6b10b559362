import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { foldingOrder } = await fromSource('features/booklet/folding-order');

/** Folds the stack of sheets, and reads it: in through the first halves, and then out through the second. */
function fold(sides) {
  const [firstHalf, secondHalf] = [[], []];
  for (let at = 0; at < sides.length; at += 2) {
    const [[outsideLeft, outsideRight], [insideLeft, insideRight]] = sides.slice(at, at + 2);
    firstHalf.push(outsideRight, insideLeft);
    secondHalf.unshift(insideRight, outsideLeft);
  }
  return [...firstHalf, ...secondHalf];
}

test('folded, 1 to 17 pages come in order, with the blank ones before the back', () => {
  for (let count = 1; count <= 17; count++) {
    for (let closing = 0; closing < Math.min(3, count); closing++) {
      const pages = [...Array(count).keys()];
      const blanks = Array((4 - (count % 4)) % 4).fill(undefined);
      assert.deepEqual(fold(foldingOrder(count, closing)), pages.toSpliced(count - closing, 0, ...blanks));
    }
  }
});
