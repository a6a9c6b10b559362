// One typo in a score that builds: a bare mkly fails, and shows LilyPond's first error.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { project } from '../helpers.js';
import { test } from '../systems.js';
import { assertTyposFail, filesOf, SEED, SHARED, shape } from './typo-shapes.js';
import { firstErrors } from './typos.js';

test("a typo fails a bare mkly, which shows LilyPond's first error", (t) => assertTyposFail(t, []));

test('every shape builds without its typo', () => {
  const shapes = fc.sample(shape, { seed: SEED, numRuns: 20 });
  const p = project(Object.assign({}, SHARED, ...shapes.map((chosen, index) => filesOf(chosen, `score${index}x`))));
  const scores = shapes.map((_, index) => `score${index}x.ly`);
  assert.deepEqual(
    [...firstErrors(p, scores)].filter(([, error]) => error),
    [],
  );
});
