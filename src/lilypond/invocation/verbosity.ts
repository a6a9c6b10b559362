import { type Option, valuesOf } from './lilypond-options.js';

const LEVELS = ['NONE', 'ERROR', 'WARN', 'BASIC', 'PROG', 'INFO', 'DEBUG'];
export const NONE = LEVELS.indexOf('NONE');
export const ERRORS = LEVELS.indexOf('ERROR');
export const WARNINGS = LEVELS.indexOf('WARN');
export const INFO = LEVELS.indexOf('INFO');
export const DEBUG = LEVELS.indexOf('DEBUG');

/** How much of LilyPond's log the options ask for. A log file gets LilyPond's own default. */
export function levelAskedFor(options: readonly Option[]): number {
  const toFile = valuesOf(options, 'define-default').some((value) => /^(log-file=|separate-log-files)/.test(value));
  const last = options.findLast(setsLevel);
  if (!last) return toFile ? INFO : WARNINGS;
  if (last.name === 'silent') return ERRORS;
  if (last.name === 'verbose') return DEBUG;
  const level = LEVELS.findIndex((name) => last.value?.toUpperCase().startsWith(name));
  return level < 0 ? INFO : level;
}

export function withLevel(options: readonly Option[], level: number): Option[] {
  return [{ name: 'loglevel', value: LEVELS[level] }, ...options.filter((option) => !setsLevel(option))];
}

const setsLevel = ({ name }: Option): boolean => ['loglevel', 'silent', 'verbose'].includes(name);
