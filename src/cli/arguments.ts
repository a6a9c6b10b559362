import { availableParallelism } from 'node:os';
import { Command as Commander, CommanderError } from 'commander';
import { version } from '../../package.json';
import type { Feature, Flag, Mode } from '../core/feature.js';
import type { Flags, Request } from '../core/request.js';
import { expandHomeUnlessIn } from '../system/disk/home.js';
import { isFile, isFolder } from '../system/disk/paths.js';
import { UserError } from '../system/wording/errors.js';
import { flagsOf, HELP, MOST_JOBS, VERSION } from './flags.js';
import { helpText } from './help.js';
import { refuseLilyPondsOptions, UNKNOWN_FLAG_HINT } from './lilyponds-options.js';
import { withoutSingleQuotes } from './windows-shells.js';

/** What mkly is to do. */
export type Command =
  | { kind: 'print'; text: string }
  | { kind: 'list' | 'dry-run' | 'build'; request: Request }
  | { kind: 'feature'; request: Request; mode: Mode };

/** The flags as commander gives them. */
type ParsedFlags = Partial<Flags> & { load?: string[]; rules: boolean; outputDir?: string };

/** This works even for a command line that is refused. */
export const asksForJson = (typed: readonly string[]): boolean =>
  splitAtDashes(typed).own.some((word) => /^--json(=|$)/.test(word));

export function parseArguments(typed: readonly string[], features: readonly Feature[]): Command {
  const { own, rest } = splitAtDashes(typed);
  const parsed = parseWithCommander(own, flagsOf(features));
  if (typeof parsed === 'string') return { kind: 'print', text: parsed };

  const { load = [], rules, outputDir, ...given } = parsed.flags;
  if (outputDir === '' || parsed.words.includes('')) {
    throw new UserError('an argument is empty.', 'Give a name, or leave it out.');
  }
  const flags: Flags = { jobs: Math.min(availableParallelism(), MOST_JOBS), engine: 'auto', ...given };
  const mode = features.map((feature) => feature.mode?.(flags)).find(Boolean);
  const { options, words } = separateOptions(parsed.words);
  const creates = !flags.dryRun && !flags.list && !mode?.buildsNothing;
  const choices = {
    root: process.cwd(),
    load,
    findRules: rules,
    outputDir,
    options,
    creates,
    wording: mode?.wording,
    features,
    flags,
  };
  const request = { flags, choices, words, rest };
  for (const feature of features) feature.readFlags?.(request);

  if (mode) return { kind: 'feature', request, mode };
  if (flags.list) return { kind: 'list', request };
  return { kind: flags.dryRun ? 'dry-run' : 'build', request };
}

/** mkly's own arguments, and those after `--`. Commander would drop the `--` and mix them. */
function splitAtDashes(typed: readonly string[]): { own: string[]; rest: string[] } {
  const argv = typed.map(withoutSingleQuotes);
  const dashes = argv.includes('--') ? argv.indexOf('--') : argv.length;
  return { own: argv.slice(0, dashes), rest: argv.slice(dashes + 1) };
}

/** For `--help` and `--version`, it returns the text to print. */
function parseWithCommander(argv: string[], flags: readonly Flag[]): { flags: ParsedFlags; words: string[] } | string {
  let printed = '';
  const command = new Commander('mkly');
  for (const { option } of flags.filter((flag) => flag !== VERSION && flag !== HELP)) command.addOption(option);
  command
    .version(version, VERSION.option.flags)
    .helpOption(HELP.option.flags)
    .allowExcessArguments()
    .configureHelp({ formatHelp: () => helpText(flags) })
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
    const hint = error.code === 'commander.conflictingOption' ? 'Leave one of them out.' : UNKNOWN_FLAG_HINT;
    throw new UserError(error.message.replace(/^error: /, ''), hint);
  }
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
