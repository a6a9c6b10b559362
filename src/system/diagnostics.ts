import { shown } from './disk/paths.js';

export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  file?: string;
  line?: number;
  column?: number;
  /** The lines that LilyPond printed below the message: mostly the source, broken at the mistake. */
  detail?: string;
  hint?: string;
  /** Whether a whole collection may get this warning, so that it is shown only a few times. */
  isCommon?: boolean;
}

export const isError = (diagnostic?: Diagnostic): boolean => diagnostic?.severity === 'error';

export const isAtLine = (diagnostic: Diagnostic): boolean => isError(diagnostic) && Boolean(diagnostic.line);

export const locationOf = ({ file, line, column }: Diagnostic): string | undefined =>
  file && [shown(file), line, column].filter(Boolean).join(':');

type Patterns = readonly (string | RegExp)[];

/** Below a message with a column, LilyPond quotes the source in this many lines. */
const QUOTED_LINES = 2;

/** Whether a job's `tolerate` setting hides a diagnostic. */
export function tolerates({ tolerate = [] }: { tolerate?: Patterns }, diagnostic: Diagnostic): boolean {
  const { column, message, detail = '' } = diagnostic;
  const furtherLines = detail.split('\n').slice(column ? QUOTED_LINES : 0);
  return (
    tolerate.some((pattern) => typeof pattern === 'string' && isCopyOf(diagnostic, pattern)) ||
    [message, ...furtherLines].some((text) => isTolerated(text, tolerate))
  );
}

/** Whether a text is a diagnostic's line as the user copied it from the screen: `song.ly:3:1: warning: …`. */
function isCopyOf(diagnostic: Diagnostic, text: string): boolean {
  const [, place = '', start] = /^(.*?):? ?((?:warning|error): .*)/.exec(text.trim()) ?? [];
  if (start === undefined || !`${diagnostic.severity}: ${diagnostic.message}`.startsWith(start)) return false;
  // A message without a file is shown under the name of its job, so any place will do.
  const location = locationOf(diagnostic);
  return !location || location.endsWith(place);
}

/** Whether the `tolerate` setting covers a text. */
export function isTolerated(text: string, patterns: Patterns = []): boolean {
  return patterns.some((pattern) => (typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0));
}

export const addSetting = (setting: string): string => `add this to the settings in mkly-rules.ts: ${setting}`;
