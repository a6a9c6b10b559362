// These need Fontconfig and the DejaVu fonts.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { ENGINES, fingerprint, ly, midi, project, SERIES } from '../../helpers.js';

const EPS = '%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n0 0 10 10 rectfill\n';
const settings = (fields) => `import { dirname } from 'node:path'; export const settings = { ${fields} };`;
const messages = (job) => job.diagnostics.map(({ message }) => message);

/** A font that no system has: one of the system's, under another name of the same length. */
function privateFont() {
  const font = fs.readFileSync(execFileSync('fc-match', ['-f', '%{file}', 'DejaVu Serif'], { encoding: 'utf8' }));
  const wide = (text) => [...text].join('\0');
  return Buffer.from(
    font.toString('latin1').replaceAll('DejaVu', 'MklyVu').replaceAll(wide('DejaVu'), wide('MklyVu')),
    'latin1',
  );
}

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`faithfulness of the ${engine} engine`, () => {
    test('fonts and images are taken from the project or the source, with a warning unless workDir is set', async () => {
      const text = '\\markup \\override #\'(font-name . "MklyVu Serif") Hello';
      const p = project({
        'root.ly': ly(`#(ly:font-config-add-directory "fonts") ${text}`),
        'cwd.ly': ly(`#(ly:font-config-add-font (string-append (getcwd) "/fonts/a.ttf")) ${text}`),
        'up.ly': ly(`#(ly:font-config-add-directory "../fonts") ${text}`),
        'hymns/near.ly': ly(
          `#(ly:font-config-add-directory "../hymns/../fonts") ${text} \\markup \\epsfile #X #9 "logo.eps"`,
        ),
        'hymns/logo.eps': EPS,
        'hymns/reads.ly': midi('#(false-if-exception (open-input-file "logo.eps"))'),
        'fonts/a.ttf': privateFont(),
      });
      const { jobs } = await p.json([...E, 'root', 'cwd', 'up', 'hymns/near', 'hymns/reads']);
      // Even without mkly, Debian's 2.22 does not see a font that is added after a recent Pango has started.
      for (const name of SERIES > 22 ? ['root', 'cwd', 'up', 'near'] : [])
        assert.match(p.sh(`pdffonts output/song-${name}.pdf`), /MklyVu/);
      const expected = [
        /^"fonts" leads nowhere from output\/, where the score runs, so it was taken from \.\/\n.*workDir: '\.'$/,
        /^"fonts\/a.ttf" leads nowhere/,
        /^$/,
        /^"logo.eps" leads nowhere.*taken from hymns\/\n.*workDir: \(input\) => dirname\(input\)\n.*$/,
        /^"logo.eps" leads nowhere.*but it does from hymns\/\n.*workDir/,
      ];
      const said = (job) => messages(job).filter((text) => SERIES > 22 || !text.startsWith('the font'));
      for (const [index, job] of jobs.entries()) assert.match(said(job).join('|'), expected[index]);
      const withWorkDir = fingerprint(p.path('output/song-near.pdf'));
      p.write({ 'mkly-rules.js': settings('workDir: (input) => dirname(input)') });
      assert.deepEqual((await p.json([...E, 'root', 'cwd', 'hymns/near', 'hymns/reads'])).jobs.flatMap(said), []);
      assert.equal(fingerprint(p.path('output/song-near.pdf')), withWorkDir);
    });

    test("a missing text font is named, but not LilyPond's own families", async () => {
      const named = (font) => `\\markup \\override #'(font-name . "${font}") Hello`;
      const p = project({
        'main.ly': ly(
          ['No Such Serif Bold Italic 12', 'Absent, DejaVu Serif', 'DejaVu Sans', 'serif'].map(named).join('\n'),
        ),
        'part-a.ly': ly('\\markup { a \\sans b \\typewriter c \\bold \\italic d \\number 3 } { c1\\f }'),
      });
      for (const format of ['pdf', 'svg']) {
        const [main, part] = (await p.json([...E, `format=${format}`])).jobs;
        assert.deepEqual([main.status, messages(main).length, messages(part)], ['ok', 1, []]);
        assert.match(messages(main)[0], /^the font "No Such Serif" is not installed/);
      }
    });
  });
}
