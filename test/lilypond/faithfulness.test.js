// Under both engines, a score behaves as under plain LilyPond, and mkly warns wherever the result may differ.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { BROKEN, ENGINES, fingerprint, ly, midi, pdfText, project, rules, SERIES, TUNE } from '../helpers.js';
import { test } from '../systems.js';

const settings = (fields) => `import { dirname } from 'node:path'; export const settings = { ${fields} };`;
const messages = (job) => job.diagnostics.map(({ message }) => message);
const pages = (count) => ly(`{ ${Array(count).fill("c'1").join(' \\pageBreak ')} }`);

for (const engine of ENGINES) {
  const E = ['--engine', engine];

  describe(`faithfulness of the ${engine} engine`, () => {
    test('a score runs in the real folder, and sees the command line of the dry run', async () => {
      const p = project({
        'main.ly': ly(`\\markup #(basename (getcwd)) \\markup #(last (command-line)) \\markup #(ly:parser-output-name)
          \\markup #(string-join (cdr (command-line))) #(if (file-exists? "notes/a.ily") (add-text "movement"))`),
        'notes/a.ily': '',
      });
      await p.ok([...E, '-o', '.']);
      assert.match(
        pdfText(p.path('song.pdf')),
        /^song\s+main.ly\s+song\s+-dno-point-and-click -o song main.ly\s+movement/,
      );
      const { stderr } = await p.ok(E);
      assert.match(pdfText(p.path('output/song.pdf')), /^output\s+main.ly\s/);
      assert.match(stderr, /^main.ly:3: warning: "notes\/a.ily" leads nowhere from output\/.*\n.*workDir: '\.'$/m);
    });

    test('workDir chooses the folder, and the dry run gives the same files', async () => {
      const score = ly(`\\book { \\markup #(basename (getcwd)) } \\book { \\bookOutputName "own" \\markup x }
        #(call-with-output-file "toc.txt" newline)`);
      const cases = [
        [settings("workDir: '.'"), 'song', 'toc.txt'],
        [settings('workDir: (input) => dirname(input)'), 'hymns', 'hymns/toc.txt'],
        [
          rules(
            "{ pattern: '*/*.ly', run: lilypond(target, { output: 'song-a', workDir: 'hymns' }) }",
            settings("workDir: '.'"),
          ),
          'hymns',
          'hymns/toc.txt',
        ],
        [settings(''), 'output', 'output/toc.txt'],
      ];
      for (const [module, folder, toc] of cases) {
        const p = project({ 'hymns/a.ly': score, 'mkly-rules.js': module });
        await p.ok([...E, 'hymns/a.ly']);
        assert.match(pdfText(p.path('output/song-a.pdf')), new RegExp(`^${folder}\n`));
        const state = () => [p.files('.'), fingerprint(p.path('output/song-a.pdf'))];
        const built = state();
        assert.deepEqual(built[0], ['hymns/a.ly', 'mkly-rules.js', 'output/own.pdf', 'output/song-a.pdf', toc].sort());
        p.sh(`rm -r ${toc} output; cd /; ${(await p.ok(['-n', 'hymns/a.ly'])).stdout}`);
        assert.deepEqual(state(), built);
      }
      const lost = project({ 'main.ly': TUNE, 'mkly-rules.js': settings("workDir: 'gone'") });
      await lost.fails(1, E, /there is no folder gone\/ to run in\n {2}Correct workDir/);
    });

    test('every engraved file is listed and protected, wherever the score sends it', async () => {
      const names = ['../output/Hymns', 'parts/Hymn', '../print/far'];
      const books = (music) => ly(names.map((name) => `\\book { \\bookOutputName "${name}" ${music} }`).join('\n'));
      const p = project({ 'main.ly': books("{ c'1 }") });
      const [job] = (await p.json(E)).jobs;
      assert.deepEqual(
        [job.outputs, job.diagnostics],
        [['output/Hymns.pdf', 'output/parts/Hymn.pdf', 'print/far.pdf'], []],
      );
      const good = job.outputs.map(p.read);
      p.write({ 'main.ly': `${books("{ d'1 }")} \\oops` });
      await p.fails(1, E, /what it engraved is in output\/failed\//);
      assert.deepEqual(job.outputs.map(p.read), good);
    });

    test("lilypond-book's preamble, cropping and header files get the names and texts of plain LilyPond", async () => {
      const p = project({
        'systems.ly': ly('\\include "lilypond-book-preamble.ly" \\header { title = "T" } { c1 }'),
        'crop.ly': ly("#(ly:set-option 'crop) { c1 }"),
      });
      const args = ['systems', 'crop', '--', '-H', 'title'];
      const state = () =>
        p.files().map((file) => [file, /\.(eps|png)$/.test(file) || fingerprint(p.path(`output/${file}`))]);
      await p.ok([...E, ...args]);
      const built = state();
      assert.ok(p.has('output/song-crop.cropped.pdf') && p.has('output/song-systems.title'));
      p.sh(`rm -r output; ${(await p.ok(['-n', ...args])).stdout}`);
      assert.deepEqual(state(), built);
    });

    test('no log option changes the verdict or the messages', async () => {
      const p = project({
        'scheme.ly': ly("#(car 5) { c'1 }"),
        'syntax.ly': BROKEN,
        'warns.ly': midi("\\score { { c'4 | d'1 } \\midi { } }"),
        'output/song-scheme.pdf': 'good',
      });
      const outcome = async (...args) =>
        (await p.json([...E, '*.ly', '--', ...args])).jobs.map(({ status, diagnostics }) => ({ status, diagnostics }));
      const usual = await outcome();
      assert.deepEqual(
        usual.map(({ status, diagnostics }) => `${status} ${diagnostics[0].line}`),
        ['failed 2', 'failed 2', 'ok 2'],
      );
      const log = (name) => p.read([name, `output/${name}`, `output/song-${name}`].find(p.has));
      for (const args of [
        ['-dlog-file=build'],
        ['-dseparate-log-files'],
        ['--loglevel=NONE'],
        // With this, 2.22 stops at the first error in Scheme.
        ...(SERIES > 22 ? [['-V']] : []),
        ['-sdlog-file=few'],
      ]) {
        assert.deepEqual(await outcome(...args), usual, args[0]);
      }
      assert.equal(log('build.log').match(/^Parsing/gm).length, 3);
      assert.match(log('syntax.log'), /syntax.ly:2:7: error/);
      assert.deepEqual([/error/.test(log('few.log')), /warning|Parsing/.test(log('few.log'))], [true, false]);
      assert.match((await p.ok([...E, 'warns', '--', '-l', 'INFO'])).stdout, /^Parsing/m);
      p.write({ 'scheme.ly': ly('#(ly:stderr-redirect "own.log" "w") #(car 5) { c1 }') });
      await p.fails(1, [...E, 'scheme'], /^scheme.ly:2:\d+: error/m);
      assert.equal(p.read('output/song-scheme.pdf'), 'good');
    });

    test("a project's own init.ly is an ordinary file, and attached sources have relative names", async () => {
      const p = project({
        'main.ly': ly('\\include "init.ly" \\include "notes/a.ily"'),
        'init.ly': 'x = { c1 } \\paper { }',
        'notes/a.ily': '\\x',
      });
      await p.ok([...E, '--', '-dembed-source-code']);
      assert.match(
        p.sh('pdfdetach -list output/song.pdf | cut -d" " -f2 | sort'),
        /^(a.ily\n)?embedded\ninit.ly\nmain.ly\n(notes\/a.ily\n)?$/,
      );
      assert.match(
        p.sh('mkdir -p got/notes; pdfdetach -saveall -o got output/song.pdf; cat $(find got -name a.ily)'),
        /^\\x/,
      );
      p.sh(`rm -r output; ${(await p.ok(['-n'])).stdout}`);
      assert.deepEqual(p.files(), ['song.pdf']);
    });

    test("leftover pages are deleted, but never another job's or the user's", async () => {
      const p = project({ 'main.ly': pages(3), 'part-a.ly': pages(2), 'part-a-3.ly': TUNE });
      const build = (...targets) => p.ok([...E, ...targets, 'format=svg,png']);
      await build();
      const mine = {
        'output/song-4.svg': '<svg><g/></svg>',
        'output/song-2019.svg': p.read('output/song-1.svg'),
        'output/song-page4.png': 'scan',
      };
      p.write({ ...mine, 'main.ly': pages(1), 'part-a.ly': pages(1) });
      assert.equal((await build('main', 'part-a.ly')).stderr, '');
      const others = [
        'song-2019.svg',
        'song-4.svg',
        'song-page4.png',
        'song-part-a-3.png',
        'song-part-a-3.svg',
        'song-part-a.png',
        'song-part-a.svg',
      ];
      assert.deepEqual(p.files(), [...others, 'song.png', 'song.svg']);
      p.write({ 'main.ly': pages(2) });
      await build('main');
      assert.deepEqual(p.files(), [...others, 'song-1.svg', 'song-2.svg', 'song-page1.png', 'song-page2.png'].sort());
    });

    test('an old PDF, a paper that the score overrides and a book that replaces a page get warnings', async () => {
      const p = project({
        'main.ly': midi(),
        'output/song.pdf': 'old',
        'a4.ly': ly('\\paper { #(set-paper-size "a4") } { c1 }'),
        'wide.ly': ly('#(set-default-paper-size "letter" \'landscape) { c1 }'),
        'books.ly': ly('\\book { { c1 \\pageBreak d1 } } \\book { { e1 } }'),
        'pages.ly': ly('\\book { \\bookOutputName "hymn" { c1 } }'),
        'sound.ly': ly('\\book { \\bookOutputName "hymn" \\score { { c1 } \\midi { } } }'),
      });
      assert.match(
        (await p.ok(E)).stderr,
        /warning: output\/song.pdf is from an earlier build: this score now makes only MIDI/,
      );
      const [a4, wide] = (await p.json([...E, 'a4', 'wide', 'paper=letter'])).jobs;
      assert.match(messages(a4).join(), /^the score sets its own paper, 210 by 297 mm, so paper=letter changed only/);
      assert.match(messages(wide).join(), /^the score sets its own paper, 279 by 216 mm/);
      assert.match((await p.ok([...E, 'books', 'format=svg'])).stderr, /two books .* output\/song-books-1.svg/);
      for (const name of ['pages', 'sound', 'pages']) assert.equal((await p.ok([...E, name])).stderr, '');
    });
  });
}
