import { isFile, slashed } from '../disk/paths.js';

export const defaultShell = process.platform === 'win32' ? (process.env.ComSpec ?? 'cmd.exe') : '/bin/sh';

/** One word for a POSIX shell, whatever the text holds. */
export function quote(text: string): string {
  const hasOnlySafeCharacters = /^[\w./,:+@-]+(=[\w./,:+@-]+)?$/.test(text);
  const looksLikeAssignment = /^\w+=/.test(text);
  if (hasOnlySafeCharacters && !looksLikeAssignment) return text;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** One word for the given shell. Fish, cmd and PowerShell each have quoting of their own. */
export function quoteFor(shell: string, text: string): string {
  if (/(^|[\\/])cmd(\.exe)?$/i.test(shell)) return `"${text.replaceAll('"', '""').replaceAll('%', '"^%"')}"`;
  if (/(^|[\\/])(pwsh|powershell)(\.exe)?$/i.test(shell)) return `'${text.replace(/['‘’]/g, '$&$&')}'`;
  if (/(^|\/)fish$/.test(shell)) return `'${text.replace(/['\\]/g, '\\$&')}'`;
  return quote(text);
}

/** A program and its arguments, with the variables to set for it, as a POSIX shell would take them. */
export function commandLine(words: readonly string[], env: Record<string, string> = {}): string {
  return [...Object.entries(env).map(([name, value]) => `${name}=${quote(value)}`), ...words.map(quote)].join(' ');
}

/** Puts `./` before a path that starts with a dash, which a program would take for a flag. */
export const asFile = (path: string): string => path.replace(/^-/, './-');

/** One word of a command that a message suggests. Only double quotes mean the same to cmd and to PowerShell. */
export function asTyped(text: string): string {
  if (process.platform !== 'win32') return quote(text);
  return /^[\w./=:-]+$/.test(text) && text !== '--' ? text : `"${text}"`;
}

/** A string for a rules module. */
export const asLiteral = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

/** A quoted string, which may lack its closing quote; an escaped character; white space; or any other character. */
const SHELL_TOKEN = /(?:'([^']*)|"((?:\\.|[^"])*))(['"])?|\\.?|\s+|./gs;

/** Undoes a shell's quoting. The last word may be empty, or inside an open quote. */
export function splitWords(line: string): { words: string[]; inQuotes: boolean } {
  const words = [''];
  let inQuotes = false;
  for (const [token, singleQuoted, doubleQuoted, closingQuote] of line.trimStart().matchAll(SHELL_TOKEN)) {
    const quoted = singleQuoted ?? doubleQuoted?.replace(/\\(["$\\`])/g, '$1');
    inQuotes = quoted !== undefined && !closingQuote;
    if (/^\s/.test(token)) words.push('');
    else words.push(words.pop() + (quoted ?? token.replace(/^\\/, '')));
  }
  return { words, inQuotes };
}

/** The words of a command that the user has put into a variable. On Windows, a backslash is no escape. */
export const commandOf = (text: string): string[] => (isFile(text) ? [text] : splitWords(slashed(text.trim())).words);
