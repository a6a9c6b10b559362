// One suite for both engines: each must give the results asserted here.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { BROKEN, ENGINES, ly, midi, pdfText, project, rules, SERIES, TUNE, until, WITH_MIDI } from '../helpers.js';

const HANG = ly('#(system "touch ../started; sleep 300 & sleep 300")');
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

    test('reports two jobs that turn out to write one file', async () => {
      const same = ly('\\book { \\bookOutputName "same" \\score { { c1 } \\midi { } } }');
      const p = project({ 'part-a.ly': same, 'part-b.ly': same });
      await p.fails(1, [...E, '-j1'], /part-a.ly and part-b.ly both write output\/same.midi\n {2}Give each its own/);
      assert.deepEqual(p.files(), ['failed/same.midi', 'same.midi']);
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

    test('writes through a link to another file system', async (t) => {
      const p = project({ 'main.ly': midi('#(open-input-file "../main.ly")') });
      const far = fs.mkdtempSync('/dev/shm/mkly-test-');
      t.after(() => fs.rmSync(far, { recursive: true }));
      assert.notEqual(fs.statSync(far).dev, fs.statSync(p.dir).dev);
      fs.symlinkSync(far, p.path('output'));
      await p.ok(E);
      assert.deepEqual(fs.readdirSync(far), ['song.midi']);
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

    test('understands LilyPond in German, and leaves it in German', async () => {
      const p = project({ 'main.ly': ly('{ c\'4 | d\' }\n\\include "fehlt.ily"'), 'part-flöte.ly': midi() });
      for (const charset of ['UTF-8', 'ISO-8859-1']) {
        execFileSync('localedef', ['-i', 'de_DE', '-f', charset, p.path(`de_DE.${charset}`)]);
        const { jobs } = await p.json(E, { env: { LC_ALL: `de_DE.${charset}`, LOCPATH: `${p.dir}:/usr/lib/locale` } });
        assert.deepEqual(
          jobs.map(({ status }) => status),
          ['failed', 'ok'],
        );
        assert.deepEqual(
          jobs[0].diagnostics.map(({ severity, line }) => `${severity} ${line}`),
          ['error 3', 'warning 2'],
        );
        assert.match(jobs[0].diagnostics[0].message, /^Datei .*fehlt.ily.*\n.*includePaths/);
        assert.match(jobs[0].diagnostics[1].message, SERIES < 25 ? /Taktüberprüfung/ : /Takt|bar check/);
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

    test('shows a shared error once, from where mkly started, with the jobs that it broke', async () => {
      const part = midi('\\include "notes.ily"');
      const p = project({
        'foo/part-a.ly': part,
        'foo/part-b.ly': part,
        'foo/part-c.ly': part,
        'foo/notes.ily': '\nx = { c4 ]] \\oops }',
      });
      const { stderr } = await p.fails(
        1,
        [...E, '-j1', 'foo/'],
        /The error in foo\/part-a.ly also broke foo\/part-b.ly, foo\/part-c.ly\./,
      );
      assert.equal(stderr.match(/^foo\/notes.ily:2:13: error: unknown (escaped|command)/gm).length, 1);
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

    test('keeps the last words of a score whose output ends after LilyPond does', async () => {
      // The sleep keeps the output open. mkly waits for the short one, and gives up on the long one.
      const holding = (seconds) => midi(`#(system "sleep ${seconds} 2>/dev/null &") #(display "last words")`);
      const { stdout } = await project({ 'part-a.ly': holding(0.6), 'part-b.ly': holding(3) }).ok(E);
      assert.equal(stdout.match(/^last words$/gm)?.length, 2);
    });

    test('passes no state from one score to the next', async () => {
      const text = midi(
        '#(display begin-of-line-visible) #(set! begin-of-line-visible 1) #(display (getenv "X")) #(setenv "X" "x")',
      );
      const { stdout } = await project({ 'part-a.ly': text, 'part-b.ly': text }).ok([...E, '-j1']);
      assert.equal(stdout.match(/^#\(#f #f #t\)#f$/gm).length, 2);
    });

    test('gives a score the variables that an earlier function set', async () => {
      const text = midi('#(display (getenv "EDITION"))');
      const set = rules("{ pattern: 'set', run: () => { process.env.EDITION = 'second'; } }");
      const p = project({ 'part-a.ly': text, 'part-b.ly': text, 'mkly-rules.js': set });
      assert.match((await p.ok([...E, 'a', 'set', 'b'])).stdout, /^#f$.*^second$/ms);
    });

    test('keeps only the start and the end of very long output', async () => {
      const p = project({
        'main.ly': midi('#(system "echo first; yes | head -c 400000000; echo last")'),
        'rss.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
      });
      const { stdout, stderr } = await p.ok(E, { env: { NODE_OPTIONS: '-r ./rss.cjs' } });
      assert.match(stdout, /\nfirst\n.*bytes left out.*\nlast\n/s);
      assert.ok(Number(stderr) < 200_000, `${stderr} kB`);
    });

    for (const [signal, status] of Object.entries({ SIGINT: 130, SIGTERM: 143, SIGHUP: 129 })) {
      test(`${signal} ends every process, starts nothing more and leaves nothing`, async () => {
        const p = project({ 'main.ly': HANG, 'part-a.ly': ly(''), 'output/song.pdf': 'good' });
        const run = p.start([...E, '-j1', '--json']);
        await until(() => p.has('started'));
        run.child.kill(signal);
        assert.equal((await run.done).status, status);
        assert.deepEqual(
          JSON.parse(run.stdout).jobs.map((job) => job.status),
          ['skipped', 'skipped'],
        );
        assert.deepEqual(
          [p.processes(), p.scratch(), p.files(), p.read('output/song.pdf')],
          [[], [], ['song.pdf'], 'good'],
        );
      });
    }

    test('--fail-fast stops a score that hangs', async () => {
      const p = project({
        'main.ly': HANG,
        'part-a.ly': ly('#(while (not (file-exists? "../started")) (usleep 10000)) \\oops'),
      });
      assert.match((await p.fails(1, [...E, '-j2', '--fail-fast'], /part-a.ly +failed/)).stdout, /1 failed, 1 skipped/);
      assert.deepEqual([p.processes(), p.scratch()], [[], []]);
    });

    test('removes the scratch folders that kill -9 left, but not those of a running mkly', async () => {
      const wait = '#(system "touch ../started; until [ -e ../go ] || [ ! -e ../main.ly ]; do sleep 0.02; done")';
      const p = project({ 'main.ly': midi(wait), 'part-a.ly': midi() });
      const waiting = async () => {
        const run = p.start([...E, 'main']);
        await until(() => p.has('started'));
        fs.rmSync(p.path('started'));
        return run;
      };
      const [killed, working] = [await waiting(), await waiting()];
      killed.child.kill('SIGKILL');
      await killed.done;
      assert.equal(p.scratch().length, 4);
      await p.ok([...E, 'clean', 'parts']);
      assert.deepEqual(
        p.scratch().map((name) => name.split('-')[2]),
        [working.child.pid, working.child.pid].map(String),
      );
      p.write({ go: '' });
      assert.equal((await working.done).status, 0);
      assert.deepEqual([p.files(), p.scratch()], [['song-part-a.midi', 'song.midi'], []]);
    });
  });
}
