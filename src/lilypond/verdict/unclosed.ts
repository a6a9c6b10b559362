import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, real } from '../../system/disk/paths.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';

/** The first error's place, with the lines of its file. */
function firstErrorIn({ diagnostics, sources }: Evidence): { file: string; line: number; lines: string[] } | undefined {
  const { file, line } = diagnostics.find(isError) ?? {};
  const source = file && sources().find((each) => each.file === real(file));
  return source && line ? { file, line, lines: source.text.split('\n') } : undefined;
}

/** With more quotes than this between an unclosed one and the first error, the error has another cause. */
const MOST_QUOTES_BETWEEN = 3;

/** An error for a quote that is never closed. After it, LilyPond reads strings as code and code as strings. */
export function unclosedQuote(evidence: Evidence): Diagnostic | undefined {
  const error = firstErrorIn(evidence);
  if (!error) return undefined;
  const quotesIn = (text: string): number => text.replace(/\\.|[^"]/g, '').length;
  const oddLines = error.lines.flatMap((text, index) => (quotesIn(text) % 2 === 1 ? index + 1 : []));
  // A string of several lines gives two such lines, so only an odd number of them shows a mistake.
  const before = oddLines.filter((line) => line <= error.line);
  const line = before.at(-1);
  if (!line || before.length % 2 === 0 || oddLines.length % 2 === 0) return undefined;
  const linesUpToError = error.lines.slice(line - 1, error.line - 1);
  if (quotesIn(linesUpToError.join('')) > MOST_QUOTES_BETWEEN) return undefined;
  const message = 'a quote on this line is never closed';
  return {
    severity: 'error',
    file: error.file,
    line,
    message,
    detail: error.lines[line - 1],
    hint: 'Add the missing ".',
  };
}

/** An error for a bracket that is never closed. LilyPond's own error is often far below it. */
export function unclosedBracket({ diagnostics, sources }: Evidence): Diagnostic | undefined {
  const { file = '', line: errorLine = 0 } = diagnostics.find(isError) ?? {};
  const source = sources().find(({ unclosed }) => unclosed !== undefined);
  if (source?.unclosed === undefined) return undefined;
  // One file may open a bracket that another closes.
  if (sources().some((other) => other !== source && other.hasUnmatchedCloser())) return undefined;
  const openingLine = lineAt(source.text, source.unclosed);
  if (real(file) === source.file && errorLine < openingLine) return undefined;
  const written = decode(bytesOf(source.file)).split('\n');
  const commentedLine = lineWithCommentedBrace(source.text.split('\n'), written, openingLine);
  const line = commentedLine ?? openingLine;
  return {
    severity: 'error',
    file: source.file,
    line,
    message: `a ${source.text[source.unclosed] === '{' ? 'brace' : 'bracket'} on this line is never closed`,
    detail: written[line - 1],
    hint:
      commentedLine === undefined
        ? 'Close it, or one of those that are inside it.'
        : 'After %, the rest of a line is a comment. Put a text with % in quotes.',
  };
}

/**
 * The first line, from `firstLine` on, whose closing brace is in a comment, as in `\markup { 100 % }`.
 * `code` has the lines without their comments, and `written` has them as they are in the file.
 */
function lineWithCommentedBrace(code: string[], written: string[], firstLine: number): number | undefined {
  const openBraces = (text = ''): number => text.split('{').length - text.split('}').length;
  for (let index = firstLine - 1; index < code.length; index++) {
    const leftOpen = openBraces(code[index]);
    if (leftOpen > 0 && openBraces(written[index]) < leftOpen) return index + 1;
  }
  return undefined;
}
