// Full, read-only and forbidden folders, made in user namespaces.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { midi, project, TUNE, WITH_MIDI } from '../../helpers.js';

/** Runs a script that may mount, in a namespace of its own, and returns all that it prints. */
const withMounts = (p, script) => p.sh('unshare -rm sh -c "$SCRIPT" 2>&1', { SCRIPT: script });

test('a full disk is named, and the old files stay', () => {
  for (const mounted of ['output', '.']) {
    const p = project({ '../main.ly': TUNE, 'output/keep': '' });
    const said = withMounts(
      p,
      `mount -t tmpfs -o size=64k none ${mounted} && cd "$PWD" && mkdir -p output && cp ../main.ly . && echo good > output/song.pdf
       cat /dev/zero > output/filler 2> /dev/null; mkly; echo "status $?"; cat output/song.pdf; ls -A output`,
    );
    assert.match(said, /cannot write \S+: the disk is full\n {2}Free some space.*status 1\ngood\nfiller\nsong.pdf\n$/s);
  }
});

test('a PDF that cannot be replaced is named, and all the old files stay', () => {
  const p = project({ 'main.ly': WITH_MIDI, 'output/song.pdf': 'good', 'output/song.midi': 'good' });
  const said = withMounts(p, 'mount --bind output/song.pdf output/song.pdf; mkly; echo "status $?"');
  assert.match(said, /cannot write output\/song.pdf: it is locked or protected\n {2}Close the program.*status 1/s);
  assert.deepEqual(
    [p.files(), p.read('output/song.pdf'), p.read('output/song.midi')],
    [['song.midi', 'song.pdf'], 'good', 'good'],
  );
});

test('a read-only output folder is named, and a read-only project builds elsewhere', () => {
  const p = project({ 'main.ly': midi(), 'output/song.midi': 'good' });
  const said = withMounts(
    p,
    'mount --bind . . && mount -o remount,bind,ro "$PWD" && cd "$PWD"; mkly; mkly -o ../elsewhere',
  );
  assert.match(
    said,
    /cannot write output: the disk is read-only\n {2}Choose another folder with -o.*✓ main.ly +..\/elsewhere\/song.midi/s,
  );
});

test('a folder without write permission is named', () => {
  const p = project({ 'main.ly': midi(), 'output/song.midi': 'good' });
  // Inside a user namespace with no mapping, even root has no privileges.
  const said = p.sh('chmod a-w output; unshare -U mkly 2>&1; chmod u+w output');
  assert.match(said, /cannot write output: permission is denied\n {2}Make the folder writable/);
});

test('an unreadable source is an error with that cause', () => {
  const p = project({ 'a.ly': midi(), 'b.ly': midi() });
  fs.chmodSync(p.path('b.ly'), 0);
  // Inside a user namespace with no mapping, even root has no privileges.
  for (const flag of ['', '--upgrade']) assert.match(p.sh(`! unshare -U mkly ${flag} 2>&1`), /b.ly.*\n.*permissions/);
});
