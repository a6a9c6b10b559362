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
    hint: 'Add the missing ".',
  };
}

/** LilyPond reads on, and stumbles far below. */
export function unclosedBracket({ diagnostics, sources }: Evidence): Diagnostic | undefined {
  const { file = '', line: errorLine = 0 } = diagnostics.find(isError) ?? {};
  const source = sources().find(({ unclosed }) => unclosed !== undefined);
  if (source?.unclosed === undefined) return undefined;
  // One file may open a bracket that another closes.
  if (sources().some((other) => other !== source && other.hasUnmatchedCloser())) return undefined;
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
    hint:
      hidden < 0
        ? 'Close it, or one of those that are inside it.'
        : 'After %, the rest of a line is a comment. Put a text with % in quotes.',
  };
}
