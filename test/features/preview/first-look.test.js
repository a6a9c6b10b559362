import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { project, SINCE_2_24, watch } from '../../helpers.js';
import { test } from '../../systems.js';
import { movementsShown, SHARED } from '../excerpt/shared-music.js';

describe('music that is in two movements', SINCE_2_24, () => {
  test("is shown by the preview's first look in the movement that was shown last", async (t) => {
    // Only the whole score runs this procedure, and it is slow enough for a first look.
    const slow = '\\paper { page-post-process = #(lambda _ (usleep 3100000)) }';
    const p = project({ ...SHARED, 'main.ly': `${SHARED['main.ly']}\n${slow}` });
    const w = watch(t, p, ['--preview'], { BROWSER: 'none' });
    assert.ok((await w.next()).preview);
    await w.next();
    assert.deepEqual(await movementsShown(p, w), [2, 2, 1, 1]);
  });
});
