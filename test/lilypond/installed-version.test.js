// What depends on the very version that is installed.
import assert from 'node:assert/strict';
import { midi, project, SERIES, VERSION } from '../helpers.js';
import { test } from '../systems.js';

test('a newer patch level builds with a warning, and all files of a newer series are reported together', async () => {
  const asking = (version) => `\\version "${version}"\n\\score { { c'4 } \\midi { } }`;
  const p = project({
    'part-a.ly': asking(`2.${SERIES}.90`),
    'part-b.ly': asking(`2.${SERIES}.91`),
    'future.ly': `${asking('2.98.0')} \\include "later.ily"`,
    'later.ily': '\n\\version "2.99.0"',
  });
  if (SERIES % 2 === 0) {
    const { stderr } = await p.ok();
    for (const name of ['a', 'b']) {
      assert.match(stderr, new RegExp(`^part-${name}.ly:1: warning: .* a later LilyPond.*\n.*write \\\\version`, 'm'));
    }
    assert.equal(p.files().length, 2);
  } else await p.fails(1, [], /part-a.ly:1: error: program too old/);
  await p.fails(1, ['future'], /^future.ly:1: error: program too old.*2.98.0.*^later.ily:2: error: .*2.99.0/ms);
});

test('--init writes the installed version, and a colon in a name is accepted if LilyPond accepts it', async () => {
  const p = project();
  await p.ok(['--init']);
  assert.equal(p.lines('main.ly')[0], `\\version "${VERSION}"`);
  assert.equal((await p.ok(['flute'])).stderr, '');
  p.write({ 'a:b.ly': midi() });
  if (SERIES < 26) {
    const refusal = 'mkly: LilyPond cannot open "a:b.ly", because its name holds a colon.\nRename it without one.';
    await p.fails(2, ['a:b.ly'], refusal);
  } else assert.deepEqual((await p.json(['a:b.ly'])).jobs[0].outputs, ['output/song-a:b.midi']);
});
