import { real } from '../disk/paths.js';
import { closest } from '../wording/errors.js';
import type { Evidence } from './evidence.js';
import { type Diagnostic, isError } from './read-log.js';

/** The words that LilyPond's parser knows without any definition. */
const KEYWORDS = `accepts addlyrics alias alternative book bookpart change chordmode chords consists context default
  drummode drums figuremode figures header include layout lyricmode lyrics lyricsto markup markuplist midi new notemode
  override paper remove repeat rest revert score set tempo unset version with`.split(/\s+/);

export function spellingAdvice(command: string, { commands, sources }: Evidence): string | undefined {
  const known = [...commands.filter((name) => /^[\p{L}_-]+$/u.test(name)), ...KEYWORDS];
  const isDefined = sources().some((source) => source.strings(/^\s*([\p{L}_-]+)\s*=/gmu).includes(command));
  if (isDefined && known.includes(command))
    return `\\${command} is defined only later. Move its definition above this line.`;
  const near = closest(
    command,
    known.filter((name) => name !== command),
  );
  return near && `Did you mean \\${near}?`;
}

/** What web pages and word processors put in place of what was typed. Lyrics and texts may hold these. */
const LOOKALIKES = [
  { pattern: /[\u00a0\u202f\u2007]/, name: 'a no-break space', plain: 'a plain space' },
  { pattern: /[\u200b-\u200f\u2060]/, name: 'an invisible character', plain: 'nothing' },
  {
    pattern: /(?<=(?:[=#^_-]|\\[A-Za-z]+)\s*)[“”„«]|^\s*[“”„]|(?<=^[^"]*"[^"“]*)”(?=[^"]*$)/,
    name: 'a curly quote',
    plain: '"',
  },
  { pattern: /(?<=(?:^|[\s<{#])(?:[a-h](?:is|es|s|f)*)?'*)[‘’′]/, name: 'a curly quote', plain: "'" },
];

/** Such a character on the line of the first error, or on the one before: the parser notices late. */
export function pastedCharacters({ diagnostics, sources, matchPhrase }: Evidence): Diagnostic[] {
  const first = diagnostics.find(isError);
  const source = sources().find(({ file }) => first?.file && file === real(first.file));
  if (!first?.line || !source) return [];
  // A misspelt command in a line of lyrics has nothing to do with that line's quotes.
  if (/^[\w-]+$/.test(matchPhrase('unknownCommand', first.message)?.[0] ?? '!')) return [];
  const lines = source.text.split('\n');
  const before = lines.findLastIndex((text, index) => index + 1 < (first.line ?? 0) && text.trim()) + 1;
  for (const line of [first.line, before]) {
    const text = (lines[line - 1] ?? '').replace(/"[^"]*"/g, (string) => ' '.repeat(string.length));
    for (const { pattern, name, plain } of LOOKALIKES) {
      const match = pattern.exec(text);
      if (!match) continue;
      const column = match.index + match[0].length;
      const code = text
        .charCodeAt(column - 1)
        .toString(16)
        .toUpperCase()
        .padStart(4, '0');
      const message = `here is ${name} (U+${code}), as text from the web or a word processor has`;
      return [
        {
          severity: 'error',
          file: first.file,
          line,
          column,
          message,
          detail: lines[line - 1],
          mend: `Replace each one with ${plain}.`,
        },
      ];
    }
  }
  return [];
}

/** All that follows such a line is read the wrong way round. */
export function unclosedQuote({ diagnostics, sources }: Evidence): Diagnostic[] {
  const first = diagnostics.find(isError);
  const source = sources().find(({ file }) => first?.file && file === real(first.file));
  const lines = source?.text.split('\n') ?? [];
  const odd = lines.flatMap((text, index) => (text.replace(/\\.|[^"]/g, '').length % 2 === 1 ? index + 1 : []));
  const line = odd.findLast((each) => each <= (first?.line ?? 0));
  const isOpening = line && odd.length % 2 === 1 && odd.indexOf(line) % 2 === 0;
  if (
    !isOpening ||
    lines
      .slice(line - 1, (first?.line ?? 0) - 1)
      .join('')
      .split('"').length > 4
  )
    return [];
  const message = 'a quote on this line is never closed';
  return [{ severity: 'error', file: first?.file, line, message, detail: lines[line - 1], mend: 'Add the missing ".' }];
}
