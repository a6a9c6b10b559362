import assert from 'node:assert/strict';
import { project } from '../../../helpers.js';
import { test } from '../../../systems.js';
import { assertTracks, DUET } from '../duet.js';

test("the system's sound bank is found, and plays the right notes", async () => {
  const p = project({ 'main.ly': DUET });
  const { stdout, stderr } = await p.ok(['--practice']);
  assert.match(stdout + stderr, /The sound is from .*\.sf[23]\./);
  await assertTracks(p);
});
