import assert from 'node:assert/strict';
import fc from 'fast-check';
import { project } from '../../helpers.js';
import { text } from '../../quick/awkward-text.js';
import { test } from '../../systems.js';

test('any file name survives a dry run', async () => {
  const names = new Set(
    fc.sample(text, 100).map((name) => `part-${name.replace(/[/:]/g, '')}x`.normalize().toLowerCase()),
  );
  const p = project(Object.fromEntries([...names].map((name) => [`${name}.ly`, ''])));
  assert.deepEqual((await p.plan()).sort(), [...names].map((name) => `${name}.ly > output/song-${name}`).sort());
});
