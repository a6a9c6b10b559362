// The hints for failed scores: the cause comes first, then LilyPond's first error, and follow-up errors are left out.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, midi, project, SERIES, until } from '../helpers.js';
import { needsUnix, test } from '../systems.js';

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

test('a misspelt command gets a suggestion from the commands that the score has', () =>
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

test('a no-break space or a curly quote is reported with its line', () =>
  check({
    space: [
      '{ c4\u00a0d4 }',
      /^space.ly:2 here is a no-break space \(U\+00A0\).*\nReplace each one with a plain space.\nspace.ly:2 not a note name.*$/,
    ],
    command: [
      '\\relative\u00a0{ c4 }',
      /^command.ly:2 here is a no-break space.*\n.*\ncommand.ly:2 unknown .*(\nDid you .*)?$/,
    ],
    title: [
      '\\header {\n title = “My Song”\n}\n{ c1 }',
      /^title.ly:3 here is a curly quote \(U\+201C\).*\n.*with "\.\ntitle.ly:4 syntax error.*$/,
    ],
    clef: ['{ \\clef “bass” c1 }\n{ \\bar “|.” c1 x1 }', /^clef.ly:3 here is a curly quote.*\n.*\nclef.ly:3 .*$/],
    octave: [
      '{ c’4 d }',
      /^octave.ly:2 here is a curly quote \(U\+2019\).*\n.*with '\.\noctave.ly:2 not a note name: c’$/,
    ],
    unclosed: [
      '\\include "a.ily\n\\new Staff = "up" { c1 }\n{ \\bar "|." }',
      /^unclosed.ly:2 a quote on this line is never closed\n.*\nunclosed.ly:\d .*(\n.*includePaths.*)?$/,
    ],
    innocent: ['{ c4^"a\u00a0“b”" x4 }', /^innocent.ly:2 (?!here)/],
  }));

test('a Ghostscript failure is reported as such, and an unbound variable has its line', () =>
  check(
    {
      image: [
        '\\markup \\epsfile #X #9 "../logo.eps"',
        /^image.ly:null Ghostscript could not convert the pages: \/undefined in damaged\n.*export logo.eps again.(\nnull:null .*)?$/,
      ],
      late: [
        '\\include "defs.ily"\n{ \\override NoteHead.color = #tint c1 }',
        /^defs.ily:3 .*Unbound variable: no-such-colour(\nnull:null Guile signaled .*)?$/,
      ],
      called: [
        '\\include "defs.ily"\n#(tint 1)\n{ c1 }',
        /^defs.ily:3 .*Unbound variable: no-such-colour\ncalled.ly:3 Guile signaled .*$/i,
      ],
      direct: [
        '#(begin\n  1\n  nothing)\n{ c1 }',
        /^direct.ly:4 .*Unbound variable: nothing\ndirect.ly:2 Guile signaled .*$/i,
      ],
    },
    {
      'logo.eps': '%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\ndamaged\n',
      'defs.ily': '% no-such-colour\n#(define (tint grob)\n  no-such-colour)',
    },
  ));

test('a hint is given only where it is right', () =>
  check(
    {
      bare: [
        'tune = { c1 }\n\\tune',
        /^bare.ly:3 unknown .*\n.*Put it in braces, as in \{ \\tune \}, or in a \\score.$/,
      ],
      open: [
        '\\markup { Words\n\n\\score { \\relative { c1 } }',
        /^open.ly:2 a brace on this line is never closed\n.*\nopen.ly:\d .*$/,
      ],
      percent: [
        '\\header {\n title = \\markup { 100 % }\n}\n{ c1 }',
        /^percent.ly:3 a brace .*\nAfter %.*\npercent.ly:\d .*$/,
      ],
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
          /^lfs.ly:3 logo.eps is only a Git LFS pointer.*\n.*git lfs pull(\n.*)?$/,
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

test('a character that is valid where it stands is not blamed', () =>
  check(
    {
      french: ['{ c4 d e x } \\addlyrics { Quoi\u00a0! la la }', /^french.ly:2 not a note name: x$/],
      above: ['words = \\lyricmode { “Oh” a’ la }\n{ c4 d e x }', /^above.ly:3 not a note name: x$/],
      before: ['words = \\lyricmode { “Oh la” Quoi\u00a0! }\n{ c4 = }', /^before.ly:3 syntax error/],
      markup: ['\\markup \\bold Quoi\u00a0!\n{ c4 = }', /^markup.ly:3 syntax error/],
      word: ['\\header { title = “Air” }\n{ c4 = }', /^word.ly:3 syntax error/],
      tabs: ['\t\t{ c4^“dolce” x\td4 }', /^tabs.ly:2 not a note name: x$/],
      later: ['{ x4 c’ }', /^later.ly:2 not a note name: x\n/],
      closed: ['\\include "open.ily"\nc4 x }', /^closed.ly:3 not a note name: x$/],
    },
    { 'open.ily': '{ c4' },
  ));

test("LilyPond's first error is shown beside every kind of hint", () =>
  check(
    {
      latin: ['{ x4 }\n\\include "latin.ily"', /^latin.ly:2 not a note name: x$/m],
      wide: ['\\include "wide.ily"', /^wide.ily:1 this file is not in UTF-8.*\n.*\nwide.i?ly:/],
      future: ['{ x4 }\n\\include "future.ily"', /^future.ly:2 not a note name: x$/m],
      paper: ['#(set-default-paper-size "a44")\n{ x4 }', /Unknown paper size.*\n.*\npaper.ly:3 not a note name: x$/],
      image: ['{ x4 }\n\\markup \\epsfile #X #9 "../bad.eps"', /^image.ly:2 not a note name: x$/m],
      include: [
        '{ x4 }\n\\include "gone.ily"\n{ \\gone }',
        /^include.ly:2 not a note name: x\ninclude.ly:3 cannot find.*\n.*$/,
      ],
      warned: [
        '#(ly:warning "mine") { \\override NoteHead.stencil = #(lambda (grob) (error "no head")) c1 }',
        /^warned.ly:null Scheme code failed while engraving: no head/,
      ],
    },
    {
      'latin.ily': Buffer.from('\\markup "Fl\xfbte"', 'latin1'),
      'wide.ily': Buffer.from('\ufeff{ c1 }', 'utf16le'),
      'future.ily': '\\version "2.99.0"',
      'bad.eps': 'no image',
    },
  ));

test('the limit on messages never cuts off a first error', async () => {
  const wide = Array.from({ length: 45 }, (_, index) => `wide${index}.ily`);
  const p = project({
    ...Object.fromEntries(wide.map((name) => [name, Buffer.from('\ufeff', 'utf16le')])),
    'hints.ly': ly(`{ x4 }\n${wide.map((name) => `\\include "${name}"`).join('\n')}`),
    'flood.ly': ly(`${'{ y4 }\n'.repeat(45)}\\include "shared.ily"`),
    'later.ly': ly('\\include "shared.ily"'),
    'shared.ily': '{ z4 }',
  });
  const { stderr } = await p.fails(1, ['-j1', 'hints', 'flood', 'later'], /^hints.ly:2:3: error: not a note name: x$/m);
  assert.match(stderr, /^shared.ily:1:3: error: not a note name: z$/m);
});

test('only an error at one place in the sources is shared between jobs', async () => {
  const [exits, gives] = [ly('#(primitive-exit 3)'), ly('#(ly:error "no")')];
  const p = project({ 'a.ly': exits, 'b.ly': exits, 'c.ly': gives, 'd.ly': gives });
  const { stderr } = await p.fails(1, ['a', 'b', 'c', 'd'], /exit status 3/);
  assert.doesNotMatch(stderr, /also broke/);
  assert.deepEqual(stderr.match(/^\w(?=\.ly: error: )/gm).sort(), ['a', 'b', 'c', 'd']);
});

test('a missing include is compared with other files by the part that differs', () => {
  const lacking = (name, before = '') => `${before}\\include "voices/${name}"`;
  const none = /^.*cannot find file.*\nCorrect the name/;
  const meant = (name) => new RegExp(`\nDid you mean "voices/${name}"`);
  const existing = ['brass.ily', 'violin.ily', 'second-movement-oboe.ily', 'horn1.ily', 'alto.ily'];
  return check(
    {
      choir: [lacking('choir.ily'), none],
      viola: [lacking('viola.ily'), none],
      tuba: [lacking('second-movement-tuba.ily'), none],
      horn: [lacking('horn2.ily'), none],
      read: [lacking('alt.ily', '\\include "voices/alto.ily" '), none],
      swapped: [lacking('barss.ily'), meant('brass.ily')],
      dropped: [lacking('second-movment-oboe.ily'), meant('second-movement-oboe.ily')],
      ending: [lacking('violin.ly'), meant('violin.ily')],
      joined: [lacking('second_movement_oboe.ily'), meant('second-movement-oboe.ily')],
    },
    Object.fromEntries(existing.map((name) => [`voices/${name}`, ''])),
  );
});

test('--upgrade is advised only where convert-ly changes what the error is about', async () => {
  const old = (text, version = '2.18.2') => `\\version "${version}"\n${text}\n`;
  const advised = {
    'renamed.ly': old('{ \\compressFullBarRests R1*2 }'),
    'included.ly': old('\\include "rests.ily"'),
    'note.ly': old('\\language "english" { csharp4 }'),
  };
  const typos = {
    'current.ly': old('{ c4 d e x }', SERIES < 24 ? '2.20.0' : `2.${SERIES - 2 + (SERIES % 2)}.0`),
    'command.ly': old('{ c4\\fermta }'),
    'syntax.ly': old('{ c4 = }\n\n{ \\partcombine c1 e1 }'),
    'beside.ly': old('{ x4 \\compressFullBarRests }'),
    'scheme.ly': old('#(display nothing)\n{ \\compressFullBarRests }'),
  };
  const p = project({ ...advised, ...typos, 'rests.ily': '{ \\compressFullBarRests R1*2 }' });
  const { jobs } = await p.json(Object.keys({ ...advised, ...typos }));
  const isAdvised = ({ diagnostics }) => diagnostics.some(({ message }) => message.includes('mkly --upgrade'));
  assert.ok(jobs.every(({ status }) => status === 'failed'));
  assert.deepEqual(
    jobs.filter(isAdvised).map(({ target }) => target),
    Object.keys(advised),
  );
});

test('files that include each other are named, and a cycle that Scheme guards builds', async () => {
  needsUnix('signals');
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

test('tolerate accepts a whole line as mkly prints it', async () => {
  const p = project({ 'main.ly': midi('\\score { { c4 | d2. } } #(ly:warning "mine")') });
  const lines = (await p.ok()).stderr.match(/^.*warning.*$/gm);
  p.write({ 'mkly-rules.js': `export const settings = { tolerate: ${JSON.stringify(lines)} };` });
  assert.deepEqual([lines.length > 1, (await p.ok(['--strict'])).stderr], [true, '']);
});

test('an include in an empty Git submodule says how to fetch it', async () => {
  const p = project({
    '../house/style.ily': '',
    '../origin/scores/path.ly': midi('\\include "../house style/style.ily"'),
    '../origin/bare.ly': midi('\\include "style.ily"'),
    '../origin/gone.ly': midi('\\include "house style/gone.ily"'),
  });
  const git = 'git -c protocol.file.allow=always';
  p.sh(`cd ../house; git init -b main; git add .; git commit -m x; cd ../origin; git init -b main
    ${git} submodule add ../house "house style"; git add .; git commit -m x; cd ..; git clone origin song`);
  const [path, bare] = (await p.json(['scores/path', 'bare'])).jobs.map(({ diagnostics }) => diagnostics[0].message);
  assert.match(path, /\nhouse style\/ is a Git submodule, and is empty. .*: git submodule update --init/);
  assert.match(bare, /\nIt may be in house style\/, .*: git submodule update --init/);
  p.sh(`cd scores; ${git} ${/git (submodule .*)/.exec(path)[1]}`);
  await p.ok(['scores/path', 'bare']);
  await p.fails(1, ['gone'], /Correct the name/);
});

test('the errors after an include that got no name are folded under their cause', () => {
  const music = '\\score { << \\new Staff \\melody\n\\new Staff \\bass >> }';
  const defines = '#(define dir (string-apend "lib" "/"))\n#(define file (string-append dir "a.ily"))';
  // Guile 1.8 gives its reason apart from LilyPond's error, so there the uses of a failed definition stay.
  const uses = SERIES < 24 ? '(.*signaled an error.*\n)*' : '';
  return check({
    scheme: [
      `${defines}\n\\include #file\n${music}`,
      new RegExp(`^scheme.ly:2 .*signaled an error.*\n${uses}scheme.ly:4 string expected.*\n.*error above first.$`),
    ],
    variable: [
      `\\include \\notes\n${music}`,
      /^variable.ly:2 wrong or undefined identifier.*\nAfter \\include must.*$/,
    ],
    number: [`\\include #5\n${music}`, /^number.ly:2 string expected.*\nAfter \\include must.*$/],
    separate: ['#(define a (oops))\n#(define b (other))', /^separate.ly:2 .*\nseparate.ly:3 .*$/],
  });
});
