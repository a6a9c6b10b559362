import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { fromSource } from '../../quick/from-source.js';

const { differences } = await fromSource('system/differences');

test('the differences of any two lists turn the one into the other', () => {
  const list = fc.array(fc.constantFrom('c', 'd', 'e'), { maxLength: 30 });
  fc.assert(
    fc.property(list, list, (before, after) => {
      const patched = [...before];
      for (const { oldStart, oldCount, newStart, newCount } of differences(before, after).reverse()) {
        patched.splice(oldStart, oldCount, ...after.slice(newStart, newStart + newCount));
      }
      assert.deepEqual(patched, after);
    }),
  );
});
