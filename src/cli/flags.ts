// The core's flags. Each has the one description that both --help and completion show.

import { InvalidArgumentError, Option } from 'commander';
import type { Feature, Flag } from '../core/feature.js';
import { expandHome } from '../system/disk/home.js';

export const MOST_JOBS = 256;

const addFile = (file: string, earlier: string[] = []): string[] => [...earlier, expandHome(file)];

const flag = (section: Flag['section'], option: Option, more?: Partial<Flag>): Flag => ({ section, option, ...more });
const beside = (other: string, isExplained = true): Partial<Flag> => ({ joins: { flag: other, isExplained } });

const CORE_FLAGS = [
  flag('Build', new Option('-o, --output-dir <dir>', 'write here, not in output/').argParser(expandHome)),
  flag(
    'Build',
    new Option('-j, --jobs <n>', 'engravings at once (default: the cores)').argParser(wholeNumberUpTo(MOST_JOBS)),
    { values: [] },
  ),
  flag('Build', new Option('--strict', 'fail on a warning')),
  flag('Build', new Option('--fail-fast', 'stop at a failure'), beside('--strict')),
  flag(
    'Build',
    new Option('--engine <name>', 'how LilyPond starts: auto, plain or warm').choices(['auto', 'plain', 'warm']),
  ),
  flag('Edit', new Option('--open', 'open the PDF'), beside('--watch')),
  flag('Set up', new Option('-l, --load <file>', 'load these rules').argParser(addFile)),
  flag('Set up', new Option('--no-rules', 'skip mkly-rules.*'), beside('--load')),
  flag('Look', new Option('--list', 'show the targets')),
  flag('Look', new Option('-n, --dry-run', 'print the commands'), beside('--list')),
  flag('Look', new Option('-q, --quiet', 'problems only')),
  flag('Look', new Option('--json', 'the result as JSON'), beside('--quiet')),
  flag('Look', new Option('-d, --debug', 'show the rules, commands and full logs')),
  flag('Look', new Option('--verbose').hideHelp().implies({ debug: true }), beside('--debug', false)),
];

/** Commander has these built in. */
export const VERSION = flag('Look', new Option('-v, --version', 'print the version'));
export const HELP = flag('Look', new Option('-h, --help', 'print this help'), beside('--version'));

export function flagsOf(features: readonly Feature[]): Flag[] {
  return [...features.flatMap(({ flags = [] }) => flags), ...CORE_FLAGS, VERSION, HELP];
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}
