import assert from 'node:assert/strict';
import { BROKEN, fingerprint, ly, midi, pdfInfo, project, rules, TUNE, WITH_MIDI } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';

const band = { 'main.ly': WITH_MIDI, 'part-horn10.ly': TUNE, 'part-horn2.ly': TUNE };

test('bare mkly builds the score and its parts, as plain LilyPond would', async () => {
  const p = project(band);
  const { stdout, stderr } = await p.ok();
  assert.deepEqual(p.files(), ['song-part-horn10.pdf', 'song-part-horn2.pdf', 'song.midi', 'song.pdf']);
  assert.match(stdout, /^✓ main\.ly +output\/song\.pdf, output\/song\.midi {2}\d+\.\d s$/m);
  assert.match(stdout, /\n3 built in \d+\.\d s\n$/);
  assert.equal(stderr, '');
  p.sh('lilypond -s -o plain main.ly');
  for (const type of ['pdf', 'midi'])
    assert.equal(fingerprint(p.path(`output/song.${type}`)), fingerprint(p.path(`plain.${type}`)));
});

test('each default target has its output name', async () => {
  const p = project({ ...band, 'winds/oboe.ly': TUNE, 'a/b/Op. 1.ly': TUNE, 'part-dev.ly': TUNE });
  const expected = {
    main: 'main.ly > output/song',
    './main.ly': 'main.ly > output/song',
    [p.path('main.ly')]: 'main.ly > output/song',
    dev: 'main.ly > output/song-pacON',
    'part-horn2': 'part-horn2.ly > output/song-part-horn2',
    horn2: 'part-horn2.ly > output/song-part-horn2',
    'part-oboe.ly': 'winds/oboe.ly > output/song-part-oboe',
    oboe: 'winds/oboe.ly > output/song-part-oboe',
    'winds/oboe': 'winds/oboe.ly > output/song-oboe',
    'a/b/Op. 1.ly': 'a/b/Op. 1.ly > output/song-Op. 1',
  };
  for (const [word, job] of Object.entries(expected)) assert.deepEqual(await p.plan([word]), [job], word);
  assert.equal((await p.plan(['parts'])).length, 3);
  assert.deepEqual(await p.plan(['all', 'main', 'horn2', 'parts']), await p.plan());
});

test('all takes parts without a score, and names in any case', async () => {
  assert.deepEqual(await project({ 'part-a.ly': TUNE }).plan(), ['part-a.ly > output/song-part-a']);
  const p = project({ 'MAIN.LY': midi(), 'Part-Flute.ly': midi() });
  await p.ok(['all', 'main', 'flute']);
  assert.deepEqual(p.files(), ['song-Part-Flute.midi', 'song.midi']);
});

test('files are sorted as people expect, whatever their accents and endings', async () => {
  const sorted = ['ängel', 'Ärger', 'hymns/a', 'hymns-old/a', 'morning', 'morning 3', 'morning-2', 'øre', 'zulu'];
  const files = sorted.map((name) => `${name}.ly`);
  const p = project(Object.fromEntries(files.map((file) => [file, ''])));
  assert.deepEqual(
    (await p.plan(['**/*.ly'])).map((job) => job.split(' > ')[0]),
    files,
  );
});

test('globs expand in natural order, past hidden folders, packages and output', async () => {
  const p = project({
    ...band,
    's/x/a.ly': '',
    '.old/b.ly': '',
    'node_modules/c.ly': '',
    'output-x/d.ly': '',
    'e[1].ly': '',
    'e1.ly': '',
  });
  const inputs = async (word) => (await p.plan([word])).map((job) => job.split(' > ')[0]);
  assert.deepEqual(await inputs('part-h*.ly'), ['part-horn2.ly', 'part-horn10.ly']);
  assert.deepEqual(await inputs('./**/*.ly'), [
    'e1.ly',
    'e[1].ly',
    'main.ly',
    'part-horn2.ly',
    'part-horn10.ly',
    's/x/a.ly',
  ]);
  assert.deepEqual(await inputs('e[1].ly'), ['e[1].ly']);
  assert.deepEqual(await inputs('e[1-3].ly'), ['e1.ly']);
});

test('only dev links to the source, and to the real files', async () => {
  const p = project({ 'main.ly': ly('\\include "../notes.ily"'), 'notes.ily': "{ c'1 }" });
  await p.ok(['main', 'dev']);
  assert.doesNotMatch(pdfInfo(p.path('output/song.pdf'), '-url'), /textedit/);
  assert.equal(
    /textedit:\/\/(\S+)/.exec(pdfInfo(p.path('output/song-pacON.pdf'), '-url'))[1],
    `${p.path('notes.ily')}:1:2:3`,
  );
});

test('a score that is named without its folders is suggested', async () => {
  const p = project({ 'irish/reels/Cooleys.ly': TUNE, 'irish/slow/air.ly': TUNE, 'scots/slow/air.ly': TUNE });
  await p.fails(2, ['cooleys'], /Did you mean "irish.reels.Cooleys.ly"\?/);
  await p.fails(2, ['air.ly'], /Did you mean one of "irish.slow.air.ly", "scots.slow.air.ly"\?/);
});

test('a wrong command line runs nothing, and says how to fix it', async () => {
  const p = project({ ...band, 'a/x.ly': TUNE, 'b/x.ly': TUNE, 'a-x.ly': TUNE, 'output/song.pdf': 'good' });
  const list = '"mkly --list" shows what can be built.';
  await p.fails(2, ['main', 'prats'], `mkly: there is no target or file "prats".\nDid you mean "parts"? ${list}`);
  await p.fails(2, ['clean', 'part-horn3.ly'], /Did you mean "part-horn2.ly"/);
  await p.fails(2, ['z*.ly'], `mkly: nothing matches "z*.ly".\n${list}`);
  await p.fails(
    2,
    ['part-x'],
    'mkly: part-x.ly could be a/x.ly or b/x.ly.\nName the file that you mean, or rename one.',
  );
  await p.fails(
    2,
    ['*/x.ly', 'a-x.ly'],
    'mkly: a/x.ly and a-x.ly would both be written as output/song-a-x.\nRename one, or give it a rule with another output.',
  );
  await p.fails(
    2,
    ['papr=a4'],
    'mkly: there is no option "papr".\nDid you mean "paper"? The options here are paper, format.',
  );
  await p.fails(
    2,
    ['format=pdf,sgv'],
    'mkly: format cannot be "sgv".\nDid you mean "svg"? Choose from pdf, svg, png, ps.',
  );
  await p.fails(2, ['--wach'], /Did you mean --watch/);
  await p.fails(2, ['-dno-point-and-click'], /is an option of LilyPond, not of mkly.\nArguments for LilyPond go after/);
  await p.fails(2, ['-j', '0'], /from 1 to 256/);
  await p.fails(2, ['--', '-o', 'x'], /Use mkly's own -o/);
  await p.fails(2, ['nowhere/'], /there is no folder "nowhere\/"/);
  assert.deepEqual(p.files(), ['song.pdf']);
  assert.deepEqual(await p.json(['prats']), { ok: false, jobs: [] });
});

test('with nothing to build, mkly names what it sees', async () => {
  const cause = 'mkly: nothing to build: there is no score.';
  await project().fails(2, [], `${cause}\nStart a project with "mkly --init".`);
  const hint = '"mkly --list" says why. Name a file to build it all the same.';
  await project({ 'a.ly': '', 's/b.ly': '' }).fails(2, [], `${cause}\nIt left out a.ly, s/b.ly: ${hint}`);
});

test('paper and format reach the pages, and the arguments after -- reach LilyPond', async () => {
  const p = project({ 'main.ly': TUNE });
  await p.ok(['paper=letter', 'format=svg,pdf,png,ps', '-o', 'print', '--', '-dresolution=20']);
  assert.deepEqual(
    p.files('print'),
    ['pdf', 'png', 'ps', 'svg'].map((type) => `song-letter.${type}`),
  );
  assert.match(pdfInfo(p.path('print/song-letter.pdf')), /612 x 792/);
  assert.equal(p.sh('od -An -tu1 -j19 -N1 print/song-letter.png').trim(), String(8.5 * 20));
});

test("LilyPond's own -dpaper-size works with or without its quotes", async () => {
  const p = project({ 'main.ly': TUNE });
  for (const args of [['-dpaper-size=letter'], ['-dpaper-size="letter"'], ['-d', 'paper-size=letter']]) {
    await p.ok(['clean', 'main', '--', ...args]);
    assert.match(pdfInfo(p.path('output/song.pdf')), /612 x 792/);
  }
});

test('a dry run creates nothing, and its lines do the work from any folder', async () => {
  needsUnix('Unix commands');
  const p = project(
    { 'main.ly': midi(), 'mkly-rules.js': rules("{ pattern: 'x', run: 'echo ' + useDir('made') + ' > said' }") },
    'a: b',
  );
  const { stdout } = await p.ok(['-n', 'main', 'x']);
  assert.deepEqual(p.files('.'), ['main.ly', 'mkly-rules.js']);
  assert.ok(!p.has('made') && !p.has('output'));
  p.sh(`cd /\n${stdout}`);
  assert.deepEqual([p.files(), p.read('said')], [['a: b.midi'], 'made\n']);
});

test('--json has the documented shape, and nothing else goes to stdout', async () => {
  needsUnix('Unix commands');
  const list =
    "{ pattern: 'talk', run: 'echo shell' }, { pattern: 'talk', run: () => console.log('function') }, { pattern: 'late', run: 'true' }";
  const p = project({ 'foo/main.ly': TUNE, 'bad.ly': BROKEN, 'mkly-rules.js': rules(list, 'console.log("loading")') });
  const { ok, jobs } = await p.json(['talk', 'foo/main.ly', 'bad.ly', 'late']);
  assert.equal(ok, false);
  assert.deepEqual(
    jobs.map(({ status }) => status),
    ['ok', 'ok', 'ok', 'failed', 'skipped'],
  );
  assert.ok(jobs[2].seconds > 0);
  assert.deepEqual(
    { ...jobs[2], seconds: 1 },
    { target: 'main.ly', dir: 'foo', status: 'ok', seconds: 1, outputs: ['foo/output/foo.pdf'], diagnostics: [] },
  );
  const { message, ...place } = jobs[3].diagnostics[0];
  assert.deepEqual(place, { severity: 'error', file: 'bad.ly', line: 2, column: 7 });
  assert.match(message, /^unknown (escaped string|command)/);
});

test('--list shows what can be built here', async () => {
  const list = "{ pattern: 'zip', description: 'pack', run: 'true' }, { pattern: /^mvt/, run: lilypond(target) }";
  const p = project({
    'part-a.ly': '',
    'mvt-1.ly': '',
    'sub/main.ly': '',
    'mkly-rules.js': rules(list, "export const options = { key: { default: 'c', choices: ['c', 'f'] } };"),
  });
  const { targets, options } = await p.json(['--list']);
  assert.deepEqual(
    targets.map(({ name }) => name),
    ['zip', 'mvt-1.ly', 'all', 'parts', 'part-a.ly', 'clean', 'sub/'],
  );
  assert.deepEqual(options.at(-1), { name: 'key', description: '', default: 'c', choices: ['c', 'f'] });
  assert.match((await p.ok(['--list'])).stdout, /^ {2}zip +pack$[\s\S]*^ {2}key=c\|f +\(default: c\)$/m);
  assert.equal(p.sh('{ mkly --list | true; mkly --list | head -1; } 2>&1'), 'Targets\n');
});

test('--help fits one screen', async () => {
  const lines = (await project().ok(['--help'])).stdout.trimEnd().split('\n');
  assert.ok(lines.length <= 24, String(lines.length));
  assert.deepEqual(
    lines.filter((line) => line.length > 80),
    [],
  );
  const flags = (await project().ok(['--completion', 'bash', '--', 'mkly -', '-'])).stdout.trim().split('\n');
  assert.deepEqual([flags.length > 20, flags.filter((flag) => !lines.join().includes(flag))], [true, []]);
  assert.match((await project().ok(['-v'])).stdout, /^\d+\.\d+\.\d+\n$/);
});
