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

export function tolerates({ tolerate = [] }: { tolerate?: Patterns }, diagnostic: Diagnostic): boolean {
  const { severity, file, column, message, detail = '' } = diagnostic;
  // Below a message with a column come two lines of the source, which are no part of it.
  const more = detail.split('\n').slice(column ? 2 : 0);
  // A message without a file is shown under the name of its job.
  const place = locationOf(diagnostic) ?? '';
  const isCopied = (text: string | RegExp): boolean => {
    const [, where = '', rest] =
      (typeof text === 'string' && /^(.*?):? ?((?:warning|error): .*)/.exec(text.trim())) || [];
    return rest !== undefined && `${severity}: ${message}`.startsWith(rest) && (!file || place.endsWith(where));
  };
  return tolerate.some(isCopied) || [message, ...more].some((text) => isTolerated(text, tolerate));
}

/** Whether the `tolerate` setting covers a message. */
export function isTolerated(text: string, patterns: Patterns = []): boolean {
  return patterns.some((pattern) => (typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0));
}

export const addSetting = (setting: string): string => `add this to the settings in mkly-rules.ts: ${setting}`;
