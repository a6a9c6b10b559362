// Every flag, with the one description that both --help and completion show.

import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import type { BuildFlags } from '../core/run/runner.js';
import type { Passage } from '../features/excerpt/passage.js';
import { expandHome } from '../system/disk/home.js';
import { helpText } from './help.js';

export const MOST_JOBS = 256;
const HIGHEST_PORT = 65535;
const SHELLS = ['bash', 'zsh', 'fish', 'powershell'] as const;
const NOT_WITH_UPGRADE = ['preview', 'watch', 'follow', 'bars', 'at', 'init', 'list', 'json'];
const NOT_WITH_BOOK = ['preview', 'follow', 'bars', 'at', 'init', 'upgrade'];

export interface Flags extends BuildFlags {
  follow?: boolean;
  wanted?: Passage;
  dryRun?: boolean;
  list?: boolean;
  book?: boolean;
  preview?: boolean;
  port?: number;
  open?: boolean;
  init?: boolean;
  upgrade?: boolean;
  encoding?: string;
  completion?: (typeof SHELLS)[number];
  quiet?: boolean;
  debug?: boolean;
}

export function describeFlags(): Command {
  const options = [
    new Option('-l, --load <file>', 'load a rules module').argParser(addFile),
    new Option('--no-rules', 'do not load mkly-rules.*'),
    new Option('-o, --output-dir <dir>', 'write here, not in output/').argParser(expandHome),
    new Option('-j, --jobs <n>', 'engravings at once (default: the cores)').argParser(wholeNumberUpTo(MOST_JOBS)),
    new Option('--book', 'bind the scores into one PDF').conflicts(NOT_WITH_BOOK),
    new Option('--fail-fast', 'stop at a failure'),
    new Option('--strict', 'fail on a warning'),
    new Option('-n, --dry-run', 'print the commands'),
    new Option('--list', 'show the targets'),
    new Option('--json', 'the result as JSON'),
    new Option('--preview', 'show the score in the browser as you save').implies({ watch: true }),
    new Option('--port <n>', "the preview's port (default: any free one)").argParser(wholeNumberUpTo(HIGHEST_PORT)),
    new Option('-w, --watch', 'on each save, build again'),
    new Option('--follow', 'on each save, engrave the bars edited').implies({ watch: true }),
    new Option('--bars <range>', 'only these bars: 120-135, or 3:20-27').conflicts('at'),
    new Option('--at <file:line>', 'only the bars around that line').argParser(expandHome),
    new Option('--open', 'open the PDF'),
    new Option('--engine <name>', 'how LilyPond starts: auto, plain or warm').choices(['auto', 'plain', 'warm']),
    new Option('--init', 'start a project, or write rules for one'),
    new Option('--upgrade', 'bring the sources up to this LilyPond').conflicts(NOT_WITH_UPGRADE),
    new Option('--encoding <name>', 'with --upgrade: the encoding of old files'),
    new Option('--completion <shell>', 'for bash, zsh, fish or powershell').choices(SHELLS).conflicts('json'),
    new Option('-q, --quiet', 'problems only'),
    new Option('-d, --debug', 'show the rules, commands and full logs'),
    new Option('--verbose').hideHelp().implies({ debug: true }),
  ];
  const command = new Command('mkly');
  for (const option of options) command.addOption(option);
  return command
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .allowExcessArguments()
    .configureHelp({ formatHelp: (_, help) => helpText([...options, ...help.visibleOptions(command)]) });
}

const addFile = (file: string, earlier: string[] = []): string[] => [...earlier, expandHome(file)];

function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}
