import assert from 'node:assert/strict';
import { project, SERIES, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

test('scores are compared from LilyPond 2.24 on, and an older one is refused', async () => {
  const p = project({ 'main.ly': TUNE, '../old/main.ly': `${TUNE}% checked\n` });
  if (SERIES < 24) await p.fails(2, ['--diff', '../old'], /needs LilyPond 2.24/);
  else assert.match((await p.ok(['--diff', '../old'])).stdout, /^1 the same/);
});
