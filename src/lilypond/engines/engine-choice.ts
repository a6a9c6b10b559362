// What a worker can do, and which runs can share one.
import { canBeWarm, isWarmProven, opensNamesWithColons } from '../installations/versions.js';
import { invocationOf } from '../invocation/invocation.js';
import { type Option, toArguments } from '../invocation/lilypond-options.js';
import type { Score } from '../invocation/score.js';

export type EngineName = 'auto' | 'plain' | 'warm';

/** The starts of the -d options that LilyPond acts on only as it starts, or that a worker cannot honour. */
const STARTUP_OPTIONS = [
  'job-count',
  'log-file',
  'separate-log',
  'read-file',
  'help',
  'show-',
  'debug-',
  'verbose',
  'gs-api',
  'time-trace',
  'gui',
  'relative-includes',
];
const READ_AT_START = new RegExp(`^(no-)?(${STARTUP_OPTIONS.join('|')})`);

const DEFINE = /define(-public)? [^\s()]+/.source;
const SET_OPTION = /ly:set-option ('[\w-]+|\(quote [\w-]+\))/.source;
const LITERAL = /"([^"\\]|\\.)*"|[^\s()"]+/.source;
/** Code for -e that only sets a variable or an option to a constant. */
const CONSTANT = new RegExp(`^\\((${DEFINE}|${SET_OPTION}) (${LITERAL})\\)$`);

/** Whether an option does the same when LilyPond reads it once as when it reads it for each file. */
function isShareable({ name, value = '' }: Option): boolean {
  if (name === 'define-default') return !READ_AT_START.test(value);
  if (name === 'evaluate') return CONSTANT.test(value);
  return !['', 'jail', 'verbose', 'loglevel'].includes(name);
}

/** Why a run needs the plain engine, if it does. */
export function reasonForPlainEngine(asked: EngineName, score: Score, options: Option[]): string | undefined {
  const { version } = score.lilypond;
  if (asked === 'plain') return 'it was asked for';
  if (!canBeWarm(version)) return `the Guile of LilyPond ${version} is too old for the warm one`;
  // A worker's later scores are opened by their full names.
  const hasColon = !score.workDir && score.dir.includes(':', 'C:'.length);
  if (hasColon && !opensNamesWithColons(version)) return "the folder's path holds a colon";
  const unshareable = options.find((option) => !isShareable(option));
  if (unshareable) return `the warm engine cannot honour "${toArguments([unshareable]).join(' ')}"`;
  if (asked === 'warm' || isWarmProven(version)) return undefined;
  return `the warm engine is not proven on LilyPond ${version ?? 'of unknown version'}`;
}

/** A key for everything that is fixed when LilyPond starts. Only runs with the same key can share a worker. */
export function startupOf(score: Score, options: Option[]): string {
  const { startDir, workDir } = invocationOf(score);
  const searchedFolder = startDir === workDir ? undefined : startDir;
  return JSON.stringify([score.lilypond.program, options, searchedFolder]);
}
