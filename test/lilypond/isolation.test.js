// A score's result must not depend on what a resident LilyPond or Ghostscript did before it.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fingerprint, ly, midi, project, SERIES, TUNE } from '../helpers.js';
import { IS_WINDOWS, test } from '../systems.js';

const LILY = "(resolve-module '(lily))";

/** Ways to change LilyPond, each with an expression that would show the change to a later score. */
const LEAKS = [
  [`#(set! paper-alist (acons "own" '(cons 9 9) paper-alist))`, '(length paper-alist)'],
  ['#(set-cdr! (assoc "a9" paper-alist) 1)', '(assoc "a9" paper-alist)'],
  ['#(set! (ly:music-property mf (quote text)) "x")', "(ly:music-property mf 'text)"],
  ['#(define-bar-line "!x" "!" #f "!")', `(length (module-ref ${LILY} 'bar-glyph-alist))`],
  [`#(module-define! ${LILY} 'mine 1)`, "(defined? 'mine)"],
  ["#(module-define! (resolve-module '(own module)) 'mine 1)", "(and (resolve-module '(own module) #f #:ensure #f) 1)"],
  ['#(set! %load-path (cons "/own" %load-path))', '(member "/own" %load-path)'],
  ["#(set-object-property! 'mine 'backend-type? number?)", "(object-properties 'mine)"],
  ["#(set-procedure-property! make-music 'name 'mine)", '(procedure-name make-music)'],
  ["#(set-procedure-property! car 'mine 1)", "(procedure-property car 'mine)"],
  [
    '#(use-modules (oop goops)) #(define-class <own> () (size #:accessor size)) #(define-method (+ (a <string>)) 1)',
    '(false-if-exception (apply + (list "")))',
  ],
  [
    `#(use-modules (oop goops)) #(define-class <node> ()) #(define-method (display (node <node>) port) 1)
     #(define-method (initialize (class <class>) arguments) (next-method)) #(display (make <node>))`,
    `(map (lambda (generic) (length ((@ (oop goops) generic-function-methods) generic)))
      (list (@ (oop goops) initialize) ((@ (oop goops) primitive-generic-generic) display)))`,
  ],
  ['{ \\relative { c \\oops << } \\lyricmode {', '#f'],
  ['\\include "absent.ily" \\paper { indent = }', '#f'],
  ['#(setenv "EDITION" "first")', '(getenv "EDITION")'],
  ['#(umask 63)', '(umask)'],
  ['#(read-hash-extend #\\Z (lambda _ 1))', '(length (fluid-ref %read-hash-procedures))'],
  ["#(read-set! keywords 'prefix)", '(read-options)'],
  [`#(ly:add-interface 'own-interface "" '())`, "(hashq-ref (ly:all-grob-interfaces) 'own-interface)"],
  ["#(ly:set-option 'crop #t)", "(ly:get-option 'crop)"],
  ['#(ly:set-default-scale (ly:make-scale #(0 1 2)))', '(ly:pitch-semitones (ly:make-pitch 0 4))'],
  ["\\tagGroup #'(one two)", "(tag-group-get 'one)"],
  ['#(define-markup-command (own layout props) () empty-stencil)', "(defined? 'own-markup)"],
  ['#(set-global-staff-size 11) \\language "english"', '(length pitchnames)'],
  ['\\layout { \\override Stem.thickness = 9 } #(set-default-paper-size "a5")', '#f'],
  ['#(chdir "/")', '(basename (getcwd))'],
  ['#(set-current-output-port (%make-void-port "w"))', '#f'],
  ['#(close-port (current-output-port))', '#f'],
  ['#(dup2 (open-fdes "/dev/null" O_WRONLY) 2)', '#f'],
  ['#(read-char) #(read-char (fdes->inport 0))', '(read-char)'],
  ['#(exit 0)', '#f'],
  ['#(primitive-exit 3)', '#f'],
  ['\\markup \\postscript "userdict /showpage { } put true setglobal globaldict /mine 1 put false setglobal"', '#f'],
  ['\\markup \\postscript "quit"', '#f'],
  ['\\markup \\postscript "no-such-operator"', '#f'],
];

const LEAK_DETECTOR = ly(`#(format #t "shows: ~s\\n" (list ${LEAKS.map(([, shows]) => shows).join(' ')}))
  { c'4\\mf \\bar "|." } \\markup \\sans Flûte`);

/** Engraves the scores one after another, and gives the pages, the messages and the text of each. */
async function engraveInOrder(engine, scores, ...flags) {
  const names = scores.map((_, index) => `${index}/score.ly`);
  const p = project(Object.fromEntries(names.map((name, index) => [name, scores[index]])));
  p.write({
    'mkly-rules.js': `const names = ${JSON.stringify(names)};
      export default ({ lilypond }) => names.map((name, index) =>
        ({ pattern: name, targets: names.slice(0, index).slice(-1), run: lilypond(name, { output: String(index) }) }));`,
  });
  const { stdout, stderr } = await p.run(['--json', '-j1', '--engine', engine, ...flags, ...names]);
  assert.deepEqual(p.scratch(), []);
  if (!IS_WINDOWS) assert.deepEqual(p.processes(), []);
  const jobs = JSON.parse(stdout).jobs.map(({ status, outputs, diagnostics }) => ({
    status,
    pages: outputs.filter((file) => file.endsWith('.pdf')).map((file) => fingerprint(p.path(file))),
    messages: diagnostics.map(({ message, line }) => [message, line]),
  }));
  return { jobs, stderr, shown: stderr.match(/^shows: .*/gm) };
}

test('whatever ran before it, a score gives the pages and the text that it gives alone', async () => {
  const alone = await engraveInOrder('plain', [LEAK_DETECTOR]);
  assert.deepEqual([alone.jobs[0].status, alone.shown.length], ['ok', 1], alone.stderr);
  const changes = LEAKS.map(([change]) => ly(`${change}\n{ c'4\\mf }`));
  const [shuffled] = fc.sample(fc.shuffledSubarray(changes, { minLength: changes.length }), { seed: 1725, numRuns: 1 });
  const { jobs, shown } = await engraveInOrder(
    'warm',
    shuffled.flatMap((change) => [change, LEAK_DETECTOR]),
  );
  const plain = await engraveInOrder('plain', shuffled);
  for (const [index, change] of shuffled.entries()) {
    assert.deepEqual(jobs[2 * index], plain.jobs[index], change);
    assert.deepEqual([jobs[2 * index + 1], shown[index]], [alone.jobs[0], alone.shown[0]], change);
  }
});

test('each score gets the warnings that LilyPond gives once in a process', async () => {
  const old = ly(
    `{ \\override Stem #'thickness = 2 c'4 } #(if (defined? 'ly:deprecation-warning) (ly:deprecation-warning "once"))`,
  );
  const scores = [TUNE, old, old, TUNE];
  const { jobs } = await engraveInOrder('warm', scores);
  assert.deepEqual(jobs, (await engraveInOrder('plain', scores)).jobs);
  assert.notDeepEqual(jobs[2].messages, []);
});

const WITH_CAIRO = ['--', '-dbackend=cairo'];
const EPS = '%!PS-Adobe-3.0 EPSF-3.0\\n%%BoundingBox: 0 0 9 9\\n';
const SETS_OLD_PROPERTY = '{ \\set Timing.baseMoment = #(ly:make-moment 1/8) c1 }';
const READS_OLD_PROPERTY = "{ \\applyContext #(lambda (it) (ly:context-property it 'timeSignatureFraction)) c1 }";
const affinity = (direction) =>
  `\\new Lyrics \\with { \\override VerticalAxisGroup.staff-affinity = #${direction} } \\lyricmode { la1 }`;

/** A score for each warning that a process gives once, with what the warning says and the arguments that it needs. */
const GIVEN_ONCE = [
  [`<< \\new Staff { c1 } ${affinity('DOWN')} ${affinity('UP')} \\new Staff { c1 } >>`, /staff-affinities/],
  ['#(issue-deprecation-warning "from Scheme") { c1 }', /from Scheme/],
  [
    SERIES < 25 ? '#(make-struct (make-vtable "pw") 0 1) { c1 }' : '#(bit-count #t (make-bitvector 1 #t)) { c1 }',
    /(make-struct'?|bit-count) is deprecated/,
  ],
  ...(SERIES < 26
    ? []
    : [
        ['\\markup \\postscript "newpath"', /embedded-ps only/, WITH_CAIRO],
        [
          `#(call-with-output-file "a.eps" (lambda (port) (display "${EPS}" port))) \\markup \\epsfile #X #9 "a.eps"`,
          /embedding EPS/,
          WITH_CAIRO,
        ],
        ['\\include "gregorian.ly" { c1 }', /gregorian/],
        ['#(ly:moment-mod (ly:make-moment 1) (ly:make-moment 1)) { c1 }', /moment-mod/],
        [SETS_OLD_PROPERTY, /baseMoment/],
        [READS_OLD_PROPERTY, /timeSignatureFraction/],
      ]),
];

test('the second score too gets each warning that LilyPond or Guile gives only once', async () => {
  for (const [code, warning, args = []] of GIVEN_ONCE) {
    const p = project({ 'part-a.ly': ly(code), 'part-b.ly': ly(code) });
    const { stdout, stderr } = await p.ok(['--json', '-j1', '--engine', 'warm', ...args]);
    const inJson = JSON.parse(stdout).jobs.filter(({ diagnostics }) => warning.test(JSON.stringify(diagnostics)));
    const printed = stderr.split('\n').filter((line) => warning.test(line));
    assert.ok(inJson.length === 2 || (inJson.length === 0 && printed.length === 2), `${code}\n${stderr}`);
  }
});

test('harmless warnings, typos and user-defined classes do not retire a worker', async () => {
  const old = "{ \\override Stem #'thickness = #2 c1 }";
  const scores = [
    old,
    old,
    '\\markup \\char ##x10FFFD',
    '{ c1 \\oops }',
    '#(use-modules (oop goops)) #(define-class <node> ()) #(define-method (display (node <node>) port) 1) { c1 }',
    ...(SERIES < 26 ? [] : ['\\include "gregorian.ly" { c1 }', SETS_OLD_PROPERTY, READS_OLD_PROPERTY]),
    ...Array(3).fill('{ c1 }'),
  ];
  const p = project(Object.fromEntries(scores.map((code, index) => [`part-${index}.ly`, ly(code)])));
  const { stdout, stderr } = await p.run(['--json', '-d', '-j1', '--engine', 'warm']);
  const reasons = stderr.match(/a (new worker starts|worker retires).*/g);
  assert.deepEqual(reasons, ['a new worker starts, since none has been started with these options yet']);
  const warned = JSON.parse(stdout).jobs.map(({ diagnostics }) => diagnostics.length > 0);
  assert.deepEqual(warned.slice(0, 4), [true, true, true, true]);
});

test("what Fontconfig says as LilyPond starts is in every score's log, and retires no worker", async () => {
  const p = project({ 'part-a.ly': midi(), 'part-b.ly': midi() });
  const { stdout, stderr } = await p.ok(['-d', '-j1', '--engine', 'warm'], {
    env: { FC_LANG: 'no-such-language-tag' },
  });
  const logs = `${stdout}${stderr}`.split('log of ').slice(1);
  assert.deepEqual(
    logs.map((log) => log.includes('Fontconfig warning')),
    [true, true],
  );
  assert.doesNotMatch(stderr, /a worker retires/);
});

test('a worker is used again after what can be undone, and --debug says why one is not', async () => {
  const changes = ['', LEAKS[0][0], "#(ly:set-option 'crop #t)", '#(setenv "A" "b")', ''];
  const scores = changes.map((change) => midi(`${change} #(format #t "shows: ~a\\n" (getpid))`));
  const { shown: pids, stderr } = await engraveInOrder('warm', [...scores, ly('#(primitive-exit 3)')], '--debug');
  assert.deepEqual(
    pids.map((each) => pids.indexOf(each)),
    [0, 0, 0, 0, 4],
  );
  assert.match(stderr, /a worker retires, since its score changed the environment.*its score ended LilyPond/s);
});

test('Ghostscript gets no more rights than in a plain run', async () => {
  const p = project({ 'part-a.ly': TUNE, 'part-b.ly': TUNE });
  p.write({ 'part-c.ly': ly(`\\markup \\postscript "(${p.path('written')}) (w) file closefile"`) });
  const statuses = async (engine) => (await p.json(['-j1', '--engine', engine])).jobs.map(({ status }) => status);
  assert.deepEqual(await statuses('plain'), ['ok', 'ok', 'failed']);
  assert.deepEqual(await statuses('warm'), ['ok', 'ok', 'failed']);
  assert.ok(!p.has('written'));
});
