import { availableParallelism } from 'node:os';
import { CommanderError } from 'commander';
import type { Choices } from '../core/rules/workspace.js';
import { passageAtLine, passageOfBars } from '../features/excerpt/parse-passage.js';
import { isFormat } from '../lilypond/index.js';
import { expandHomeInArgument, expandHomeUnlessIn } from '../system/disk/home.js';
import { isFile, isFolder } from '../system/disk/paths.js';
import { UserError } from '../system/wording/errors.js';
import { describeFlags, type Flags, MOST_JOBS } from './flags.js';
import { refuseLilyPondsOptions, UNKNOWN_FLAG_HINT } from './lilyponds-options.js';
import { withoutSingleQuotes } from './windows-shells.js';

export interface Request {
  flags: Flags;
  choices: Choices;
  /** Folders and targets. */
  words: string[];
  /** What follows `--`. */
  rest: string[];
}

/** The flags as commander gives them. */
type ParsedFlags = Partial<Flags> & { load?: string[]; rules: boolean; outputDir?: string; bars?: string; at?: string };

/** This works even for a command line that is refused. */
export const asksForJson = (typed: readonly string[]): boolean =>
  splitAtDashes(typed).own.some((word) => /^--json(=|$)/.test(word));

/** For `--help` and `--version`, it returns the text to print. */
export function parseArguments(typed: readonly string[]): Request | string {
  const { own, rest } = splitAtDashes(typed);
  const parsed = parseWithCommander(own);
  if (typeof parsed === 'string') return parsed;

  const { load = [], rules, outputDir, bars, at, ...given } = parsed.flags;
  if (outputDir === '' || parsed.words.includes('')) {
    throw new UserError('an argument is empty.', 'Give a name, or leave it out.');
  }
  const flags: Flags = { jobs: Math.min(availableParallelism(), MOST_JOBS), engine: 'auto', ...given };
  if (bars !== undefined) flags.wanted = passageOfBars(bars);
  if (at !== undefined) flags.wanted = passageAtLine(at);
  refuseUselessFlags(flags);

  const { options, words } = separateOptions(parsed.words);
  const format = options.get('format') ?? 'pdf';
  // Any other word may be a value of the rules' own option.
  if (flags.book && format.split(',').some((each) => isFormat(each) && each !== 'pdf')) {
    throw new UserError(
      `a book is always a PDF, so --book cannot be used with format=${format}.`,
      'Leave one of them out.',
    );
  }
  const creates = !flags.dryRun && !flags.list && !flags.upgrade && !flags.completion;
  const choices = { root: process.cwd(), load, findRules: rules, outputDir, options, creates, upgrades: flags.upgrade };
  // Under --completion, the rest is the line that is being typed.
  return { flags, choices, words, rest: flags.completion ? rest : rest.map(expandHomeInArgument) };
}

/** mkly's own arguments, and those after `--`. Commander would drop the `--` and mix them. */
function splitAtDashes(typed: readonly string[]): { own: string[]; rest: string[] } {
  const argv = typed.map(withoutSingleQuotes);
  const dashes = argv.includes('--') ? argv.indexOf('--') : argv.length;
  return { own: argv.slice(0, dashes), rest: argv.slice(dashes + 1) };
}

function parseWithCommander(argv: string[]): { flags: ParsedFlags; words: string[] } | string {
  let printed = '';
  const command = describeFlags()
    .exitOverride()
    .configureOutput({ writeOut: (text) => (printed += text), writeErr() {} });
  refuseLilyPondsOptions(argv, command.options);
  try {
    command.parse(argv, { from: 'user' });
    return { flags: command.opts<ParsedFlags>(), words: command.args };
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) {
      const text = printed.trimEnd();
      const field = error.code === 'commander.version' ? 'version' : 'help';
      return asksForJson(argv) ? JSON.stringify({ [field]: text }) : text;
    }
    throw new UserError(error.message.replace(/^error: /, ''), UNKNOWN_FLAG_HINT);
  }
}

function refuseUselessFlags({ encoding, upgrade, port, preview }: Flags): void {
  if (encoding !== undefined && !upgrade) {
    throw new UserError('--encoding works only with --upgrade.', 'Add that, to make the files UTF-8.');
  }
  if (port && !preview) throw new UserError('--port works only with --preview.', 'Add that, or leave it out.');
}

const NAME_AND_VALUE = /^(\p{L}[\p{L}\d_-]*)=(.*)$/su;

/** `paper=a4` is an option, unless a file or folder has that name. */
function separateOptions(typed: readonly string[]): { options: Map<string, string>; words: string[] } {
  const options = new Map<string, string>();
  const words = [];
  for (const word of typed) {
    const [, name, value = ''] = NAME_AND_VALUE.exec(word) ?? [];
    const isPath = (): boolean => isFile(word) || (word.endsWith('/') && isFolder(word));
    if (name && !isPath()) options.set(name, value);
    else words.push(expandHomeUnlessIn('.', word));
  }
  return { options, words };
}
