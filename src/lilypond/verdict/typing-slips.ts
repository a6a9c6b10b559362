import type { Diagnostic } from '../../system/diagnostics.js';
import { isError } from '../../system/diagnostics.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, real } from '../../system/disk/paths.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';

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

/** The first error's place, with the lines of its file. */
function firstErrorIn({
  diagnostics,
  sources,
}: Evidence): { file: string; line: number; message: string; lines: string[] } | undefined {
  const { file, line, message = '' } = diagnostics.find(isError) ?? {};
  const source = file && sources().find((each) => each.file === real(file));
  return source && line ? { file, line, message, lines: source.text.split('\n') } : undefined;
}

/** Such a character on the line of the first error, or on the one before: the parser notices late. */
export function pastedCharacter(evidence: Evidence): Diagnostic | undefined {
  const error = firstErrorIn(evidence);
  if (!error) return undefined;
  // A misspelt command in a line of lyrics has nothing to do with that line's quotes.
  const [command] = evidence.matchPhrase('unknownCommand', error.message) ?? [];
  if (command && /^[\w-]+$/.test(command)) return undefined;

  const lineBefore = error.lines.slice(0, error.line - 1).findLastIndex((text) => text.trim()) + 1;
  for (const line of [error.line, lineBefore]) {
    const detail = error.lines[line - 1] ?? '';
    const outsideStrings = detail.replace(/"[^"]*"/g, (string) => ' '.repeat(string.length));
    for (const { pattern, name, plain } of LOOKALIKES) {
      const match = pattern.exec(outsideStrings);
      if (!match) continue;
      const column = match.index + match[0].length;
      const code = detail
        .charCodeAt(column - 1)
        .toString(16)
        .toUpperCase();
      const message = `here is ${name} (U+${code.padStart(4, '0')}), as text from the web or a word processor has`;
      return {
        severity: 'error',
        file: error.file,
        line,
        column,
        message,
        detail,
        mend: `Replace each one with ${plain}.`,
      };
    }
  }
  return undefined;
}

/** The parser goes wrong within this many quotes of one that is not closed. */
const MOST_QUOTES_BETWEEN = 3;

/** All that follows such a line is read the wrong way round. */
export function unclosedQuote(evidence: Evidence): Diagnostic | undefined {
  const error = firstErrorIn(evidence);
  if (!error) return undefined;
  const quotesIn = (text: string): number => text.replace(/\\.|[^"]/g, '').length;
  const oddLines = error.lines.flatMap((text, index) => (quotesIn(text) % 2 === 1 ? index + 1 : []));
  // A text may go on over several lines, so these come in pairs.
  const before = oddLines.filter((line) => line <= error.line);
  const line = before.at(-1);
  if (!line || before.length % 2 === 0 || oddLines.length % 2 === 0) return undefined;
  if (quotesIn(error.lines.slice(line - 1, error.line - 1).join('')) > MOST_QUOTES_BETWEEN) return undefined;
  const message = 'a quote on this line is never closed';
  return {
    severity: 'error',
    file: error.file,
    line,
    message,
    detail: error.lines[line - 1],
    mend: 'Add the missing ".',
  };
}

/** LilyPond reads on, and stumbles far below. */
export function unclosedBracket({ diagnostics, sources }: Evidence): Diagnostic | undefined {
  const { file = '', line: errorLine = 0 } = diagnostics.find(isError) ?? {};
  const source = sources().find(({ unclosed }) => unclosed !== undefined);
  if (source?.unclosed === undefined) return undefined;
  const outermost = lineAt(source.text, source.unclosed);
  if (real(file) === source.file && errorLine < outermost) return undefined;
  // The brace that is missed may well be there, behind a percent sign.
  const written = decode(bytesOf(source.file)).split('\n');
  const depthOf = (text = ''): number => text.split('{').length - text.split('}').length;
  const hidden = source.text
    .split('\n')
    .findIndex((code, index) => index + 1 >= outermost && depthOf(code) > 0 && depthOf(written[index]) < depthOf(code));
  const line = hidden + 1 || outermost;
  return {
    severity: 'error',
    file: source.file,
    line,
    message: `a ${source.text[source.unclosed] === '{' ? 'brace' : 'bracket'} on this line is never closed`,
    detail: written[line - 1],
    mend:
      hidden < 0
        ? 'Close it, or one of those that are inside it.'
        : 'After %, the rest of a line is a comment. Put a text with % in quotes.',
  };
}
