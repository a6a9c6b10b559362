import assert from 'node:assert/strict';
import { LILYPOND, midi, project, rules } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

const FILES = {
  'main.ly': midi('\\include "house.ily"'),
  '../home/lib/house.ily': '',
  '../home/bin/lilypond': `#!/bin/sh\necho lilypond >> "$HOME/ran"\nexec '${LILYPOND}' "$@"\n`,
  '../home/bin/shell': '#!/bin/sh\necho "shell $*" >> "$HOME/ran"\n',
};
const atHome = (p, more) => ({ env: { HOME: p.path('../home'), ...more } });

test('~ is the home folder in every spelling on the command line', async () => {
  const p = project({ ...FILES, '../home/r.js': "export const settings = { projectName: 'loaded' };" });
  const dryRun = async (...args) => (await p.ok(['-n', ...args], atHome(p))).stdout;
  for (const args of [['--output-dir=~/out'], ['--output-dir', '~/out'], ['-o~/out'], ['-o', '~/out']])
    assert.match(await dryRun(...args), /mkdir -p ..\/home\/out /);
  for (const args of [['-I~/lib'], ['-I', '~/lib'], ['--include=~/lib']])
    assert.match(await dryRun('--', ...args), / -I \S+\/home\/lib /);
  assert.match(await dryRun('-o', './~'), /mkdir -p '~' /);
  assert.match(await dryRun('-o~drafts'), /mkdir -p '~drafts' /);
  assert.match(await dryRun('--at=~/../song/main.ly:2'), /is an excerpt/);
  assert.match(await dryRun('~/../song/main.ly'), / main.ly$/m);

  await p.ok(['--load=~/r.js', '--output-dir=~/out', '--', '-I~/lib'], atHome(p, { LILYPOND: '~/bin/lilypond' }));
  assert.deepEqual([p.files('../home/out'), p.has('../home/ran'), p.has('~')], [['loaded.midi'], true, false]);
});

test('~ is the home folder in settings and helpers', async () => {
  needsUnix('Unix commands');
  const settings = `export const settings = { outputDir: () => '~/out', includePaths: ['~/lib'], workDir: '~',
    lilypond: '~/bin/lilypond', shellPath: '~/bin/shell' };`;
  const list = [
    "{ pattern: 'x', targets: ['main'], run: 'string' }",
    "{ pattern: 'x', run: ['~/bin/shell', '~'] }",
    "{ pattern: 'x', run: () => useDir('~/made') }",
    "{ pattern: 'x', run: lilypond('~/air.ly', { workDir: () => '~/made', args: ['-dinclude-settings=~/set.ily'] }) }",
  ];
  const p = project({ ...FILES, '../home/air.ly': midi('#isSet'), '../home/set.ily': 'isSet = ##t' });
  p.write({ 'mkly-rules.js': rules(list, settings) });
  await p.ok(['x'], atHome(p));
  assert.deepEqual([p.files('../home/out'), p.has('~')], [['air.midi', 'song.midi'], false]);
  assert.deepEqual([...new Set(p.lines('../home/ran'))], ['lilypond', 'shell -c string', 'shell ~']);
});

test('a score in a folder that is really named ~ is built', async () => {
  const p = project({ '~/air.ly': midi() });
  for (const args of [[], ['~/air.ly'], ['~/*.ly']])
    assert.deepEqual(await p.plan(args), ['~/air.ly > output/song-air']);
});
