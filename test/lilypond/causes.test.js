// The cause comes first, and alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { ly, midi, project, SERIES, until } from '../helpers.js';

/** Each case is a score's text, and what all its errors together must look like. */
async function check(cases, files = {}, prepare = () => {}) {
  const names = Object.keys(cases);
  const p = project({ ...files, ...Object.fromEntries(names.map((name) => [`${name}.ly`, ly(cases[name][0])])) });
  prepare(p);
  const { jobs } = await p.json(names);
  for (const [index, name] of names.entries()) {
    const errors = jobs[index].diagnostics.filter(({ severity }) => severity === 'error');
    assert.match(
      errors.map(({ file, line, message }) => `${file}:${line} ${message}`).join('\n'),
      cases[name][1],
      name,
    );
  }
}

test('a missing include is the only error, and says how its name differs', () =>
  check(
    {
      flood: [
        `\\include "gone.ily"\n${'{ \\violin \\viola }\n'.repeat(300)}`,
        /^flood.ly:2 cannot find file.*gone.ily.*\n.*$/,
      ],
      capital: [
        '\\include "Notes/violin.ily" \\violin',
        /^.*\nThe file is "notes\/violin.ily": its capital letters differ.*$/,
      ],
      accent: ['\\include "notes/flûte.ily"', /^.*\n.*its accents are decomposed, and here they are composed.*$/],
      link: ['\\include "notes/viola.ily"', /^.*\nnotes\/viola.ily is a link to ..\/moved.ily, which is not there.*$/],
      folder: ['\\include "linked/a.ily"', /^.*\nlinked is a link to \/nowhere, which is not there.*$/],
    },
    { 'notes/violin.ily': '', 'notes/flu\u0302te.ily': '' },
    (p) => {
      fs.symlinkSync('../moved.ily', p.path('notes/viola.ily'));
      fs.symlinkSync('/nowhere', p.path('linked'));
    },
  ));

test('a misspelt command gets the one that the score really has', () =>
  check(
    {
      builtin: ['{ c1\\fermta }', /^builtin.ly:2 unknown .*\nDid you mean \\fermata\?$/],
      own: ['\\include "defs.ily"\n{ \\violinOen }', /^own.ly:3 unknown .*\nDid you mean \\violinOne\?$/],
      absent: ['{ \\violinOen }', /^absent.ly:2 unknown [^\n]*$/],
      markup: ['\\markup \\itallic x', /^markup.ly:2 unknown .*\nDid you mean \\italic\?$/],
      keyword: ['{ \\repaet volta 2 c1 }', /^keyword.ly:2 unknown .*\nDid you mean \\repeat\?$/],
      early: ['{ \\tune }\ntune = { c1 }', /^early.ly:2 unknown .*\n\\tune is defined only later.*$/],
      lyrics: ['\\lyrics { \\set stanza = “1” la \\skpi 1 }', /^lyrics.ly:2 unknown .*\nDid you mean \\skip\?$/],
    },
    { 'defs.ily': 'violinOne = { c1 }' },
  ));

test('what was pasted from the web is named', () =>
  check({
    space: [
      '{ c4\u00a0d4 }',
      /^space.ly:2 here is a no-break space \(U\+00A0\).*\nReplace each one with a plain space.$/,
    ],
    command: ['\\relative\u00a0{ c4 }', /^command.ly:2 here is a no-break space.*\n.*$/],
    title: [
      '\\header {\n title = “My Song”\n}\n{ c1 }',
      /^title.ly:3 here is a curly quote \(U\+201C\).*\n.*with "\.$/,
    ],
    clef: ['{ \\clef “bass” c1 }\n{ \\bar “|.” c1 x1 }', /^clef.ly:3 here is a curly quote.*\n.*$/],
    octave: ['{ c’4 d }', /^octave.ly:2 here is a curly quote \(U\+2019\).*\n.*with '\.$/],
    unclosed: [
      '\\include "a.ily\n\\new Staff = "up" { c1 }\n{ \\bar "|." }',
      /^unclosed.ly:2 a quote on this line is never closed\n.*$/,
    ],
    innocent: ['{ c4^"a\u00a0“b”" x4 }', /^innocent.ly:2 (?!here)/],
  }));

test("Ghostscript's failure is called one, and an unbound variable has its line", () =>
  check(
    {
      image: [
        '\\markup \\epsfile #X #9 "../logo.eps"',
        /^image.ly:null Ghostscript could not convert the pages: \/undefined in damaged\n.*export logo.eps again.$/,
      ],
      late: [
        '\\include "defs.ily"\n{ \\override NoteHead.color = #tint c1 }',
        /^defs.ily:3 .*Unbound variable: no-such-colour$/,
      ],
      called: ['\\include "defs.ily"\n#(tint 1)\n{ c1 }', /^defs.ily:3 .*Unbound variable: no-such-colour$/],
      direct: ['#(begin\n  1\n  nothing)\n{ c1 }', /^direct.ly:4 .*Unbound variable: nothing$/],
    },
    {
      'logo.eps': '%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\ndamaged\n',
      'defs.ily': '% no-such-colour\n#(define (tint grob)\n  no-such-colour)',
    },
  ));

test('a hint is right, or absent', () =>
  check(
    {
      bare: [
        'tune = { c1 }\n\\tune',
        /^bare.ly:3 unknown .*\n.*Put it in braces, as in \{ \\tune \}, or in a \\score.$/,
      ],
      open: [
        '\\markup { Words\n\n\\score { \\relative { c1 } }',
        /^open.ly:2 a brace on this line is never closed\n.*$/,
      ],
      percent: ['\\header {\n title = \\markup { 100 % }\n}\n{ c1 }', /^percent.ly:3 a brace .*\nAfter %.*$/],
      word: ['\\markup { 100% }\n{ c1 x1 }', /^word.ly:3 (?!a brace)/],
      ours: [
        '{ \\instrumentPipes }',
        /\n\\instrumentPipes is defined in lib\/defs.ily. Add: \\include "lib\/defs.ily"$/,
      ],
      theirs: ['{ \\grg a4 }', /\n\\grg is defined in LilyPond's bagpipe.ly. Add: \\include "bagpipe.ly"$/],
      renamed: ['{ \\compressFullBarRests R1*2 }', /\nThis LilyPond calls it \\compressEmptyMeasures.$/],
      far: ['{ \\xyz c1 }', /^far.ly:2 unknown [^\n]*$/],
      // From 2.25 on, LilyPond only warns of such an image.
      ...(SERIES < 25 && {
        lfs: [
          '\n\\markup \\epsfile #X #9 "../logo.eps"',
          /^lfs.ly:3 logo.eps is only a Git LFS pointer.*\n.*git lfs pull$/,
        ],
      }),
      font: [
        `\\paper { ${SERIES < 25 ? '#(define fonts (set-global-fonts #:music "own"))' : 'property-defaults.fonts.music = "own"'} } { c1 }`,
        /\nIt is in fonts\/.*includePaths: \['fonts'\]/,
      ],
      ...(SERIES > 22 && {
        trace: ["#(debug-enable 'backtrace) #(car 5)", /^trace.ly:2 Guile signaled [^\n]*Wrong type[^\n]*5$/],
      }),
      quoted: ['{ \\nope } % x.ly:9:1: error: boom', /^quoted.ly:2 unknown [^\n]*(\nDid you mean .*)?$/],
    },
    {
      'lib/defs.ily': 'instrumentPipes = { c1 }',
      'logo.eps': 'version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n',
      'fonts/own-20.otf': '',
    },
  ));

test('files that include each other are named, and a cycle that Scheme guards builds', async () => {
  const guarded = '#(if (not (defined? \'seen)) (ly:parser-include-string "seen = 1 \\\\include \\"guarded.ly\\""))';
  const p = project({
    'a.ly': ly('\\include "b.ly"'),
    'b.ly': '\n\n\\include "a.ly" { c1 }',
    'guarded.ly': midi(guarded),
  });
  if (SERIES < 24) {
    const run = p.start(['a']);
    await until(() => run.stderr.includes('may include each other without end: a.ly → b.ly → a.ly'));
    run.child.kill('SIGINT');
    assert.deepEqual([(await run.done).status, (await p.json(['guarded'])).jobs[0].status], [130, 'ok']);
    return;
  }
  await p.fails(1, ['a'], /^b.ly:3: error: these files include each other without end: a.ly → b.ly → a.ly$/m);
  const { jobs } = await p.json();
  assert.deepEqual(
    jobs.map(({ status }) => status),
    ['failed', 'failed', 'ok'],
  );
});

test('tolerate takes a whole line from the screen', async () => {
  const p = project({ 'main.ly': midi('\\score { { c4 | d2. } } #(ly:warning "mine")') });
  const lines = (await p.ok()).stderr.match(/^.*warning.*$/gm);
  p.write({ 'mkly-rules.js': `export const settings = { tolerate: ${JSON.stringify(lines)} };` });
  assert.deepEqual([lines.length > 1, (await p.ok(['--strict'])).stderr], [true, '']);
});
