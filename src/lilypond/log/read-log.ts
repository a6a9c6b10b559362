import { type Diagnostic, isError } from '../../system/diagnostics.js';
import type { MatchPhrase } from './phrases.js';

/** LilyPond locates errors during engraving in its own init.ly, which is of no use to the user. */
export const isLilyPondsInit = (file: string): boolean => /lilypond[\\/][^\\/]+[\\/]ly[\\/]init\.ly$/.test(file);

/** Whether a file is one of those that come with LilyPond. */
export const isLilyPondsOwn = (file: string): boolean => /lilypond[\\/][^\\/]+[\\/]ly[\\/][^\\/]+$/.test(file);

/** Whether a line belongs to Guile's report of an error that LilyPond did not catch. */
export const isGuilesReport = (line: string): boolean =>
  /^Backtrace:$|^ERROR: |: In (procedure|expression) /.test(line);

/** Each phrase that starts a diagnostic, and the severity that mkly gives it. */
const SEVERITIES = [
  ['error', 'error'],
  ['fatal', 'error'],
  ['warning', 'warning'],
  ['internal', 'warning'],
] as const;

export interface Log {
  diagnostics: Diagnostic[];
  /** The lines that belong to no diagnostic. */
  rest: string;
  /** The errors, as they were printed. */
  errorLines: string;
  /** Whether LilyPond went through the whole file before it failed. */
  ranToEnd: boolean;
}

/** Under --verbose, or if the score asks, Guile puts these lines before the reason for an error. */
const BACKTRACE = /^(\s|$|In .*:$|Backtrace:|\S*lily\.scm)/;

/** LilyPond quotes a source line as two lines, broken at the column of the message. */
const QUOTE_LINES = 2;
/** How many lines below the start of a message its quote is looked for. */
const LONGEST_MESSAGE = 20;
/** `song.ly:3:14: error: …`, with an optional column */
const LOCATED_MESSAGE = /^(.+?):(\d+)(?::(\d+))?: (.*)/;

interface LogLine {
  text: string;
  /** Whether it is quoted source, which may look like a message. */
  isQuote: boolean;
  /** The diagnostic that starts on this line. */
  diagnostic?: Diagnostic;
}

/**
 * Splits LilyPond's standard error into diagnostics. The lines below a diagnostic are its detail. A log that
 * `hasProgressLines` does not show where the detail ends, so there it is only the quoted source and Guile's reason.
 */
export function readLog(log: string, matchPhrase: MatchPhrase, hasProgressLines = false): Log {
  const diagnostics: Diagnostic[] = [];
  const rest: string[] = [];
  let errorLines = '';
  let ranToEnd = false;
  let detailLinesLeft = 0;
  for (const line of classifyLines(log, matchPhrase)) {
    const { text, isQuote, diagnostic } = line;
    if (isNoise(text, matchPhrase)) continue;
    if (diagnostic && matchPhrase('failed', diagnostic.message)) {
      ranToEnd = true;
      continue;
    }
    if (diagnostic) {
      diagnostics.push(diagnostic);
      detailLinesLeft = hasProgressLines ? knownDetailLines(diagnostic, matchPhrase) : Infinity;
      if (isError(diagnostic)) errorLines += `${text}\n`;
      continue;
    }

    const current = diagnostics.at(-1);
    if (current && !isQuote) {
      if (awaitsGuilesReason(current, matchPhrase) && BACKTRACE.test(text)) continue;
      // Guile's report of a crash is no detail of a warning that happens to come before it.
      if (!isError(current) && isGuilesReport(text)) detailLinesLeft = 0;
    }
    if (current && detailLinesLeft > 0) {
      detailLinesLeft--;
      current.detail = current.detail === undefined ? text : `${current.detail}\n${text}`;
      if (isError(current)) errorLines += `${text}\n`;
    } else {
      rest.push(text);
    }
  }
  return { diagnostics, rest: rest.join('\n').trim(), errorLines, ranToEnd };
}

function classifyLines(log: string, matchPhrase: MatchPhrase): LogLine[] {
  // LilyPond quotes a UTF-16 source byte for byte, which puts NUL characters into the log.
  const lines = log.replaceAll('\0', '').split(/\r?\n/);
  let quoteStart: number | undefined;
  return lines.map((text, index) => {
    const isQuote = quoteStart !== undefined && index >= quoteStart && index < quoteStart + QUOTE_LINES;
    if (isQuote) return { text, isQuote };
    const diagnostic = readLine(withoutLoadPath(text, matchPhrase), matchPhrase);
    if (diagnostic?.column) quoteStart = findQuote(lines, index, diagnostic.column);
    return { text, isQuote, diagnostic };
  });
}

function isNoise(text: string, matchPhrase: MatchPhrase): boolean {
  return Boolean(matchPhrase('crossFingers', text) || matchPhrase('searchPath', text) || matchPhrase('loadPath', text));
}

/** How many lines are sure to belong to a diagnostic, below its first. */
function knownDetailLines({ column, message }: Diagnostic, matchPhrase: MatchPhrase): number {
  const quoteLines = column ? QUOTE_LINES : 0;
  const reasonLines = matchPhrase('scheme', message) ? 1 : 0;
  return quoteLines + reasonLines;
}

/** Whether a Scheme error has its quoted source, but not yet the reason that follows it. */
function awaitsGuilesReason({ message, detail }: Diagnostic, matchPhrase: MatchPhrase): boolean {
  return Boolean(matchPhrase('scheme', message)) && detail?.split('\n').length === QUOTE_LINES;
}

/**
 * The index of the first line of the quoted source. A message may have several lines, so the quote is told by its
 * shape.
 */
function findQuote(lines: readonly string[], messageIndex: number, column: number): number | undefined {
  const below = lines.slice(messageIndex + 1, messageIndex + LONGEST_MESSAGE);
  const startsQuote = (text: string, index: number): boolean | undefined =>
    [...text].length < column && below[index + 1]?.startsWith(' '.repeat(column - 1));
  const offset = below.findIndex(startsQuote);
  return offset < 0 ? undefined : messageIndex + 1 + offset;
}

/** LilyPond 2.26 appends "(load path: …)" to the line of the message. */
function withoutLoadPath(text: string, matchPhrase: MatchPhrase): string {
  const start = [...text.matchAll(/ ?[(（]/g)].find(({ index }) => matchPhrase('loadPath', text.slice(index).trim()));
  return start ? text.slice(0, start.index) : text;
}

function readLine(text: string, matchPhrase: MatchPhrase): Diagnostic | undefined {
  const [, file, line, column, located = ''] = LOCATED_MESSAGE.exec(text) ?? [];
  for (const [phrase, severity] of SEVERITIES) {
    const [bare] = matchPhrase(phrase, text) ?? [];
    if (bare !== undefined) return { severity, message: bare };
    const [message] = matchPhrase(phrase, located) ?? [];
    if (message !== undefined)
      return { severity, message, file, line: Number(line), column: Number(column) || undefined };
  }
  return undefined;
}

/** Where a message points in the text of its file. */
export function offsetOf({ line = 1, detail = '' }: Diagnostic, text: string): number {
  const above = text.split('\n').slice(0, line - 1);
  const lineStart = above.reduce((sum, each) => sum + each.length + 1, 0);
  // LilyPond's column counts a tab as several characters. The quoted source is broken at the exact offset.
  const [beforeError = ''] = detail.split('\n');
  return lineStart + beforeError.length;
}

/** Removes what LilyPond logged under `with-log-hidden`. */
export const withoutHiddenParts = (log: string): string =>
  log.replace(/\r?\nmkly: hidden\r?\n.*?\nmkly: end of hidden\r?\n/gs, '');
