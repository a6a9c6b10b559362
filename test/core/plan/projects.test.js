import assert from 'node:assert/strict';
import { LILYPOND, midi, project, rules, TUNE } from '../../helpers.js';
import { test } from '../../systems.js';

const family = {
  'main.ly': midi(),
  'foo/main.ly': midi(),
  'bar/main.ly': midi(),
  'bar/deep/part-a.ly': midi(),
  'notes/x.ily': '',
};

test('a folder is a project of its own, relative to where mkly started', async () => {
  const p = project(family);
  await p.ok(['main', 'foo/', 'dev', 'bar/', 'main', 'dev']);
  assert.deepEqual(
    [p.files(), p.files('foo/output'), p.files('bar/output')],
    [['song.midi'], ['foo-pacON.midi'], ['bar-pacON.midi', 'bar.midi']],
  );
  assert.deepEqual(await p.plan(['-o', 'x', 'main', 'foo']), ['main.ly > x/song', 'foo/main.ly > foo/x/foo']);
  assert.deepEqual(await p.plan(['foo/main.ly', 'main']), ['foo/main.ly > foo/output/foo', 'main.ly > output/song']);
  assert.deepEqual(await p.plan(['bar/', 'main', 'foo/dev']), [
    'bar/main.ly > bar/output/bar',
    'foo/main.ly > foo/output/foo-pacON',
  ]);
});

test('folders in a row share their targets, and those that are no project are passed over', async () => {
  const p = project(family);
  const both = ['bar/main.ly > bar/output/bar-pacON', 'foo/main.ly > foo/output/foo-pacON'];
  assert.deepEqual(await p.plan(['bar/', 'foo/', 'notes/', 'dev']), both);
  assert.deepEqual(await p.plan(['*/', 'dev']), both);
  assert.deepEqual(await p.plan(['**/']), [
    'bar/main.ly > bar/output/bar',
    'bar/deep/part-a.ly > bar/deep/output/deep-part-a',
    'foo/main.ly > foo/output/foo',
  ]);
  await p.fails(2, ['n*/'], /there is no project in n\*\//);
});

test('without a slash, a rule or a file wins over a folder', async () => {
  const p = project({
    'main.ly': TUNE,
    'dev/main.ly': TUNE,
    'horn/main.ly': TUNE,
    'part-horn.ly': TUNE,
    'air/main.ly': TUNE,
    'air/air.ly': TUNE,
  });
  assert.deepEqual(await p.plan(['dev', 'horn', 'air', 'dev/']), [
    'main.ly > output/song-pacON',
    'part-horn.ly > output/song-part-horn',
    'air/main.ly > air/output/air',
    'dev/main.ly > dev/output/dev',
  ]);
});

test("a sub-project has its own rules, else the root's, and keeps its name", async () => {
  const p = project({
    ...family,
    'mkly-rules.ts': rules(
      "{ pattern: 'x', run: lilypond('main.ly', { output: projectName + '-x' }) }",
      "export const settings = { projectName: 'Root' };",
    ),
    'bar/mkly-rules.js': rules(
      "{ pattern: 'x', targets: ['main', 'deep/'] }",
      "export const settings = { projectName: 'Own' };",
    ),
  });
  assert.deepEqual(await p.plan(['x', 'foo/', 'bar/', 'x']), [
    'main.ly > output/Root-x',
    'foo/main.ly > foo/output/foo-x',
    'bar/main.ly > bar/output/Own',
    'bar/deep/part-a.ly > bar/deep/output/deep-part-a',
  ]);
  assert.deepEqual(await p.plan(['--no-rules']), ['main.ly > output/song']);
});

const folderOf = async (p, options) => (await p.plan(['main'], options))[0].replace(/.* > (.*)\/.*/, '$1');

test('the output folder follows the Git branch', async () => {
  const p = project({ 'main.ly': TUNE, 'inner/main.ly': TUNE });
  const steps = {
    'git init -b master': 'output',
    'git switch -c first': 'output-first',
    'git add . && git commit -m x && git switch -c fix/bar-12': 'output-fix-bar-12',
    "git switch -c 'é$(x)\"'": 'output-é$(x)-',
    'git switch --detach': 'output-detached',
    'git switch -c main': 'output',
  };
  for (const [step, folder] of Object.entries(steps)) {
    p.sh(step);
    assert.equal(await folderOf(p), folder, step);
  }
  p.sh(
    'git worktree add -b side tree && git -c protocol.file.allow=always submodule add -b first "$PWD" module && cd inner && git init -b own',
  );
  assert.equal(await folderOf(p, { cwd: 'tree/inner' }), 'tree/inner/output-side');
  assert.equal(await folderOf(p, { cwd: 'module' }), 'module/output-first');
  assert.equal(await folderOf(p, { cwd: 'inner' }), 'inner/output-own');
});

test("Git gets the user's own variables", async () => {
  const p = project({ 'main.ly': TUNE });
  p.sh('git init -b work');
  const foreign = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
  assert.match((await p.ok(['-n'], { env: foreign })).stderr, /dubious ownership/);
  const trusts = [
    { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'safe.directory', GIT_CONFIG_VALUE_0: '*' },
    { GIT_CONFIG_PARAMETERS: "'safe.directory=*' 'core.pager=less'" },
  ];
  for (const trust of trusts) {
    const { stdout, stderr } = await p.ok(['-n'], { env: { ...foreign, ...trust } });
    assert.deepEqual([/-o (\S+)/.exec(stdout)[1], stderr], ['output-work/song', '']);
  }
  p.sh('mv .git ../apart.git');
  assert.equal(await folderOf(p, { env: { GIT_DIR: '../apart.git' } }), 'output-work');
});

test('a branch that cannot be read is explained, and output/ is used', async () => {
  const p = project({ 'main.ly': TUNE, '.git': 'gitdir: /nowhere' });
  assert.match((await p.ok(['-n'])).stderr, /warning: cannot read the branch.*not a git repository/);
  assert.match((await p.ok(['-n'], { env: { PATH: '', LILYPOND } })).stderr, /git is not installed/);
  assert.equal(await folderOf(p), 'output');
});
