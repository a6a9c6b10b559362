import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { ENGINES, ly, midi, pdfText, project } from '../../helpers.js';

test('a project directly below the root of a disk builds, and so does its dry run', () => {
  const score = ly('\\include "lib/title.ily" \\include "house.ily"');
  const p = project({
    'a.ly': score,
    'b.ly': score,
    'mass/main.ly': score,
    'lib/title.ily': '\\markup title',
    'house.ily': '\\markup house',
  });
  const commands = [...ENGINES.map((engine) => `mkly --strict -j1 --engine ${engine}`), 'mkly -n | sh'];
  for (const command of commands) {
    p.sh(`rm -rf output mass/output; unshare -rm sh -c 'mount --bind . /mnt && cd /mnt && ${command}'`);
    for (const pdf of ['output/mnt-a.pdf', 'output/mnt-b.pdf', 'mass/output/mass.pdf']) {
      assert.match(pdfText(p.path(pdf)), /^title\s+house/, command);
    }
  }
});

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`the ${engine} engine`, () => {
    test('writes through a link to another file system', async (t) => {
      const p = project({ 'main.ly': midi('#(open-input-file "../main.ly")') });
      const far = fs.mkdtempSync('/dev/shm/mkly-test-');
      t.after(() => fs.rmSync(far, { recursive: true }));
      assert.notEqual(fs.statSync(far).dev, fs.statSync(p.dir).dev);
      fs.symlinkSync(far, p.path('output'));
      await p.ok(E);
      assert.deepEqual(fs.readdirSync(far), ['song.midi']);
    });
  });
}
