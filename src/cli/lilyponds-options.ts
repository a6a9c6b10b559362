// Refuses LilyPond's options where mkly's flags belong. Read letter by letter, -dverbose would ask for the version.
import type { Option } from 'commander';
import { isFile } from '../system/disk/paths.js';
import { UserError } from '../system/wording/errors.js';
import { WHERE_LILYPONDS_ARGUMENTS_GO } from './windows-shells.js';

export const UNKNOWN_FLAG_HINT = `See "mkly --help". ${WHERE_LILYPONDS_ARGUMENTS_GO}, and a file such as -a.ly is "./-a.ly".`;

/** Some of -d, -n, -q and -w, and then perhaps one flag that takes a value: `-nq`, `-wj2` or `-oprint`. */
const ROW_OF_FLAGS = /^-[dnqw]*([jlo].*)?$/s;
/** LilyPond's options that would pass for such a row. */
const LOOKS_LIKE_ROW =
  /^-(d(job-count|live-object-counts|log-file|no-.|old-relative|outline-bookmarks)|l(NONE|ERROR|WARN|BASIC|PROGRESS|INFO|DEBUG))/;
/** `-dcrop`, `-fpng`, `-I`, `-V` or `-sV` */
const SHORT_OPTION = /^-([defiEHIOV]|s([dEV]|$))/;
const LONG_OPTION =
  /^--(define-default|eps|evaluate|formats?|header|include|jail|loglevel|output|pdf|png|ps|pspdfopt|silent|svg)(=|$)/;
/** `--png`, `-fpng` or `--formats=pdf,png`, capturing the formats */
const FORMAT_OPTION = /^(?:--|-f|--formats?=)((?:pdf|png|ps|svg)(?:,\w+)*)$/;

/** `typed` is what stands before `--`, and `flags` are mkly's own. */
export function refuseLilyPondsOptions(typed: readonly string[], flags: readonly Option[]): void {
  const takesValue = (word: string): boolean =>
    /^-[dnqw]*[jlo]$/.test(word) || flags.some(({ long, required }) => required && long === word);
  for (const [index, word] of typed.entries()) {
    if (takesValue(typed[index - 1] ?? '')) continue;
    if (flags.some(({ long }) => long === `-${word}`) && !ROW_OF_FLAGS.test(word)) {
      throw new UserError(`unknown option '${word}'`, `Did you mean -${word}?`);
    }
    if (isLilyPonds(word)) throw new UserError(`${word} is an option of LilyPond, not of mkly.`, hintFor(word));
    // Commander would stop at a v or an h in such a word, print the version or the help, and succeed.
    const isRowOfLetters = /^-[^-]./s.test(word);
    if (isRowOfLetters && !ROW_OF_FLAGS.test(word)) throw new UserError(`unknown option '${word}'`, UNKNOWN_FLAG_HINT);
  }
}

function isLilyPonds(word: string): boolean {
  if (isFile(word)) return false;
  return LOOKS_LIKE_ROW.test(word) || LONG_OPTION.test(word) || (SHORT_OPTION.test(word) && !ROW_OF_FLAGS.test(word));
}

function hintFor(word: string): string {
  if (/^--output(=|$)/.test(word)) return 'To choose the output folder, use -o <folder>.';
  const [, formats] = FORMAT_OPTION.exec(word) ?? [];
  if (formats) return `${WHERE_LILYPONDS_ARGUMENTS_GO}. For this one, you can also type "format=${formats}".`;
  if (word === '-V' || word === '-dverbose') return `${WHERE_LILYPONDS_ARGUMENTS_GO}. To see its log, use --debug.`;
  return `${WHERE_LILYPONDS_ARGUMENTS_GO}.`;
}
