import type { Diagnostic } from '../../system/diagnostics.js';
import type { MatchPhrase } from '../log/phrases.js';

/** survey.scm runs through music that is not on the page, and marks what LilyPond says meanwhile. */
export const withoutSurveys = (log: string): string =>
  log.replace(/\r?\nmkly: survey\r?\n.*?\nmkly: end of survey\r?\n/gs, '');

/** Whether a warning is of something that began or ends outside the passage. */
export const isCausedByCut = ({ severity, message }: Diagnostic, matchPhrase: MatchPhrase): boolean =>
  severity === 'warning' && matchPhrase('leftOpen', message) !== undefined;
