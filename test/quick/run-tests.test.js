import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

test('npm test runs nothing if a filter matches no test file', () => {
  for (const words of [['wacth'], ['tokens', 'wacth'], ['test/gone.test.js'], ['test/tools/compare.js']]) {
    const options = { cwd: new URL('../..', import.meta.url), encoding: 'utf8', timeout: 20_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, ['test/run-tests.js', ...words], options);
    assert.deepEqual([status, stdout, stderr], [2, '', `No test file has "${words.at(-1)}" in its path.\n`]);
  }
});
