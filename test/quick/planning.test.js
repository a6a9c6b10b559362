import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { makePlan, Workspace } = await fromSource('core/plan/plan', 'core/rules/workspace');

// Planning needs only a program to name in the jobs.
process.env.LILYPOND = process.execPath;

/** Each job as "stage target > output". */
async function plan(t, files, words, options = []) {
  const home = fs.mkdtempSync(join(tmpdir(), 'mkly-test-'));
  t.after(() => fs.rmSync(home, { recursive: true }));
  const root = join(home, 'song');
  for (const file of files) {
    fs.mkdirSync(dirname(join(root, file)), { recursive: true });
    fs.writeFileSync(join(root, file), '{ c }');
  }
  const jobs = await makePlan(new Workspace({ root, load: [], options: new Map(options), features: [] }), words, []);
  return jobs.map(({ stage, target, output = '' }) => `${stage} ${target} > ${output}`);
}

test('the score and its parts share a stage, in natural order, and clean stands alone', async (t) => {
  assert.deepEqual(await plan(t, ['main.ly', 'part-10.ly', 'part-2.ly'], ['clean', 'all', '2']), [
    '0 clean > ',
    '1 main.ly > song',
    '1 part-2.ly > song-part-2',
    '1 part-10.ly > song-part-10',
  ]);
});

test('scores of one name get their folders, and each paper its suffix', async (t) => {
  assert.deepEqual(await plan(t, ['a/air.ly', 'b/air.ly', 'b/jig.ly'], []), [
    '0 a/air.ly > song-a-air',
    '0 b/air.ly > song-b-air',
    '0 b/jig.ly > song-jig',
  ]);
  assert.deepEqual(await plan(t, ['main.ly'], [], [['paper', 'a4,letter']]), [
    '0 main.ly > song-a4',
    '0 main.ly > song-letter',
  ]);
});

test('a typo in a target is refused with the likely name', (t) =>
  assert.rejects(plan(t, ['part-oboe.ly'], ['obeo']), {
    message: /there is no target or file "obeo"/,
    hint: /Did you mean "oboe"/,
  }));
