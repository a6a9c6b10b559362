// Generates projects in which a score reads files from many places, and compares mkly with plain LilyPond on them.
import assert from 'node:assert/strict';
import { posix } from 'node:path';
import fc from 'fast-check';
import { fingerprint, pdfText, project } from '../helpers.js';

const PORTABLE_NAMES = [
  'mass',
  'a b',
  'Música',
  '田中',
  "it's",
  '100%',
  '(old)',
  '[1]',
  'a=b',
  '#1',
  'a.ly',
  '$x',
  'output',
];
const POSIX_NAMES = ['a"b', 'a:b', '*', '~'];

const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;
const asMarkup = (text) => `\\markup "${text}"\n`;
const asImage = (text) => `%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 0 0 200 12
/Helvetica findfont 10 scalefont setfont 0 2 moveto (${text}) show
`;
const printing = (code) => `\\markup #${code}`;

/** The ways to use a file: its ending, its text, and the code that prints that text or says whether the file is there. */
const WAYS = {
  include: { ending: 'ily', text: asMarkup, code: (path) => `\\include ${quoted(path)}`, looksBeside: true },
  computedInclude: {
    ending: 'ily',
    text: asMarkup,
    code: (path) => `#(ly:parser-include-string (format #f "\\\\include ~s" ${quoted(path)}))`,
  },
  image: { ending: 'eps', text: asImage, code: (path) => `\\markup \\epsfile #X #60 ${quoted(path)}` },
  gulp: { ending: 'txt', text: String, code: (path) => printing(`(ly:gulp-file ${quoted(path)})`) },
  open: { ending: 'txt', text: quoted, code: (path) => printing(`(call-with-input-file ${quoted(path)} read)`) },
  load: { ending: 'scm', text: quoted, code: (path) => printing(`(primitive-load ${quoted(path)})`) },
  module: {
    ending: 'scm',
    text: (text, name) => `(define-module (${name}))\n(define-public ${name}-text "${text}")`,
    code: (path, name) =>
      `#(set! %load-path (cons ${quoted(posix.dirname(path))} %load-path)) #(use-modules (${name})) ${printing(`${name}-text`)}`,
  },
  exists: {
    ending: 'ily',
    text: String,
    code: (path, name) => printing(`(if (file-exists? ${quoted(path)}) "${name}=there" "${name}=absent")`),
    isProbe: true,
  },
  find: {
    ending: 'ily',
    text: String,
    code: (path, name) => printing(`(if (ly:find-file ${quoted(path)}) "${name}=there" "${name}=absent")`),
    isProbe: true,
  },
};

/** The folders that a path may lead from. */
const BASES = ['root', 'score', 'top', 'old', 'library'];

const use = fc.record({
  way: fc.constantFrom(...Object.keys(WAYS)),
  prefix: fc.constantFrom('', '', 'img/', '../', './'),
  // The folder of the file that holds the code, if that is not the score itself.
  through: fc.constantFrom(undefined, undefined, 'library', 'old'),
  copies: fc.subarray(BASES, { minLength: 1 }),
});

export function layouts({ forWindows = false } = {}) {
  const name = fc.constantFrom(...PORTABLE_NAMES, ...(forWindows ? [] : POSIX_NAMES));
  return fc.record({
    above: name,
    root: name,
    folders: fc.array(name, { maxLength: 3 }),
    file: fc.constantFrom('main.ly', 'main.ly', 'song.ly', 'part-oboe.ly', 'No. 1 [draft].ly'),
    // That makes the top folder a sub-project.
    hasMainAtTop: fc.boolean(),
    typed: fc.constantFrom('relative', 'with a dot', 'absolute', 'without .ly', 'from above'),
    engine: fc.constantFrom('auto', 'plain'),
    uses: fc.array(use, { minLength: 1, maxLength: 4 }),
  });
}

/** The files of a layout, by their paths from the folder where both programs start. */
function filesOf({ folders, file, hasMainAtTop, uses }) {
  const scoreFolder = posix.join('.', ...folders);
  const places = { root: '.', score: scoreFolder, top: folders[0] ?? '.', old: `${scoreFolder}/old`, library: 'lib' };
  const files = hasMainAtTop ? { [posix.join(places.top, 'main.ly')]: '\\markup other' } : {};
  const lines = ['\\version "2.22.0"'];
  for (const [index, { way, prefix, through, copies }] of uses.entries()) {
    const { ending, text, code, isProbe, looksBeside } = WAYS[way];
    const name = `use${index}`;
    const path = `${prefix}${name}.${ending}`;
    // Plain LilyPond must find a copy, or the layout would test nothing.
    const isFound = isProbe || copies.includes('root') || (looksBeside && copies.includes(through ?? 'score'));
    for (const base of isFound ? copies : [...copies, 'root']) {
      files[posix.join(places[base], path)] ??= text(`${name}=${base}`, name);
    }
    if (through) files[posix.join(places[through], `through${index}.ily`)] = code(path, name);
    const folder = through === 'old' ? 'old' : 'lib';
    lines.push(through ? `\\include "${folder}/through${index}.ily"` : code(path, name));
  }
  return { ...files, [posix.join(scoreFolder, file)]: lines.join('\n') };
}

function typedName({ root, folders, file, typed }, absolute) {
  const path = posix.join(...folders, file);
  const spellings = {
    relative: path,
    'with a dot': `./${path}`,
    absolute: absolute(path),
    'without .ly': `./${path.replace(/\.ly$/, '')}`,
    'from above': `../${root}/${path}`,
  };
  return spellings[typed];
}

const usesOnPage = (pdf) => pdfText(pdf).match(/use\d=\w+/g) ?? [];

/**
 * Fails unless mkly gives plain LilyPond's pages, or a warning for each difference with an edit that ends it.
 * Returns which of those it was. `programs` has `plain` and `mkly`, which run in a project, and `absolute`.
 */
export async function checkLayout(layout, programs) {
  const p = project(filesOf(layout), `${layout.above}/${layout.root}`);
  const name = typedName(layout, (path) => programs.absolute(p.path(path)));
  if (!(await programs.plain(p, ['-dno-point-and-click', '-o', 'plain', name]))) return 'plain LilyPond fails';
  const plain = p.path('plain.pdf');

  async function build() {
    const { stdout, stderr } = await programs.mkly(p, ['--json', '--engine', layout.engine, name]);
    const [job] = JSON.parse(stdout).jobs;
    assert.equal(job?.status, 'ok', stderr);
    return { pdf: p.path(job.outputs[0]), warnings: job.diagnostics };
  }

  const { pdf, warnings } = await build();
  const differing = usesOnPage(plain).filter((each) => !usesOnPage(pdf).includes(each));
  if (differing.length === 0) assert.equal(fingerprint(pdf), fingerprint(plain));
  if (differing.length === 0 && warnings.length === 0) return 'the same pages';

  const warningOf = (printed) => warnings.find(({ message }) => message.includes(printed.split('=')[0]));
  for (const each of differing) assert.ok(warningOf(each), `no warning says that plain LilyPond prints ${each}`);
  for (const { file, line, message } of warnings) assert.ok(file && line, `no place for: ${message}`);
  if (differing.length === 0) return 'the same pages, with a warning';

  const [, edit] = /mkly-rules.ts: (.*)/.exec(warningOf(differing[0]).message);
  p.write({ 'mkly-rules.ts': `export const settings = { ${edit} };` });
  const edited = await build();
  assert.equal(fingerprint(edited.pdf), fingerprint(plain), `the pages still differ after: ${edit}`);
  return 'other pages, with a warning';
}
