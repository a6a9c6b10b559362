// Puts typos into scores, and holds a bare mkly to what plain LilyPond says of them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import fc from 'fast-check';
import { BIN, ENV, LILYPOND, plainEnv } from '../helpers.js';

const insert = (extra) => (found) => extra + found;
const remove = () => '';

/** Each kind of typo: where in a text it can happen, and what it makes of that place. */
const KINDS = {
  'dropped letter': [/[a-z]/gi, remove],
  'swapped letters': [/[a-z]{2}/gi, ([one, other]) => other + one],
  'wrong note': [/(?<=\s)[a-g](?=[\s\d',])/g, () => 'x'],
  'wrong duration': [/(?<=[a-g',])[1248]\b/g, () => '3'],
  'misspelt command': [/(?<=\\[a-z])[a-z]/gi, remove],
  'misspelt definition': [/[a-z](?= =)/gi, remove],
  'misspelt include': [/[a-z](?=\.i?ly")/gi, remove],
  'dropped backslash': [/\\/g, remove],
  'dropped brace': [/[{}]|<<|>>/g, remove],
  'dropped parenthesis': [/[()]/g, remove],
  'dropped quote': [/"/g, remove],
  'dropped sign': [/[=#]/g, remove],
  'dropped space': [/(?<=\S) (?=\S)/g, remove],
  'extra brace': [/[{}]/g, (brace) => brace + brace],
  'extra quote': [/(?<=\s)\S/g, insert('"')],
  'extra equals sign': [/(?<=\s)\S/g, insert('=')],
  'extra note': [/(?<=\s)\S/g, insert('c ')],
  'extra percent sign': [/(?<=\s)\S/g, insert('%')],
  'pasted space': [/ /g, () => '\u00a0'],
  'pasted quotes': [/"[^"\n]*"/g, (string) => `“${string.slice(1, -1)}”`],
  'pasted apostrophe': [/'/g, () => '’'],
};

/** Each kind of mistake that takes more than a key: where it can happen, and what it makes of the whole text. */
const LARGER_KINDS = {
  'moved brace': [/}/g, moveBrace],
  'lost pair of braces': [
    /\{[^{}]*}/g,
    (text, { 0: group, index }) => replaceAt(text, index, group, group.slice(1, -1)),
  ],
  // A definition, a use of a variable that is defined above, or \tune, which generated scores may define elsewhere.
  'renamed variable': [
    /^[a-z]+(?= =)|(?<=\\)(?:tune|([a-z]+)\b(?<=^\1 =.*))/gims,
    (text, { 0: name, index }, choice) => replaceAt(text, index, name, OTHER_NAMES[choice.file % OTHER_NAMES.length]),
  ],
};

/** Names that other scores of a collection may well define. */
export const OTHER_NAMES = ['melody', 'soprano', 'words'];

const replaceAt = (text, index, old, replacement) =>
  text.slice(0, index) + replacement + text.slice(index + old.length);

function moveBrace(text, { index }, choice) {
  const without = replaceAt(text, index, '}', '');
  const gaps = [...without.matchAll(/\s|$/g)];
  return replaceAt(without, gaps[choice.file % gaps.length].index, '', ' }');
}

/** A hint that names a cause is wrong after any other kind of typo. */
const CAUSES = [
  [/^here is /, /pasted/],
  [/^a quote on this line/, /quote|percent|backslash/],
  [/^a (brace|bracket) on this line/, /brace|parenthesis|quote|percent|backslash|sign|space|extra note/],
];

export const typo = fc.noBias(fc.record({ kind: fc.nat(), place: fc.nat(), file: fc.nat() }));

/** The text with one typo, of one of the kinds that it has a place for. */
export function withTypo(text, choice) {
  const all = { ...KINDS, ...LARGER_KINDS };
  // Every third typo is of a larger kind, since those are the likeliest to hide a score.
  const wanted = Object.keys(choice.kind % 3 === 0 ? LARGER_KINDS : KINDS);
  const hasPlace = (kind) => text.match(all[kind][0]);
  const kinds = (wanted.some(hasPlace) ? wanted : Object.keys(KINDS)).filter(hasPlace);
  const kind = kinds[Math.floor(choice.kind / 3) % kinds.length];
  const [pattern, change] = all[kind];
  const places = [...text.matchAll(pattern)];
  const place = places[choice.place % places.length];
  if (kind in LARGER_KINDS) return { kind, text: change(text, place, choice) };
  return { kind, text: replaceAt(text, place.index, place[0], change(place[0])) };
}

const run = (program, args, cwd, env) =>
  spawnSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 30 });

/** Plain LilyPond's first error for each score, or undefined. One process reads on until a score ends it. */
export function firstErrors(p, scores) {
  const errors = new Map();
  while (errors.size < scores.length) {
    const waiting = scores.slice(errors.size);
    const args = ['-dno-print-pages', '-I', p.dir, '-o', p.temp, ...waiting.map(p.path)];
    const { stderr } = run(LILYPOND, args, p.dir, plainEnv());
    const logs = stderr.split(/Processing `.*'$/m).slice(1);
    if (logs.length === 0) throw new Error(`LilyPond did not start:\n${stderr}`);
    for (const [index, log] of logs.entries()) errors.set(waiting[index], firstErrorIn(log));
  }
  return errors;
}

function firstErrorIn(log) {
  const located = /^(?:(.+?):(\d+):(?:\d+:)? )?(?:fatal )?error: (?!failed files)(.*)/m.exec(log);
  if (located) {
    const [, file, line, message] = located;
    // The folders that 2.26 lists after a missing file differ from run to run.
    const error = { message: message.replace(/ \(load path.*/, '').trim() };
    return file && basename(file) !== 'init.ly' ? { ...error, name: basename(file), line: Number(line) } : error;
  }
  // Some errors are reported only by Guile, on the last line.
  if (!/^(Backtrace:|ERROR: |\S+: In (procedure|expression) )/m.test(log)) return undefined;
  const reason = log.trim().split('\n').at(-1);
  return { message: reason.replace(/^(<unnamed port>|.*:\d+:\d+): /, '').replace(/#<.*/, '') };
}

/**
 * Runs mkly with no target, and with `flags`. Each case has a `score`, the `kind` of its typo, and LilyPond's first `error`.
 * Returns the faults, each with its `case` and `problem`.
 */
export function faultsOfMkly(p, cases, flags = []) {
  const { status, stdout, stderr } = run(process.execPath, [join(BIN, 'mkly'), '--json', ...flags], p.dir, {
    TMPDIR: p.temp,
  });
  if (status === 2) throw new Error(stderr);
  const { jobs } = JSON.parse(stdout);
  return cases.flatMap((each) => {
    const job = jobs.find(({ dir, target }) => resolve(p.dir, dir, target) === p.path(each.score));
    const problem = problemOf(each, job, stderr) ?? (status === 1 ? undefined : 'exit status is not 1');
    return problem ? [{ ...each, problem, told: job?.diagnostics.slice(0, 3) }] : [];
  });
}

function problemOf({ error, kind }, job, output) {
  if (!job) return 'left out';
  if (job.status !== 'failed') return 'did not fail';
  const isAtPlace = ({ file, line }) => !error.name || (basename(file ?? '') === error.name && line === error.line);
  const reported = job.diagnostics.find((each) => each.message.includes(error.message) && isAtPlace(each));
  if (!reported) return 'error is not in the JSON';
  const place = error.name ? `${error.name}:${error.line}:` : '';
  const isPrinted = output.split('\n').some((line) => line.includes(place) && line.includes(error.message));
  if (!isPrinted) return 'error is not in the output';
  const isWrong = ({ message }) => CAUSES.some(([hint, kinds]) => hint.test(message) && !kinds.test(kind));
  return job.diagnostics.some(isWrong) ? 'wrong hint' : undefined;
}

/** Renames a score so that a bare mkly does not run it. Its definitions stay in the project. */
export function setAside(p, score) {
  fs.renameSync(p.path(score), p.path(join(dirname(score), `${basename(score, '.ly')}.aside.ily`)));
}
