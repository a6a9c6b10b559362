import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { ly, project, ROOT } from '../../../helpers.js';
import { bars, shownIn } from '../numbered-bars.js';

describe('excerpts', () => {
  test("the manual's key for Vim shows the bars at the cursor", () => {
    const [, mapping] = /```vim\n(.*)/.exec(fs.readFileSync(`${ROOT}docs/excerpts.md`, 'utf8'));
    const p = project({ 'main.ly': ly('\\include "a b.ily"'), 'a b.ily': bars('a', 9), '../vimrc': mapping });
    p.sh(`vim -N -u ../vimrc -es -c 7 -c 'execute "normal \\<F5>"' -c q 'a b.ily' < /dev/null`);
    assert.equal(shownIn(p), 'a4 a5 a6 a7 a8');
  });
});
