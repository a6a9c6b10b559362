// Where a score's files are looked for. layouts.test.js generates more cases of these kinds.
import assert from 'node:assert/strict';
import { ENGINES, fingerprint, ly, pdfText, project, SERIES } from '../helpers.js';
import { test } from '../systems.js';

const IMAGE = '%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n0 0 10 10 rectfill\n';
const settings = (fields) => ({ 'mkly-rules.ts': `export const settings = { ${fields} };` });
const warningsOf = ({ jobs }) =>
  jobs.flatMap((job) => job.diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`)).join('\n');
const editIn = (warnings) => settings(/mkly-rules.ts: (.*)/.exec(warnings)[1]);

test("a sub-project looks in its own folder, then in the root's, and only then searches", async () => {
  const p = project({
    'main.ly': ly('\\markup root'),
    'mass/main.ly': ly(`\\include "lib/tune.ily" \\include "house.ily" \\include "own.ily"
      \\markup #(if (ly:find-file "house.ily") "found" "absent") \\markup \\epsfile #X #9 "img/logo.eps" \\markup \\word`),
    'lib/tune.ily': '\\markup tune',
    'house.ily': '\\markup house',
    'mass/old/house.ily': '\\markup old',
    'own.ily': '\\markup other',
    'mass/own.ily': '\\markup own',
    'img/logo.eps': IMAGE,
    'preamble.ily': 'word = "preamble"',
  });
  const args = ['mass/main.ly', '--', '-dinclude-settings=preamble.ily'];
  const expected = /^tune\s+house\s+own\s+found\s+preamble/;
  for (const engine of ENGINES) {
    await p.ok(['--strict', '--engine', engine, ...args]);
    assert.match(pdfText(p.path('mass/output/mass.pdf')), expected);
  }
  p.sh(`rm -r mass/output; ${(await p.ok(['-n', ...args])).stdout}`);
  assert.match(pdfText(p.path('mass/output/mass.pdf')), expected);
  await p.ok(['--init']);
  p.sh('rm -r mass/output');
  await p.ok(['--strict', ...args]);
  assert.match(pdfText(p.path('mass/output/main.pdf')), expected);
});

test('a test for a file that plain LilyPond answers otherwise gets a warning, and its edit ends that', async () => {
  const asks = (code) => ly(`\\markup #(if ${code} "yes" "no")`);
  const cases = [
    [
      'mass/main.ly',
      '(file-exists? "house.ily")',
      /^mass\/main.ly:2 "house.ily" leads nowhere.* does from \.\//,
      'yes',
    ],
    [
      'mass/main.ly',
      '(ly:find-file "own.ily")',
      /^mass\/main.ly:2 "own.ily" leads to mass\/own.ily, where plain/,
      'no',
    ],
    ['a.ly', '(file-exists? "../house.ily")', /^a.ly:2 "..\/house.ily" leads to house.ily, where plain/, 'no'],
    ['a.ly', '(opendir ".")', /^a.ly:2 this reads output, where plain LilyPond would read \.\n/, 'yes'],
  ];
  for (const [score, code, warning, plainAnswer] of cases) {
    const p = project({ [score]: asks(code), 'house.ily': '', 'mass/own.ily': '' });
    const warnings = warningsOf(await p.json([score]));
    assert.match(warnings, warning);
    p.write(editIn(warnings));
    const edited = await p.json(['--strict', score]);
    assert.deepEqual(
      [warningsOf(edited), pdfText(p.path(edited.jobs[0].outputs[0])).split('\n')[0]],
      ['', plainAnswer],
    );
  }
});

test('a score that fails only in the output folder is built where mkly started', async () => {
  const score = (more = '') => ly(`\\markup #(call-with-input-file "title.txt" read)\n${more}`);
  const p = project({ 'mass/main.ly': score(), 'title.txt': '"Missa"' });
  const warnings = warningsOf(await p.json());
  assert.match(warnings, /^mass\/main.ly:2 "title.txt" leads nowhere from mass\/output\/.* run again in \.\/\n[^\n]*$/);
  assert.match(pdfText(p.path('mass/output/mass.pdf')), /^Missa/);
  await p.fails(1, ['--strict'], /under --strict/);

  p.write({ 'mass/main.ly': score('{ \\oops }') });
  const errors = (await p.json()).jobs[0].diagnostics.filter(({ severity }) => severity === 'error');
  assert.equal(errors[0].line, 3);
  p.write({ 'mass/main.ly': score(), ...editIn(warnings) });
  await p.ok(['--strict']);
});

test('an old copy of a file that the score writes and includes is named', async () => {
  const writes = '#(call-with-output-file "made.ily" (lambda (port) (display "\\\\markup new" port)))';
  const p = project({ 'main.ly': ly(`${writes}\n{ c1 }\n\\include "made.ily"`), 'made.ily': '\\markup old' });
  assert.match(warningsOf(await p.json()), /^main.ly:2 this reads made.ily, and not the output\/made.ily that/);
});

test('a score reads back the image that its first book wrote, and not that of the last build', async () => {
  const option = SERIES < 24 ? "#(ly:set-option 'preview)" : "#(ly:set-option 'crop)";
  const ending = SERIES < 24 ? 'preview' : 'cropped';
  const score = (word, name) =>
    ly(`${option} \\book { \\markup ${word} } ${option.replace(')', ' #f)')}
      \\book { \\markup \\epsfile #X #30 #(string-append ${name} ".${ending}.eps") }`);
  for (const engine of ENGINES) {
    const p = project();
    for (const [word, name] of [
      ['first', '(ly:parser-output-name)'],
      ['second', '"main"'],
    ]) {
      p.write({ 'main.ly': score(word, name) });
      await p.ok(['--strict', '--engine', engine, 'format=pdf,ps']);
      p.sh('mkdir -p ../plain; cp main.ly ../plain; cd ../plain; lilypond -s -dno-point-and-click -fpdf,ps main.ly');
      assert.equal(fingerprint(p.path('output/song-1.pdf')), fingerprint(p.path('../plain/main-1.pdf')));
    }
  }
});

test("a command that names the score's own PDF is told that it is not there yet", async () => {
  const p = project({ 'main.ly': ly('\\book { \\markup x }\n#(system "test -f song.pdf")') });
  assert.match(warningsOf(await p.json()), /^main.ly:3 this command names song.pdf, which is not in place/);
});
