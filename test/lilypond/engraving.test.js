// One suite for both engines: each must give the results asserted here.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { BROKEN, ENGINES, ly, midi, pdfText, project, SERIES, TUNE, WITH_MIDI } from '../helpers.js';
import { test } from '../systems.js';

const MUSIC_FONT = SERIES < 25 ? '#(define fonts (set-global-fonts #:music' : 'property-defaults.fonts.music =';

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`the ${engine} engine`, () => {
    test('keeps the last good files, and a failed run in failed/ until the next success', async () => {
      const p = project({ 'main.ly': WITH_MIDI });
      await p.ok(E);
      const good = p.read('output/song.pdf');
      p.write({ 'main.ly': BROKEN });
      const { stderr } = await p.fails(1, E, /^✗ main.ly {2}failed after .*output\/failed\/song.pdf$/m);
      assert.match(
        stderr,
        /^main.ly:2:7: error: unknown (escaped string|command): `\\oops'\n {2}\{ c'4 \n {8}\\oops d' \}$/m,
      );
      assert.doesNotMatch(stderr, /Parsing|failed files/);
      assert.equal(p.read('output/song.pdf'), good);
      assert.deepEqual(p.files(), ['failed/song.pdf', 'song.midi', 'song.pdf']);
      p.write({ 'main.ly': TUNE });
      await p.ok(E);
      assert.deepEqual([p.has('output/failed'), p.scratch()], [false, []]);
    });

    test('lists the files that a score really wrote', async () => {
      const book = (name) => `\\book { ${name} \\score { { c'1 } \\midi { } } }`;
      const p = project({
        'main.ly': ly(
          [book(''), book(''), book('\\bookOutputSuffix "b"'), book('\\bookOutputName "sub/own"')].join('\n'),
        ),
        'pages.ly': ly("{ c'1 \\pageBreak d'1 }"),
        'output/sub/note.txt': '',
        'output/song/note.txt': '',
      });
      const { jobs } = await p.json([...E, 'main', 'pages', 'format=png,svg']);
      const names = jobs.map(({ outputs }) => outputs.map((file) => file.replace('output/', '')));
      assert.deepEqual(names[0], ['song-1.midi', 'song-b.midi', 'song.midi', 'sub/own.midi']);
      assert.deepEqual(names[1], [
        'song-pages-1.svg',
        'song-pages-2.svg',
        'song-pages-page1.png',
        'song-pages-page2.png',
      ]);
    });

    test('finds all that plain LilyPond finds from the output folder, and relative -I folders', async () => {
      const read = (file) => `#(display (call-with-input-file "${file}" read))`;
      const p = project({
        'main.ly': midi(
          `${read('../fonts/a')} ${read('b.txt')} \\include "made.ily" \\include "c.ily" \\include "d.ily"`,
        ),
        'english.ly': midi('#(display "mine")'),
        'fonts/a': 'beside',
        'output/b.txt': 'inside',
        'output/made.ily': '',
        '../lib/c.ily': '',
        'more/d.ily': '',
        'more/main.ly': BROKEN,
      });
      const { stdout } = await p.ok([...E, 'main', 'english', '--', '-I', '../lib', '--include=more']);
      assert.match(stdout, /^besideinside$/m);
      assert.match(stdout, /^mine$/m);
    });

    test('takes any name, in any locale', async () => {
      const names = [
        'a b',
        `q'"`,
        '$(touch x)',
        '100%d',
        '~',
        '[1]',
        '(',
        'Op. 1.',
        'flûte',
        'flu\u0302te 2',
        '楽譜',
        'back\\slash',
      ];
      const files = Object.fromEntries(names.map((name) => [`part-${name}.ly`, midi('\\include "é.ily"')]));
      const folder = `-Op: 1 é'"$(x)%~(`;
      const p = project({ ...files, 'é.ily': '', '-dash.ly': midi(), 'main.ly': TUNE }, folder);
      await p.ok([...E, 'all', './-dash.ly', 'flûte 2', 'format=pdf,png'], { env: { LANG: 'C' } });
      const expected = ['.pdf', '.png', '--dash.midi', ...names.map((name) => `-part-${name}.midi`)];
      assert.deepEqual(p.files(), expected.map((end) => folder + end).sort());
      for (const env of [{ LANG: undefined }, { LANG: 'xx_XX.UTF-8' }, { LC_ALL: 'POSIX' }, { LC_TIME: 'xx_XX' }]) {
        await p.ok([...E, 'flûte'], { env });
      }
    });

    test('names the cause of each failure, and its fix', async () => {
      const cases = {
        latin: [
          ly('\\include "words.ily"'),
          /^words.ily:2 this file is not in UTF-8.*\n.*run: mkly --upgrade --encoding windows-1252 latin.ly$/,
        ],
        wide: [
          Buffer.from(`\ufeff${TUNE}`, 'utf16le'),
          /^wide.ly:1 this file is not in UTF-8.*\n.*run: mkly --upgrade wide.ly$/,
        ],
        future: ['\\version "2.99.0"\n', /^future.ly:1 program too old.*\nInstall a newer LilyPond or.*\\version "2\./],
        old: [
          '\\version "2.18.2"\n{ \\compressFullBarRests R1*2 }',
          /\nold.ly is written for LilyPond 2.18.2.*run: mkly --upgrade old.ly$/,
        ],
        include: [ly('\\include "word.ily"'), /^include.ly:2 cannot find file.*\nDid you mean "words.ily"\?/],
        font: [
          ly(`\\paper { ${MUSIC_FONT} "nofont"${SERIES < 25 ? '))' : ''} } { c1 }`),
          /cannot find font.*nofont.*\nCorrect the font's name/,
        ],
        paper: [ly('#(set-default-paper-size "a44") \\oops'), /Unknown paper size: a44\nUse one of/],
        killed: [ly('#(kill (getpid) SIGKILL)'), /LilyPond was killed by SIGKILL\n.*out of memory/],
        crashed: [ly('#(kill (getpid) SIGSEGV)'), /LilyPond was killed by SIGSEGV\nIt crashed/],
        exits: [ly('#(primitive-exit 3)'), /LilyPond failed with exit status 3/],
        scheme: [ly('#(car 1)'), /^scheme.ly:2 Guile signaled an error.*Wrong type/is],
        'my-init': [ly('#(car 1)'), /^my-init.ly:2 Guile signaled an error/i],
        late: [
          ly('{ \\override NoteHead.stencil = #(lambda (grob) (error "no head")) c1 }'),
          /^late.ly:null Scheme code failed while engraving: no head$/,
        ],
      };
      const p = project({
        ...Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [`${name}.ly`, text])),
        'words.ily': Buffer.from('\n\\header { title = "Fl\xfbte" } { c1 }', 'latin1'),
        'good.ly': `\ufeff${midi()}`.replaceAll('\n', '\r\n'),
        'empty.ly': ly('notes = { c1 }'),
      });
      const { jobs } = await p.json([...E, ...Object.keys(cases), 'good', 'empty']);
      for (const [index, [name, [, expected]]] of Object.entries(cases).entries()) {
        // 2.22 engraves text that it cannot decode.
        const [wanted, status] = SERIES === 22 && name === 'latin' ? ['warning', 'ok'] : ['error', 'failed'];
        assert.equal(jobs[index].status, status, name);
        const { file, line, message } = jobs[index].diagnostics.find(({ severity }) => severity === wanted);
        assert.match(`${file}:${line} ${message}`, expected);
      }
      const [good, empty] = jobs.slice(-2);
      assert.deepEqual(
        [good.status, good.diagnostics, empty.status, empty.diagnostics[0].severity],
        ['ok', [], 'ok', 'warning'],
      );
      assert.match(empty.diagnostics[0].message, /^this file produced nothing/);
      // The suggested fixes work exactly as printed.
      for (const { diagnostics } of [jobs[0], jobs[1], jobs[3]]) p.sh(/: (mkly .*)/.exec(diagnostics[0].message)[1]);
      await p.ok([...E, 'latin', 'wide', 'old']);
      assert.match(pdfText(p.path('output/song-latin.pdf')), /Flûte/);
    });

    test('shows what a score prints, and with -q only problems', async () => {
      const p = project({ 'main.ly': midi('#(display "one\\n") #(ly:message "two ~a" 2) #(ly:warning "three")') });
      const { stdout, stderr } = await p.ok(E);
      assert.match(stdout, /^✓ .*\none\ntwo 2\n1 built/);
      assert.equal(stderr, 'main.ly: warning: three\n');
      const quiet = await p.ok([...E, '-q']);
      assert.deepEqual([quiet.stdout, quiet.stderr], ['', stderr]);
      assert.match(
        (await p.ok([...E, '-d'])).stderr,
        new RegExp(`rule main.ly of the default rules.*${engine} engine: .*Parsing\\.\\.\\.`, 's'),
      );
    });

    test('passes no state from one score to the next', async () => {
      const text = midi(
        '#(display begin-of-line-visible) #(set! begin-of-line-visible 1) #(display (getenv "X")) #(setenv "X" "x")',
      );
      const { stdout } = await project({ 'part-a.ly': text, 'part-b.ly': text }).ok([...E, '-j1']);
      assert.equal(stdout.match(/^#\(#f #f #t\)#f$/gm).length, 2);
    });
  });
}
