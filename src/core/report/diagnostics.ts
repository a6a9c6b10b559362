import { type Diagnostic, isError, locationOf } from '../../system/diagnostics.js';
import { type Job, labelOf } from '../plan/job.js';
import { annotation, isGitHub } from './github.js';
import { complain, paint, sayVerbatim } from './terminal.js';

const MOST_DIAGNOSTICS = 40;

/** The diagnostics of one job that are printed. Errors are never crowded out by warnings. */
export function withinLimit(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_DIAGNOSTICS) return diagnostics;
  const errorsFirst = [...diagnostics.filter(isError), ...diagnostics.filter((each) => !isError(each))];
  return errorsFirst.slice(0, MOST_DIAGNOSTICS);
}

/** Under `--json`, GitHub's annotations go to standard error, since standard output holds the JSON. */
export function printDiagnostics(diagnostics: readonly Diagnostic[], job: Job, json?: boolean): void {
  for (const diagnostic of withinLimit(diagnostics)) {
    complain(describe(diagnostic, job));
    if (isGitHub) sayVerbatim(annotation(diagnostic, labelOf(job)), json ? process.stderr : undefined);
  }
  const excess = diagnostics.length - MOST_DIAGNOSTICS;
  if (excess > 0) complain(`… and ${excess} more, which --json lists.`);
}

function describe(diagnostic: Diagnostic, job: Job): string {
  const { severity, message, detail, hint } = diagnostic;
  const place = locationOf(diagnostic) || labelOf(job);
  const kind = paint(severity === 'error' ? 'red' : 'yellow', `${severity}:`, process.stderr);
  const first = `${paint('bold', `${place}:`, process.stderr)} ${kind} ${message}`;
  const below = [detail?.trimEnd(), hint].filter(Boolean).join('\n');
  return below ? `${first}\n${below.replace(/^(?=.)/gm, '  ')}` : first;
}
