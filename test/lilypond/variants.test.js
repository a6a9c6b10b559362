// Features that replace a Makefile: output names, variants, built() and --strict.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, midi, pdfInfo, project, rules, SERIES, TUNE } from '../helpers.js';
import { needsUnix, test } from '../systems.js';

const WARNS = ly("\\score { { c'4 | d'1 } \\midi { } }");

test('outputName names the default targets, with the usual suffixes', async () => {
  const naming = "export const settings = { outputName: (input) => 'x/' + input.slice(0, -3) };";
  const p = project({
    'main.ly': TUNE,
    'winds/oboe.ly': TUNE,
    'mkly-rules.js': rules("{ pattern: 'own', run: lilypond('main.ly') }", naming),
  });
  assert.deepEqual(
    (await p.plan(['main', 'dev', 'oboe', 'own', 'paper=a5'])).map((job) => job.split('> output/')[1]),
    ['x/main-a5', 'x/main-pacON-a5', 'x/winds/oboe-a5', 'main-a5'],
  );
  p.write({ 'mkly-rules.js': 'export const settings = { outputName: () => {} };' });
  await p.fails(2, [], /mkly-rules.js.*the outputName function must return a name/);
});

test('paper takes several sizes, and clean runs only before them all', async () => {
  const p = project({ 'main.ly': TUNE, 'mkly-rules.js': rules("{ pattern: 'fresh', targets: ['clean', 'all'] }") });
  assert.match((await p.ok(['fresh', 'paper=a4,letter'])).stdout, /^✓ main.ly paper=letter +output\/song-letter.pdf/m);
  assert.deepEqual(p.files(), ['song-a4.pdf', 'song-letter.pdf']);
  assert.match(pdfInfo(p.path('output/song-letter.pdf')), /612 x 792/);
  await p.fails(2, ['paper=a4,'], /has an empty value/);
});

test('a rule sees one value at a time, and what is the same for all runs once, after them', async () => {
  needsUnix('Unix commands');
  const list = [
    "{ pattern: 'lead', run: lilypond('main.ly', { output: 'lead-' + options.key }) }",
    "{ pattern: 'clash', run: lilypond('main.ly', { args: ['-dmidi-extension=' + options.key] }) }",
    "{ pattern: 'pack', targets: ['lead', 'main', 'sub/'], run: 'ls output >> listed' }",
    "{ pattern: 'say', targets: ['lead'], run: () => console.log(options.key, ...context.built()) }",
  ];
  const options = "export const options = { key: { choices: ['c', 'bes', 'ees'], default: 'c', each: true } };";
  const p = project({ 'main.ly': midi(), 'sub/main.ly': midi(), 'mkly-rules.js': rules(list, options) });
  assert.match((await p.ok(['pack', 'key=bes,ees,bes'])).stdout, /^5 built/m);
  assert.deepEqual(p.lines('listed'), ['lead-bes.midi', 'lead-ees.midi', 'song.midi']);
  assert.equal((await p.ok(['-q', 'say', 'key=c,ees'])).stdout, 'c output/lead-c.midi\nees output/lead-ees.midi\n');
  assert.equal((await p.plan(['lead', 'key=c,bes', 'paper=a4,a5'])).length, 4);
  await p.fails(2, ['key=c,b'], /key cannot be "b"/);
  await p.fails(2, ['clash', 'key=c,bes'], /clash key=c .* and clash key=bes .*\nPut the option's value into/);
});

test("built() gives what the rule's targets wrote, in the plan's order, from the project", async () => {
  const list = "{ pattern: 'x', targets: ['part-b', 'parts'], run: () => console.log(context.built().join()) }";
  const p = project({
    'sub/main.ly': midi(),
    'sub/part-a.ly': ly('\\book { \\bookOutputName "own" \\score { c1 \\midi { } } }'),
    'sub/part-b.ly': midi(),
    'sub/output/stale.midi': '',
    'sub/mkly-rules.js': rules(list),
  });
  assert.equal((await p.ok(['-q', 'sub/', 'main', 'x'])).stdout, 'output/sub-part-b.midi,output/own.midi\n');
  p.write({ 'sub/mkly-rules.js': rules("{ pattern: 'x', run: ['echo', context.built()] }") });
  await p.fails(2, ['sub/', 'x'], /built\(\) works only inside a function action/);
});

test('--strict fails a job on any warning, shows them all, and keeps the good files', async () => {
  const p = project({
    'main.ly': `${WARNS} #(ly:warning "second")`,
    'part-empty.ly': ly(''),
    'part-good.ly': midi(),
    'output/song.midi': 'good',
  });
  const { jobs } = await p.json(['--strict']);
  assert.deepEqual(
    jobs.map(({ status, diagnostics }) => [status, diagnostics.map(({ severity }) => severity).join()]),
    [
      ['failed', 'warning,warning'],
      ['failed', 'warning'],
      ['ok', ''],
    ],
  );
  assert.equal(p.read('output/song.midi'), 'good');
  await p.fails(1, ['--strict', 'main'], /^✗ main.ly {2}failed after .* on a warning, under --strict/);
});

test('what is tolerated is neither shown nor counted, but a failed run stays failed', async () => {
  const p = project({
    'part-a.ly': "\\score { { c'4 | d'1 } \\midi { } }",
    'part-b.ly': midi('#(error "harmless slip")'),
    'part-c.ly': midi('\\oops'),
    'part-d.ly': midi('#(ly:warning "news") % harmless'),
    'mkly-rules.js':
      "export const settings = { tolerate: [/^bar ?check/, /^no \\\\version/, 'harmless', 'oops', 'syntax error'] };",
  });
  const { jobs } = await p.json(['--strict']);
  assert.deepEqual(
    jobs.map(({ status, diagnostics }) => `${status} ${diagnostics.length}`),
    // 2.26 itself fails on any error in Scheme.
    ['ok 0', SERIES < 26 ? 'ok 0' : 'failed 1', 'failed 1', 'failed 1'],
  );
  assert.doesNotMatch(JSON.stringify(jobs), /oops/);
});

test("under GitHub Actions, diagnostics are annotations too, and a score's text stays text", async () => {
  const p = project({
    'a,b.ly': midi(
      '#(ly:input-warning (*location*) "100%\\n::error::x") #(display "::stop-commands::x\\n ##[error]y")',
    ),
    'bad.ly': ly('{ c1 \\fermta }'),
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: p.path('..') };
  const { stdout, stderr } = await p.run(['-j1', 'a,b.ly', 'bad.ly'], { env });
  const commands = (stdout + stderr).match(/^\s*::.*|##\[/gm).sort();
  assert.equal(commands.length, 2, commands);
  assert.match(commands[0], /^::error file=song\/bad.ly,line=2,col=6,title=bad.ly::unknown .*%0ADid you mean/);
  assert.match(commands[1], /^::warning file=song\/a%2Cb.ly,line=2,col=\d+,title=a%2Cb.ly::100%25$/);
  assert.equal((await p.json(['bad.ly'], { env })).ok, false);
});

test("a file on any of LilyPond's papers is no leftover, and clean knows it", async () => {
  const names = '(for-each (lambda (paper) (format #t "~a~%" (car paper))) paper-alist)';
  const p = project({ 'main.ly': midi(), '../papers.ly': ly(`#${names}`) });
  const papers = [...p.sh('lilypond -s ../papers.ly').trim().split('\n'), 'a4 landscape', '11x17portrait'];
  assert.ok(papers.includes('half letter'));
  await p.ok(['paper=11x17']);
  const built = fs.readFileSync(p.path('output/song-11x17.midi'));
  for (const paper of papers) p.write({ [`output/song-${paper}.midi`]: built, [`output/song-${paper}-1.midi`]: built });
  await p.ok(['--strict']);
  p.sh('cp -r output ../shared');
  await p.ok(['-o', '../shared', 'clean']);
  assert.deepEqual(p.files('../shared'), []);
});

test("the rules' own format and paper may have values that LilyPond does not know", async () => {
  const list = "{ pattern: 'x', run: lilypond('main.ly', { output: [options.format, options.paper].join('_') }) }";
  const own = "export const options = { format: { default: 'mp3' }, paper: { choices: ['glossy', 'a5'] } };";
  for (const settings of ['', 'export const settings = { defaultRules: false };']) {
    const p = project({ 'main.ly': TUNE, 'mkly-rules.js': rules(list, own + settings) });
    await p.ok(['x', 'paper=glossy']);
    await p.ok(['x', 'paper=a5', 'format=svg,mp3']);
    assert.deepEqual(p.files(), ['mp3_glossy.pdf', 'svg,mp3_a5-a5.svg']);
  }
  const p = project({ 'main.ly': TUNE, 'mkly-rules.js': "export const options = { paper: { default: 'letter' } };" });
  await p.fails(1, ['paper=leter'], /Unknown paper size/);
  const settings = 'export const options = { paper: {} }; export const settings = { defaultRules: false };';
  p.write({ 'mkly-rules.js': rules("{ pattern: 'x', run: lilypond('main.ly') }", settings) });
  await p.fails(1, ['x', 'paper=leter'], /Unknown paper size/);
});
