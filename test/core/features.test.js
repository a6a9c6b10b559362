// The interface for features, tried with the two in example/.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe } from 'node:test';
import { ENGINES, LILYPOND, ly, pdfText, project, ROOT, TUNE } from '../helpers.js';
import { test } from '../systems.js';

const program = project().path('mkly.cjs');
execFileSync(process.execPath, [`${ROOT}bin/scripts/bundle-mkly.mjs`, `${ROOT}test/core/example/main.js`, program]);

const withTrial = (hooks) => ({ program, env: { TRIAL: JSON.stringify(hooks) } });
const MISSING_PROCEDURE = "(wrap! 'no-such-procedure (lambda (original) (original)))";

test('the manual shows the example as it is', () => {
  const manual = fs.readFileSync(`${ROOT}docs/contributing.md`, 'utf8');
  const [feature, hook] = ['ts', 'scm'].map((type) =>
    fs.readFileSync(`${ROOT}test/core/example/stamp.${type}`, 'utf8'),
  );
  assert.ok(manual.includes(feature.slice(feature.indexOf('export const'))));
  assert.ok(manual.includes(hook));
});

test("a feature's flag is in --help and in a dry run, and clean knows its names", async () => {
  const p = project({ 'main.ly': TUNE, 'output/song-stamped.pdf': 'old', 'output/song-scanned.pdf': 'mine' });
  assert.match((await p.ok(['--help'], { program })).stdout, /--stamp <text> +print this on every page/);
  assert.match((await p.ok(['-n', '--stamp', 'x'], { program })).stdout, /^# "main.ly" gets a stamp/);
  await p.ok(['clean'], { program });
  assert.deepEqual(p.files(), ['song-scanned.pdf']);
});

test("a feature's ending is on every output, even one that has folders in its name or names itself", async () => {
  const p = project({ 'a/air.ly': TUNE, 'b/air.ly': TUNE, 'own.ly': ly('\\book { \\bookOutputName "mine" { c1 } }') });
  await p.ok(['--stamp', 'x'], { program });
  assert.deepEqual(p.files(), ['mine-stamped.pdf', 'song-a-air-stamped.pdf', 'song-b-air-stamped.pdf']);
});

for (const engine of ENGINES) {
  describe(`features under the ${engine} engine`, () => {
    const args = ['--engine', engine, '-j1'];

    test('the hooks of two features add up, and each gets its parameters and reports its events', async () => {
      const p = project({ 'a.ly': TUNE, 'b.ly': TUNE });
      const code = '(add-hook! on-score (lambda () (emit! "trial" (config "word"))))';
      const trial = withTrial({ code, parameters: { word: 'hello' } });
      const { stdout, stderr } = await p.ok([...args, '--stamp', 'Draft "2"'], trial);
      assert.equal((stdout + stderr).match(/hello/g).length, 2);
      assert.deepEqual(p.files(), ['song-a-stamped.pdf', 'song-b-stamped.pdf']);
      for (const file of p.files()) assert.match(pdfText(p.path(`output/${file}`)), /Draft "2"/);
    });

    test('a build waits for what a follow-up writes, if a feature wants it', async () => {
      const p = project({ 'main.ly': TUNE });
      const code = `(add-hook! follow-up (lambda (folder) (with-output-to-file "note" (lambda () (display "late")))))`;
      const { stdout, stderr } = await p.ok(args, withTrial({ code, followsUp: true }));
      assert.match(stdout + stderr, /note: late/);
    });

    test('a required hook that does not load fails the job, and any other is skipped', async () => {
      for (const code of [MISSING_PROCEDURE, '(no-such-procedure)']) {
        const p = project({ 'main.ly': TUNE });
        const message = /mkly's code for the trial does not work with this LilyPond/;
        await p.fails(1, args, message, withTrial({ code, isRequired: true }));
        assert.deepEqual(p.files(), []);
        await p.ok(args, withTrial({ code }));
        assert.deepEqual(p.files(), ['song.pdf']);
      }
    });
  });
}

test('a retry on a LilyPond that is newer than mkly drops only hooks that are not required', async () => {
  const newer = `#!/bin/sh\n[ "$1" = --version ] && exec echo GNU LilyPond 2.99.0\nexec '${LILYPOND}' "$@"`;
  const p = project({ 'main.ly': TUNE, newer });
  const code = '(add-hook! on-score (lambda () (ly:error "the hook failed")))';
  const onNewer = ({ env }) => ({ program, env: { ...env, LILYPOND: './newer' } });
  await p.fails(1, [], /the hook failed/, onNewer(withTrial({ code, isRequired: true })));
  assert.deepEqual(p.files(), []);
  await p.ok([], onNewer(withTrial({ code })));
  assert.deepEqual(p.files(), ['song.pdf']);
});
