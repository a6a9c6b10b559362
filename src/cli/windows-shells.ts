// What cmd, and the script through which npm starts mkly in PowerShell, do to arguments.
import { homedir } from 'node:os';
import { isFile } from '../system/disk/paths.js';
import { warnOnce } from '../system/wording/notices.js';

const isWindows = process.platform === 'win32';

export const WHERE_LILYPONDS_ARGUMENTS_GO = `Arguments for LilyPond go after "--"${isWindows ? ' (typed with the quotes, or PowerShell drops it)' : ''}`;

/** cmd passes single quotes on. */
export function withoutSingleQuotes(word: string): string {
  return isWindows && !isFile(word) ? word.replace(/^([\w-]+=)?'(.*)'$/s, '$1$2') : word;
}

/** PowerShell turns the commas of an unquoted word into spaces. mkly cannot tell those from typed ones, so it warns. */
export function warnOfLostCommas(words: readonly string[]): void {
  // PowerShell adds the user's own folder to this variable.
  if (!isWindows || !process.env.PSModulePath?.includes(homedir())) return;
  const word = words.find((each) => /^[\p{L}\d_-]+=.* /u.test(each) && !isFile(each));
  if (!word) return;
  warnOnce(
    `"${word}" has a space.\nIf PowerShell made that of a comma, type "${word.replaceAll(' ', ',')}" with the quotes.`,
  );
}
