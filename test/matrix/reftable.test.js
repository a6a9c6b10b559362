import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ENV, midi, project, watch } from '../helpers.js';

test('watching notices a branch switch in a reftable repository', async (t) => {
  const env = { PATH: `${process.env.NEW_GIT}:${ENV.PATH}` };
  const p = project({ 'main.ly': midi() });
  p.sh('git init -b main --ref-format=reftable && git commit --allow-empty -m x', env);
  const head = p.read('.git/HEAD');
  const w = watch(t, p, [], env);
  assert.deepEqual((await w.next()).jobs[0].outputs, ['output/song.midi']);
  for (const branch of ['one', 'two']) {
    p.sh(`git switch -c ${branch}`, env);
    assert.deepEqual((await w.next()).jobs[0].outputs, [`output-${branch}/song.midi`]);
  }
  assert.equal(p.read('.git/HEAD'), head);
});
