import assert from 'node:assert/strict';
import { midi, project } from '../helpers.js';
import { needsUnix, test } from '../systems.js';

const NO_JOBS = { ok: false, jobs: [] };

test('every refusal under --json prints JSON', async () => {
  const p = project({ 'main.ly': midi() });
  const lines = ['--bars x', '--at none.ly:1', '--oops', '-j0', '--port 80', '-dno-point-and-click', '--upgrade'];
  for (const line of lines) {
    const { stdout } = await p.fails(2, [...line.split(' '), '--json'], /^mkly: /);
    assert.deepEqual(JSON.parse(stdout), NO_JOBS, line);
  }
  assert.equal((await p.fails(2, ['--oops', '--', '--json'], /unknown option/)).stdout, '');
});

test('rules whose promise never settles end with JSON too', async () => {
  const p = project({ 'mkly-rules.js': 'export default () => new Promise(() => {});' });
  assert.deepEqual(JSON.parse((await p.fails(1, ['--json'], /never finished/)).stdout), NO_JOBS);
});

test('a hint reads only a few of the files around, however many there are', async () => {
  needsUnix('paths with slashes');
  const log = "fs.appendFileSync(__dirname + '/read', path + '\\n')";
  const p = project({
    'empty.ly': '',
    '../spy.cjs': `const fs = require('fs');
      for (const name of ['readFileSync', 'readdirSync']) {
        const original = fs[name];
        fs[name] = (path, ...more) => (${log}, original(path, ...more));
      }`,
  });
  for (let index = 0; index < 6000; index++) p.write({ [`../many/${index % 60}/${index}/air.ly`]: '{ c1 }' });
  const env = { NODE_OPTIONS: `-r ${p.path('../spy.cjs')}`, HOME: p.path('../..') };
  await p.fails(2, [], /there is no score/, { env });
  await p.fails(2, ['typo'], /no target or file "typo"/, { env, cwd: '../many' });
  const reads = p.lines('../read').filter((path) => path.includes('/many/')).length;
  assert.ok(reads > 0 && reads < 500, `${reads} reads`);
});

test("LilyPond's options are refused before the dashes, also those that hold a v or an h", async () => {
  const p = project({ 'main.ly': midi() });
  const words = '-dverbose -dhelp -dfoo -djob-count=2 -dlive-object-counts -fpng -V -Ilib -lWARN --svg'.split(' ');
  for (const word of words) {
    const { stdout } = await p.fails(2, [word], /is an option of LilyPond, not of mkly.\nArguments .* go after "--"/);
    assert.equal(stdout, '');
  }
  await p.fails(2, ['-verbose'], /Did you mean --verbose/);
  for (const word of ['-nv', '-qh', '-violin.ly']) await p.fails(2, [word], /unknown option/);
  assert.deepEqual(await p.plan(['-dqj2', '-o', '-dverbose']), ['main.ly > -dverbose/song']);
});

test('every mode under --json prints only JSON', async () => {
  const p = project({ 'air.ly': midi() });
  const initialized = { ok: true, jobs: [], written: ['mkly-rules.ts'] };
  assert.deepEqual([await p.json(['--init', '-n']), p.has('mkly-rules.ts')], [initialized, false]);
  const { stdout, stderr } = await p.ok(['--init', '--json']);
  assert.deepEqual(JSON.parse(stdout), initialized);
  assert.match(stderr, /^Wrote mkly-rules.ts$/m);
  assert.deepEqual((await p.json(['--init'])).written, []);
  assert.match((await p.json(['--version'])).version, /^\d+\.\d+\.\d+$/);
  assert.match((await p.json(['--help'])).help, /^Usage: mkly/);
  assert.deepEqual(await p.json(['--completion', 'bash']), NO_JOBS);
  assert.equal((await p.json(['clean'])).ok, true);
});
