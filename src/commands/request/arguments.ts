import { availableParallelism } from 'node:os';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import type { BuildFlags } from '../../build/runner.js';
import type { Choices } from '../../rules/workspace.js';
import { expandHome, expandHomeInArgument, expandHomeUnlessIn } from '../../system/disk/home.js';
import { isFile, isFolder } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { HELP } from './help.js';
import { passageAtLine, passageOfBars } from './passages.js';
import { refuseLilyPondOptions, WHERE_LILYPONDS_ARGUMENTS_GO, withoutSingleQuotes } from './windows-shells.js';

const MOST_JOBS = 256;

export interface Flags extends BuildFlags {
  dryRun?: boolean;
  list?: boolean;
  preview?: boolean;
  port?: number;
  open?: boolean;
  init?: boolean;
  upgrade?: boolean;
  encoding?: string;
  completion?: 'bash' | 'zsh' | 'fish' | 'powershell';
  quiet?: boolean;
  debug?: boolean;
}

export interface Request {
  flags: Flags;
  choices: Choices;
  /** Folders and targets. */
  words: string[];
  /** What follows `--`. */
  rest: string[];
}

/** The descriptions here are for completion. */
export function describeFlags(): Command {
  return new Command('mkly')
    .option('-l, --load <file>', 'load a rules module; the last has priority', (file, files: string[] = []) => [
      ...files,
      expandHome(file),
    ])
    .option('--no-rules', 'do not load mkly-rules.*')
    .option('-o, --output-dir <dir>', "write here, not in the branch's folder", expandHome)
    .option('-j, --jobs <n>', 'engravings at once (default: the cores)', wholeNumberUpTo(MOST_JOBS))
    .option('--fail-fast', 'stop everything at the first failure')
    .option('--strict', 'fail a job on a warning')
    .option('-n, --dry-run', 'print a shell line per job; run nothing')
    .option('--list', 'show the targets and options')
    .option('--json', 'print the result or the list as JSON')
    .addOption(new Option('--preview', 'watch, and show the scores in the browser').implies({ watch: true }))
    .option('--port <n>', "the preview's port (default: any free one)", wholeNumberUpTo(65535))
    .option('-w, --watch', 'build again on every save')
    .addOption(new Option('--follow', 'watch, and engrave only the bars just edited').implies({ watch: true }))
    .addOption(new Option('--bars <range>', 'engrave only these, as in 120-135 or 3:20-27').conflicts('at'))
    .option('--at <file:line>', 'engrave only the bars around that line', expandHome)
    .option('--open', "open the score in the system's viewer")
    .addOption(new Option('--engine <name>', 'auto, plain or warm (default: auto)').choices(['auto', 'plain', 'warm']))
    .option('--init', 'start a project, or write rules for this one')
    .addOption(
      new Option('--upgrade', 'bring the sources up to this LilyPond').conflicts([
        'preview',
        'watch',
        'follow',
        'bars',
        'at',
        'init',
        'list',
        'json',
      ]),
    )
    .option('--encoding <name>', 'with --upgrade: what files not in UTF-8 are in')
    .addOption(
      new Option('--completion <shell>', 'the script for bash, zsh, fish or powershell').choices([
        'bash',
        'zsh',
        'fish',
        'powershell',
      ]),
    )
    .option('-q, --quiet', 'problems only')
    .option('-d, --debug', 'show rules, commands, full logs (also --verbose)')
    .addOption(new Option('--verbose').hideHelp().implies({ debug: true }))
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .allowExcessArguments()
    .configureHelp({ formatHelp: () => HELP });
}

/** Answers even for a command line that is refused. */
export function asksForJson(typed: readonly string[]): boolean {
  const argv = typed.map(withoutSingleQuotes);
  const own = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  return own.some((word) => /^--json(=|$)/.test(word));
}

/** Returns the text to print for `--help` and `--version`. */
export function parseArguments(typed: readonly string[]): Request | string {
  const argv = typed.map(withoutSingleQuotes);
  // Commander would drop the `--`.
  const split = argv.includes('--') ? argv.indexOf('--') : argv.length;
  refuseLilyPondOptions(argv.slice(0, split));
  let answer = '';
  const program = describeFlags()
    .exitOverride()
    .configureOutput({ writeOut: (text) => (answer += text), writeErr() {} });
  try {
    program.parse(argv.slice(0, split), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return answer.trimEnd();
    const hint = `See "mkly --help". ${WHERE_LILYPONDS_ARGUMENTS_GO}, and a file such as -a.ly is "./-a.ly".`;
    throw new UserError(`${error.message.replace(/^error: /, '')}\n${hint}`);
  }
  const {
    load = [],
    rules,
    outputDir,
    bars,
    at,
    ...given
  } = program.opts<
    Partial<Flags> & { load?: string[]; rules: boolean; outputDir?: string; bars?: string; at?: string }
  >();
  if (outputDir === '' || program.args.includes(''))
    throw new UserError('an argument is empty.\nGive a name, or leave it out.');
  const flags: Flags = { jobs: Math.min(availableParallelism(), MOST_JOBS), engine: 'auto', ...given };
  if (bars !== undefined) flags.wanted = passageOfBars(bars);
  if (at !== undefined) flags.wanted = passageAtLine(at);
  if (flags.encoding !== undefined && !flags.upgrade)
    throw new UserError('--encoding works only with --upgrade.\nAdd that, to make the files UTF-8.');
  if (flags.port && !flags.preview)
    throw new UserError('--port works only with --preview.\nAdd that, or leave it out.');
  const options = new Map<string, string>();
  const words = [];
  for (const word of program.args) {
    const [, name, value = ''] = /^(\p{L}[\p{L}\d_-]*)=(.*)$/su.exec(word) ?? [];
    if (name && !isFile(word) && !(word.endsWith('/') && isFolder(word))) options.set(name, value);
    else words.push(expandHomeUnlessIn('.', word));
  }
  const creates = !flags.dryRun && !flags.list && !flags.upgrade && !flags.completion;
  const choices = { root: process.cwd(), load, findRules: rules, outputDir, options, creates, upgrades: flags.upgrade };
  const rest = argv.slice(split + 1);
  return { flags, choices, words, rest: flags.completion ? rest : rest.map(expandHomeInArgument) };
}

function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}
