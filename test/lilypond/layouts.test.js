// Whatever plain LilyPond builds from the start folder, mkly builds. tools/check-layouts.js is the long form.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkLayout, layouts } from './layouts.js';
import { programs } from './layouts-here.js';

const RUNS = 20;

test('a generated project gives the pages of plain LilyPond, or a warning that says what differs', async () => {
  const outcomes = [];
  const property = fc.asyncProperty(layouts(), async (layout) => {
    outcomes.push(await checkLayout(layout, programs));
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
  const judged = outcomes.filter((outcome) => outcome !== 'plain LilyPond fails');
  assert.ok(judged.length > RUNS / 2, `plain LilyPond built only ${judged.length} projects`);
});
