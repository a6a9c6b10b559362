import assert from 'node:assert/strict';
import { test } from 'node:test';
import { project, TUNE } from '../../../helpers.js';

const BOOK = 'output/song-book.pdf';

test('a full disk is named, in the output folder and among the temporary files', () => {
  const p = project({ 'a.ly': TUNE });
  const onSmallDisk = (folder, size) =>
    p.sh(`unshare -rm sh -c 'mkdir -p output; mount -t tmpfs -o size=${size} none ${folder}; printf old > ${BOOK}
      TMPDIR=../tmp mkly --book 2>&1; echo "status $?"; cat ${BOOK}; ls -A output ../tmp | grep -c mkly || true'`);
  for (const [folder, size] of [
    ['output', '16k'],
    ['../tmp', '100k'],
    ['../tmp', '250k'],
  ]) {
    assert.match(onSmallDisk(folder, size), /the disk is full.*status 1\nold0/s);
  }
});
