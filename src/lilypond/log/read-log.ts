import { type Diagnostic, isError } from '../../system/diagnostics.js';
import type { MatchPhrase } from './phrases.js';

/** The music is engraved by an expression in this file, which is no place to send anyone. */
export const isLilyPondsInit = (file: string): boolean => /lilypond[\\/][^\\/]+[\\/]ly[\\/]init\.ly$/.test(file);

/** Whether a file is one of those that come with LilyPond. */
export const isLilyPondsOwn = (file: string): boolean => /lilypond[\\/][^\\/]+[\\/]ly[\\/][^\\/]+$/.test(file);

/** Whether a line belongs to Guile's report of an error that LilyPond did not catch. */
export const isGuilesReport = (line: string): boolean =>
  /^Backtrace:$|^ERROR: |: In (procedure|expression) /.test(line);

const SEVERITIES = [
  ['error', 'error'],
  ['fatal', 'error'],
  ['warning', 'warning'],
  ['internal', 'warning'],
] as const;

export interface Log {
  diagnostics: Diagnostic[];
  /** The lines that belong to none. */
  rest: string;
  /** The errors, as they were printed. */
  errorLines: string;
  /** Whether LilyPond went through the whole file before it failed. */
  ranToEnd: boolean;
}

/** Under --verbose, or if the score asks, Guile puts these lines before the reason for an error. */
const BACKTRACE = /^(\s|$|In .*:$|Backtrace:|\S*lily\.scm)/;

/**
 * Splits LilyPond's standard error into diagnostics. A log that `chatters` of its
 * progress does not show where a diagnostic ends, so there only the quoted source counts as part of it.
 */
export function readLog(log: string, matchPhrase: MatchPhrase, hasProgressLines = false): Log {
  const diagnostics: Diagnostic[] = [];
  const rest: string[] = [];
  let errorLines = '';
  let ranToEnd = false;
  let linesToCome = 0;
  // LilyPond quotes a source in UTF-16 byte for byte.
  const lines = log.replaceAll('\0', '').split(/\r?\n/);
  let quoteAt = NOWHERE;
  for (const [index, text] of lines.entries()) {
    const isQuote = index === quoteAt || index === quoteAt + 1;
    const diagnostic = isQuote ? undefined : readLine(withoutLoadPath(text, matchPhrase), matchPhrase);
    if (diagnostic?.column) quoteAt = placeOfQuote(lines, index, diagnostic.column);
    if (matchPhrase('crossFingers', text) || matchPhrase('searchPath', text) || matchPhrase('loadPath', text)) continue;
    if (diagnostic && matchPhrase('failed', diagnostic.message)) {
      ranToEnd = true;
      continue;
    }
    if (diagnostic) {
      diagnostics.push(diagnostic);
      const quoted = diagnostic.column ? 2 : 0;
      linesToCome = hasProgressLines ? quoted + (matchPhrase('scheme', diagnostic.message) ? 1 : 0) : Infinity;
    }
    const last = diagnostics.at(-1);
    const awaitsReason = last && matchPhrase('scheme', last.message) && last.detail?.split('\n').length === 2;
    const isBacktrace = !isQuote && awaitsReason && BACKTRACE.test(text);
    if (isBacktrace && !diagnostic) continue;
    // A warning that happens to come before a crash must not swallow its reason.
    if (!diagnostic && !isQuote && !isError(last) && isGuilesReport(text)) linesToCome = 0;
    if (!last || (!diagnostic && linesToCome-- <= 0)) {
      rest.push(text);
      continue;
    }
    if (!diagnostic) last.detail = last.detail === undefined ? text : `${last.detail}\n${text}`;
    if (isError(last)) errorLines += `${text}\n`;
  }
  return { diagnostics, rest: rest.join('\n').trim(), errorLines, ranToEnd };
}

const LONGEST_MESSAGE = 20;
const NOWHERE = -2;

/** After a message, which may have several lines, LilyPond quotes the source's line, broken at the column. */
function placeOfQuote(lines: readonly string[], message: number, column: number): number {
  const below = lines.slice(message + 1, message + LONGEST_MESSAGE);
  const isQuote = (text: string, index: number): boolean | undefined =>
    [...text].length < column && below[index + 1]?.startsWith(' '.repeat(column - 1));
  const offset = below.findIndex(isQuote);
  return offset < 0 ? NOWHERE : message + 1 + offset;
}

/** 2.26 puts this on the line of the message. */
function withoutLoadPath(text: string, matchPhrase: MatchPhrase): string {
  const start = [...text.matchAll(/ ?[(（]/g)].find(({ index }) => matchPhrase('loadPath', text.slice(index).trim()));
  return start ? text.slice(0, start.index) : text;
}

function readLine(text: string, matchPhrase: MatchPhrase): Diagnostic | undefined {
  const [, file, line, column, located = ''] = /^(.+?):(\d+)(?::(\d+))?: (.*)/.exec(text) ?? [];
  for (const [phrase, severity] of SEVERITIES) {
    const [bare] = matchPhrase(phrase, text) ?? [];
    if (bare !== undefined) return { severity, message: bare };
    const [message] = matchPhrase(phrase, located) ?? [];
    if (message !== undefined)
      return { severity, message, file, line: Number(line), column: Number(column) || undefined };
  }
  return undefined;
}
