import assert from 'node:assert/strict';
import { test } from 'node:test';
import { project } from '../../../helpers.js';

test('a source that cannot be written leaves every file as it was', () => {
  const old = '\\version "2.16.0"\n{ \\bar "|:" c1 }\n';
  const p = project({ 'a.ly': old, 'b.ly': old });
  const readOnly = 'unshare -rm sh -c "mount --bind b.ly b.ly && mount -o remount,bind,ro b.ly && mkly --upgrade" 2>&1';
  assert.match(p.sh(`! ${readOnly}`), /cannot write b.ly.*\n.*\nEvery file is as it was/);
  assert.deepEqual([p.files('..'), p.read('a.ly'), p.read('b.ly')], [['song/a.ly', 'song/b.ly'], old, old]);
});
