import assert from 'node:assert/strict';
import { test } from 'node:test';
import { midi, project } from '../../helpers.js';

const folderOf = async (p, options) => (await p.plan(['main'], options))[0].replace(/.* > (.*)\/.*/, '$1');

test('the output folder follows the Mercurial branch', async () => {
  const p = project({ 'main.ly': midi() });
  p.sh('git init -b outer .. && hg init');
  assert.equal(await folderOf(p), 'output');
  p.sh('hg branch "big band"');
  await p.ok();
  assert.deepEqual(p.files('output-big band'), ['song.midi']);
});

test('the output folder follows the Fossil branch', async () => {
  const p = project({ 'main.ly': midi() });
  p.sh('fossil init ../repo.fossil && fossil open --force ../repo.fossil');
  assert.equal(await folderOf(p), 'output');
  p.sh('fossil add main.ly && fossil commit -m x --branch "op: 2"');
  await p.ok();
  assert.deepEqual(p.files('output-op- 2'), ['song.midi']);
});
