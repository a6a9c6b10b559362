import assert from 'node:assert/strict';
import { BROKEN, LILYPOND, ly, midi, project, rules, TUNE } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

const said = async (p, ...args) => (await p.ok(['-q', ...args])).stdout;
const echo = (pattern, text) => `{ pattern: ${pattern}, run: ['echo', '${text}'] }`;

test('TypeScript rules import their own files and installed packages, whatever package.json says', async () => {
  for (const type of ['module', 'commonjs']) {
    const p = project({
      'package.json': JSON.stringify({ type }),
      'node_modules/esm/package.json': '{ "type": "module", "exports": { "import": "./i.js" } }',
      'node_modules/esm/i.js': 'export default await "esm";',
      'node_modules/cjs/index.js': 'exports.cjs = "cjs";',
      'lib/a.ts': 'export enum A { One = 1 }',
      'lib/b.ts': 'export { A as B } from "./a.js";',
      'lib/c.json': '"json"',
      'lib/d.cjs': 'exports.d = require("./d.json");',
      'lib/d.json': '"d"',
      'r.ts': `import { Rules } from 'mkly'; import { basename } from 'node:path'; import esm from 'esm'; import { cjs } from 'cjs';
        import { A } from './lib/a.ts'; import { B } from './lib/b'; import c from './lib/c.json' with { type: 'json' }; import { d } from './lib/d.cjs';
        const rules: Rules = async () => [{ pattern: 'x', run: () => console.log(esm, cjs, A.One, A === B, c, d, basename(import.meta.filename)) }];
        export default await rules;`,
    });
    assert.equal(await said(p, '-l', 'r.ts', 'x'), 'esm cjs 1 true json d r.ts\n');
  }
});

test('every kind of module is found, however it was saved', async () => {
  needsUnix('Unix commands');
  const list = `[${echo("'x'", 'é')}]`;
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const modules = [
    ['TS', `export default ${list} as const;`],
    ['mts', `export default ${list} as const;`],
    ['mjs', `\ufeffexport default\r\n${list};\r\n`],
    ['js', `module.exports = ${list};`],
    ['js', utf16(`export default ${list};`).swap16()],
    ['ts', utf16(`export default ${list};`)],
    ['ts', Buffer.from(`export default ${list};`, 'utf16le')],
    ['cjs', utf16("module.exports = { default: require('./list.ts').list };")],
  ];
  for (const [extension, text] of modules) {
    const p = project({
      [`mkly-rules.${extension}`]: text,
      'list.ts': `export const list: object[] = ${list};`,
      'package.json': '{ "type": "module" }',
    });
    assert.equal(await said(p, 'x'), 'é\n', extension);
  }
});

test('the first layer with a match takes the target, and all its matching rules run', async () => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': '',
    'part-a.ly': '',
    'a.js': rules([echo("'x'", 'a'), echo("'y'", 'a')]),
    'b.js': rules([echo('/^x$/g', 'b1'), echo("['q', '[x]']", 'b2')]),
    'mkly-rules.js': rules([
      echo("['x', 'y', 'z']", 'found'),
      "{ pattern: 'main.ly', run: lilypond(target, { output: 'mine' }) }",
    ]),
  });
  assert.equal(await said(p, '-l', 'a.js', '-l', 'b.js', 'x', 'y', 'z', 'x'), 'b1\nb2\na\nfound\n');
  assert.deepEqual(await p.plan(), ['main.ly > output/mine', 'part-a.ly > output/song-part-a']);
});

test('without the default rules, a bare mkly builds the first rule, and needs no LilyPond', async () => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': '',
    'mkly-rules.js': rules(
      [echo("['a', 'b']", 'first'), echo("'c'", 'c')],
      'export const settings = { defaultRules: false };',
    ),
  });
  assert.equal((await p.ok(['-q'], { env: { LILYPOND: '/none' } })).stdout, 'first\n');
  await p.fails(2, ['main'], /no target or file "main"/);
  await p.fails(2, ['paper=a4'], /no option "paper"/);
});

test('a glob among the targets may match nothing, but a bare mkly must build something', async () => {
  const p = project({ 'mkly-rules.js': rules("{ pattern: 'all', targets: ['mvt-*.ly'] }") });
  assert.match((await p.ok(['all'])).stdout, /^Nothing to do/);
  await p.fails(2, [], /^mkly: nothing to build\./);
});

test('the context holds every documented value and helper', async () => {
  needsUnix('/bin/sh');
  const values =
    "[target, options, projectRoot, projectDir, projectName, outputDir, shellPath, vcsCurrentBranch(), parent('foo/bar'), parent('foo'), cwdBase(), stem('a/b.c.ly'), glob('*.txt'), useDir('x/y')]";
  const p = project({
    'sub/b10.txt': '',
    'sub/b9.txt': '',
    'mkly-rules.js': rules(
      `{ pattern: 'x', run: () => console.log(JSON.stringify(${values})) }`,
      "export const options = { key: { default: 'c' }, tempo: {} };",
    ),
  });
  p.sh('git init -b work');
  const expected = [
    'x',
    { key: 'c', tempo: 'a=b' },
    p.dir,
    p.path('sub'),
    'sub',
    'output-work',
    '/bin/sh',
    'work',
    'foo/',
    null,
    'sub',
    'b.c',
    ['b9.txt', 'b10.txt'],
    'x/y',
  ];
  assert.deepEqual(JSON.parse(await said(p, 'sub/', 'x', 'tempo=a=b')), expected);
  assert.ok(p.has('sub/x/y'));
  await project({ f: '', 'mkly-rules.js': rules("{ pattern: useDir('f') }") }).fails(
    2,
    ['f'],
    /mkly-rules.js:2: "f" is a file, not a folder/,
  );
});

test('arrays use no shell, strings do, and functions see what was just made', async () => {
  needsUnix('Unix commands');
  const p = project({
    'mkly-rules.js': rules(`
      { pattern: 'x', run: ['echo', ['*', ['$HOME']], glob('*.new')] },
      { pattern: 'x', run: 'echo mkly-* ' + quote("it's $(x)") + ' | tr a-z A-Z' },
      { pattern: 'x', run: async () => { await exec(['touch', 'a.new']); console.log(glob('*.new')[0]); } }`),
  });
  assert.equal(await said(p, 'x'), "* $HOME\nMKLY-RULES.JS IT'S $(X)\na.new\n");
});

test('every setting takes effect', async () => {
  const settings = `export const settings = { projectName: 'AC/DC', outputDir: (branch) => 'pdf/' + branch, shellPath: 'bash',
    lilypond: './wrapper', lilypondArgs: ['-dmidi-extension=mid'], includePaths: ['lib'] };`;
  const p = project({
    'main.ly': midi('\\include "defs.ily"'),
    'lib/defs.ily': '',
    wrapper: '#!/bin/sh\necho "$LILYPOND_LIBDIR" > "$0.used"; exec lilypond "$@"',
    'mkly-rules.js': rules("{ pattern: 'x', run: 'echo {a,b}' }", settings),
    'other.js': "export const settings = { mainBranches: ['work'] };",
  });
  p.sh('git init -b work');
  assert.equal(await said(p, 'main', 'x'), 'a b\n');
  assert.deepEqual(p.files('pdf'), ['work/AC-DC.mid']);
  assert.ok(p.has('wrapper.used'));
  assert.ok((await p.ok(['-n'], { env: { LILYPOND: 'lilypond' } })).stdout.includes(` ${LILYPOND} `));
  assert.deepEqual(await p.plan(['--no-rules', '-l', 'other.js']), ['main.ly > output/song']);
});

test("paper and format reach a user's engravings, unless the rule sets them", async () => {
  const p = project({
    'a.ly': TUNE,
    'mkly-rules.js': rules(
      "{ pattern: 'x', run: lilypond('a.ly') }, { pattern: 'x', run: lilypond('a', { output: 'own/b', paper: 'a5', format: 'pdf' }) }",
    ),
  });
  await p.ok(['x', 'paper=letter', 'format=svg']);
  assert.deepEqual(p.files(), ['a-letter.svg', 'own/b.pdf']);
});

test('a command waits for what came before it, and holds back what comes after', async () => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': midi(),
    'template.ily': midi(),
    'output/song.pdf': '',
    'mkly-rules.js': rules(
      "{ pattern: 'ls', run: ['ls', outputDir] }, { pattern: 'gen', run: 'cp template.ily new.ly' }",
    ),
  });
  assert.equal(await said(p, 'clean', 'all', 'ls', 'gen', 'new.ly'), 'song.midi\n');
  assert.deepEqual(p.files(), ['song-new.midi', 'song.midi']);
  await p.fails(1, ['gen', 'never.ly'], /there is no file never\.ly/);
});

test('a failed engraving lets the others finish, but no later command runs', async () => {
  needsUnix('Unix commands');
  const p = project({
    'main.ly': BROKEN,
    'part-a.ly': midi(),
    'mkly-rules.js': rules("{ pattern: 'x', run: 'touch ran' }"),
  });
  assert.match((await p.fails(1, ['-j1', 'all', 'x'], /main.ly:2:7: error/)).stdout, /1 built, 1 failed, 1 skipped/);
  assert.ok(p.has('output/song-part-a.midi') && !p.has('ran'));
});

test('parallel commands run side by side, after their own targets', async () => {
  needsUnix('Unix commands');
  const meet = (me, other) =>
    `{ pattern: '${me}', targets: ['main'], parallel: true, run: 'ls output; touch ${me}.in; until [ -e ${other}.in ]; do sleep 0.02; done; echo ${me}' }`;
  const p = project({ 'main.ly': midi(), 'mkly-rules.js': rules([meet('a', 'b'), meet('b', 'a')]) });
  const { stdout } = await p.ok(['-j2', 'a', 'b'], { timeout: 60_000 });
  for (const name of ['a', 'b']) assert.match(stdout, new RegExp(`✓ ${name} .*\nsong.midi\n${name}\n`));
});

test('the likely longest engraving starts first', async () => {
  const p = project({
    'part-a.ly': midi(),
    'part-b.ly': midi('\\include "long.ily"'),
    'long.ily': ly(`long = { ${'c4 '.repeat(99)} }`),
  });
  assert.match((await p.ok(['-j1'])).stdout, /part-b[\s\S]*part-a/);
});

test('a broken module is reported with its own file and line', async () => {
  const cases = [
    ['\n\nconst x: = 1;', /^mkly: r\.ts:3:10: Unexpected token/],
    [
      "export default ({ book }) => [\n{ run: () => 1 },\n{ pattern: 'St Brigid's Night' },\n];",
      /^mkly: r\.ts:3:\d+: Unexpected token.*\n.*an apostrophe in double quotes/,
    ],
    ['export default ({ a }) => [\n{ run: ({ b }) => {\nb(1 2);\n} }];', /^mkly: r\.ts:3:5: Unexpected token.*\n$/],
    ['\nconst a = 1;\nconst a = 2;', /^mkly: r\.ts:3: Identifier 'a' has already been declared/],
    ['type A = {\n};\nnope();', /^mkly: r\.ts:3: nope is not defined/],
    ['export default () => {\n  throw new Error("no luck");\n};', /^mkly: r\.ts:2: no luck/],
    ['\nimport "./inner.ts";', /^mkly: inner\.ts:2:\d+: /],
    ['\nimport x from "absent"; x();', /^mkly: r\.ts:2: Cannot find package 'absent'\n$/],
    ['\nimport { x } from "node:fs"; x();', /^mkly: r\.ts:2: .*does not provide an export named 'x'/],
    [Buffer.from('\n// é', 'latin1'), /^mkly: r\.ts:2: this file is not in UTF-8.\n.*Save it as UTF-8/],
    ['export const rules = [];', /the default export must be the rules/],
    ['export default () => {};', /must return an array/],
    [
      "export default [{ pattern: 'a' }, { pattern: 'b', trgets: [] }];",
      /^mkly: r\.ts: rule 2 has an unknown field "trgets".\nDid you mean "targets"\?/,
    ],
    ["export default [{ run: 'x' }];", /rule 1 has no "pattern"/],
    ["export default [{ pattern: 'a', run: ['echo', undefined] }];", /rule 1: "run" must be/],
    [
      rules("{ pattern: 'a', run: lilypond('a.ly', { ouput: 'x' }) }"),
      /rule 1, lilypond\(\) has an unknown field "ouput"/,
    ],
    [rules("{ pattern: 'all', run: lilypond('a.ly', { output: '../x' }) }"), /no name inside the output folder/],
    [
      "export const settings = { projectname: 'x' };",
      /settings has an unknown field "projectname".\nDid you mean "projectName"/,
    ],
    ["export const options = { key: { choices: 'c' } };", /option "key": "choices" must be an array of strings/],
    [
      rules("{ pattern: 'all', targets: ['a.lyy'] }"),
      /r\.ts: in the targets of "all", there is no target or file "a.lyy"/,
    ],
    [
      rules("{ pattern: 'all', targets: ['b'] }, { pattern: 'b', targets: ['c'] }, { pattern: 'c', targets: ['b'] }"),
      /cycle: b → c → b\./,
    ],
    [
      rules("{ pattern: /^all/, targets: [target + 'x'] }"),
      /without end, to over 100 levels of targets: all → allx → allxx/,
    ],
    [rules('{ pattern: /^all/, targets: [target + target] }'), /without end, to a name of over 4096 letters/],
    [rules('{ pattern: /^all/, targets: target.length < 40 ? [target + 0, target + 1] : [] }'), /over 100000 targets/],
  ];
  for (const [text, message] of cases)
    await project({ 'r.ts': text, 'a.ly': '', 'inner.ts': '\nlet = ;(' }).fails(2, ['-l', 'r.ts'], message);
  await project().fails(2, ['-l', 'r.ts'], /there is no rules file "r.ts"/);
  await project({ 'mkly-rules.js': '', 'mkly-rules.ts': '' }).fails(2, [], /are both here/);
});

test('a failing action is named, with status 1', async () => {
  needsUnix('Unix commands');
  const cases = [
    ["['no-such-program']", /there is no program "no-such-program"\n {2}Install it/],
    ["'exit 3'", /"exit 3" failed with exit status 3/],
    ["'kill -9 $$'", /was killed by SIGKILL/],
    ["() => exec(['false'])", /"false" failed with exit status 1/],
    ['() => null.x', /mkly-rules.js:2: error: Cannot read/],
    ['() => new Promise(() => {})', /never finished/],
    ["() => new Promise(() => setTimeout(() => { throw new Error('late'); }))", /mkly-rules.js:2: late/],
  ];
  for (const [run, message] of cases)
    await project({ 'mkly-rules.js': rules(`{ pattern: 'x', run: ${run} }`) }).fails(1, ['x'], message);
});

test('mkly-rules.scm is ignored, with one warning', async () => {
  const p = project({ 'main.ly': '', 'mkly-rules.scm': '(', 'a/main.ly': '', 'a/mkly-rules.scm': '(' });
  assert.equal((await p.ok(['-n', 'main', 'a/'])).stderr.match(/mkly-rules.scm is ignored/g).length, 1);
});
