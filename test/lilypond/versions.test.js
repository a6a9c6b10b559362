// Which LilyPond builds a score, and what happens on one that is not the newest, or is newer than mkly.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BIN, BROKEN, LILYPOND, midi, project, rules } from '../helpers.js';
import { needsLinux, test } from '../systems.js';

const FRESCOBALDI = '.local/share/frescobaldi/frescobaldi/lilypond-binaries';

/** The real LilyPond, under another version's number. */
const posingAs = (version, before = '') =>
  `#!/bin/sh\n[ "$1" = --version ] && echo GNU LilyPond ${version} && exit\n${before}\nPATH=/usr/bin:/bin exec '${LILYPOND}' "$@"`;

/** A project whose user has these LilyPonds in the home folder, and none in $PATH. */
function withInstalled(places, files = { 'main.ly': midi() }) {
  const p = project(files);
  for (const place of places) p.write({ [`../${place}/bin/lilypond`]: posingAs(/[\d.]+$/.exec(place)[0]) });
  const env = { HOME: p.path('..'), PATH: BIN };
  const chosen = async (more) => {
    const { stdout } = await p.ok(['-n'], { env: { ...env, ...more } });
    return [...stdout.matchAll(/lilypond-([\d.]+)\/bin\/lilypond/g)].map(([, version]) => version).join();
  };
  return { p, env, chosen };
}

test('the newest stable LilyPond is found where people put it, and never in the project', async () => {
  const places = [`${FRESCOBALDI}/lilypond-2.40.1`, 'Downloads/lilypond-2.42.0/lilypond-2.42.0', 'lilypond-2.43.5'];
  const { p, env, chosen } = withInstalled([...places, 'song/lilypond-2.44.0']);
  p.write({ lilypond: posingAs('2.46.0') });
  assert.equal(await chosen({ PATH: `.:${BIN}` }), '2.42.0');
  assert.equal(await chosen({ PATH: `${BIN}:${p.path(`../${places[0]}/bin`)}` }), '2.40.1');
  const { stderr } = await p.ok(['-d'], { env });
  assert.deepEqual(stderr.match(/(?<=found LilyPond )2\.4[\d.]+/g).sort(), ['2.40.1', '2.42.0', '2.43.5']);
  assert.deepEqual(p.files(), ['song.midi']);
});

test("LilyPond is found in an old installer's folder, in a Flatpak and behind a shim, with its tools", async () => {
  needsLinux('Flatpak');
  for (const place of [
    'LilyPond/usr',
    'Applications/LilyPond.app/Contents/Resources',
    '.local/share/flatpak/app/org.frescobaldi.Frescobaldi/current/active/files',
    'scoop/apps/lilypond/current',
    'chocolatey/lib/lilypond/tools',
  ]) {
    const { p, env } = withInstalled([], { 'mkly-rules.js': rules("{ pattern: 'x', run: ['convert-ly'] }") });
    const manager = /scoop|chocolatey/.exec(place)?.[0];
    p.write({
      [`../${place}/bin/lilypond`]: posingAs('2.40.0'),
      [`../${place}/bin/convert-ly`]: `#!/bin/sh\necho ${place}`,
      '../chocolatey/bin/lilypond': '#!/bin/false',
      '../scoop/bin/lilypond': '#!/bin/false',
      '../scoop/bin/lilypond.shim': `path = "${p.path(`../${place}/bin/lilypond`)}"\r\n`,
    });
    const PATH = manager ? `${BIN}:${p.path(`../${manager}/bin`)}` : BIN;
    assert.equal((await p.ok(['x'], { env: { ...env, PATH } })).stdout.split('\n')[0], place);
  }
});

test('a version may be named, in the setting or the variable', async () => {
  const { p, env, chosen } = withInstalled(['lilypond-2.40.1', 'lilypond-2.40.10', 'lilypond-2.42.0']);
  p.write({ 'mkly-rules.js': "export const settings = { lilypond: '2.40' };" });
  assert.equal(await chosen(), '2.40.10');
  assert.equal(await chosen({ LILYPOND: '2.40.1' }), '2.40.1');
  await p.fails(2, [], /\$LILYPOND asks for LilyPond 2.4, which is not installed.\nName one that is \(.*2.42.0\)/, {
    env: { ...env, LILYPOND: '2.4' },
  });
});

test('a score that is too new gets the oldest LilyPond that takes it, unless one was named', async () => {
  const files = { 'part-a.ly': midi(), 'part-b.ly': midi('\\include "new.ily"'), 'new.ily': '\\version "2.41.0"' };
  const { p, env, chosen } = withInstalled(['lilypond-2.40.0', 'lilypond-2.42.0', 'lilypond-2.44.0'], files);
  const PATH = `${BIN}:${p.path('../lilypond-2.40.0/bin')}`;
  assert.equal(await chosen({ PATH }), '2.40.0,2.42.0');
  assert.equal(await chosen({ PATH, LILYPOND: '2.40' }), '2.40.0,2.40.0');
  // The fake LilyPond only reports a newer version, so Scheme's quote hides the \version from it.
  p.write({ 'new.ily': '#(quote (\\version "2.41.0"))' });
  assert.match((await p.ok(['b'], { env: { ...env, PATH } })).stdout, /^✓ .* with LilyPond 2.42.0, for its \\version/);
});

test("LilyPond's own tools come from its installation when $PATH lacks them", async () => {
  const list = [
    "{ pattern: 'x', run: ['convert-ly', 'array'] }",
    "{ pattern: 'x', run: 'true && convert-ly string' }",
    "{ pattern: 'x', run: () => exec(['convert-ly', 'function']) }",
  ];
  const { p, env } = withInstalled(['lilypond-2.40.0'], { 'mkly-rules.js': rules(list) });
  p.write({ '../lilypond-2.40.0/bin/convert-ly': '#!/bin/sh\necho "$1" >> ran' });
  await p.ok(['x'], { env });
  assert.deepEqual(p.lines('ran'), ['array', 'string', 'function']);
});

test('a LilyPond that is newer than mkly builds, even if it cannot load the hooks', async () => {
  const p = project({
    'main.ly': midi(),
    'bad.ly': BROKEN,
    newer: posingAs('2.98.0'),
    stranger: posingAs('2.98.0', 'unset MKLY_HOOKS'),
  });
  for (const program of ['./newer', './stranger']) {
    fs.rmSync(p.path('output'), { recursive: true, force: true });
    const { jobs } = await p.json(['--engine', 'warm', 'main', 'bad'], { env: { LILYPOND: program } });
    assert.deepEqual(
      [jobs[0].outputs, jobs[1].status, jobs[1].diagnostics[0].line],
      [['output/song.midi'], 'failed', 2],
    );
  }
});
