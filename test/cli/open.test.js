import assert from 'node:assert/strict';
import { ENV, project, TUNE } from '../helpers.js';
import { OPENER, test } from '../systems.js';

test('--open opens the score once, and says so when there is no viewer', async () => {
  const p = project({ 'main.ly': TUNE, 'part-a.ly': TUNE, [`bin/${OPENER}`]: '#!/bin/sh\necho "$1" >> opened' });
  const env = { PATH: `${p.path('bin')}:${ENV.PATH}` };
  await p.ok(['--open'], { env });
  assert.deepEqual(p.lines('opened'), [p.path('output/song.pdf')]);
  p.write({ [`bin/${OPENER}`]: '#!/bin/sh\nexit 3' });
  assert.match((await p.ok(['--open', 'a'], { env })).stderr, /there is no viewer to open output\/song-part-a.pdf/);
});
