import { dirname, resolve } from 'node:path';
import { type Diagnostic, isError, isTolerated, tolerates } from '../../system/diagnostics.js';
import { isDebugging } from '../../system/wording/notices.js';
import type { FollowUpFiles } from '../engines/follow-up.js';
import { ERRORS, levelAskedFor, NONE, WARNINGS } from '../invocation/verbosity.js';
import { withoutHiddenParts } from '../log/read-log.js';
import type { Events } from '../scheme/events.js';
import { explain } from './causes.js';
import { filesWrittenInPlace, type StagedFile, stagedFiles } from './engraved-files.js';
import { type Evidence, filesReported } from './evidence.js';
import { isFragment, seemsToPrintNothing } from './fragments.js';
import { newerPatchWarnings, pageWarnings } from './page-warnings.js';
import { pathWarnings } from './path-warnings.js';

/** What became of a score. */
export interface Verdict {
  /**
   * A file that mkly found by itself may turn out to be a `fragment` of another score, or `definitions` that need
   * another file. The diagnostics are then LilyPond's own, without hints.
   */
  status: 'engraved' | 'failed' | 'fragment' | 'definitions';
  diagnostics: Diagnostic[];
  /** The files that it read or failed to find, and whether that list is complete. */
  reads: { files: string[]; areAll: boolean };
  files: StagedFile[];
  /** The files that the score's own Scheme wrote. */
  wrote: string[];
  /** What the score printed itself. */
  printed?: string;
  /** What the hooks reported. */
  events: Events;
  /** What the score's follow-up will have written. */
  followUp?: Promise<FollowUpFiles>;
  /** The log file that was asked for. */
  log?: { file: string; text: string };
}

/** Derives the verdict from LilyPond's log and the hooks' events. */
export async function verdictOn(evidence: Evidence): Promise<Verdict> {
  const { run, score, events, failed } = evidence;
  const status = statusOf(evidence);
  const explained = isNoScore(status) ? evidence.diagnostics : await explain(evidence);
  const warnings = [...newerPatchWarnings(evidence), ...pathWarnings(evidence), ...pageWarnings(evidence)];
  const wroteInPlace = !events.has('diverting') && (!failed || evidence.ranToEnd);
  return {
    status,
    diagnostics: [...warnings, ...explained].filter((each) => isError(each) || !tolerates(score, each)),
    reads: readsOf(evidence, status),
    files: wroteInPlace ? filesWrittenInPlace(run) : stagedFiles(run),
    wrote: filesReported(run, 'wrote'),
    events,
    followUp: run.followUp,
    ...logAskedFor(evidence),
  };
}

export const isNoScore = (status: Verdict['status']): boolean => status === 'fragment' || status === 'definitions';

function statusOf(evidence: Evidence): Verdict['status'] {
  const { score } = evidence;
  if (score.isOptional && isFragment(evidence)) return seemsToPrintNothing(score) ? 'definitions' : 'fragment';
  return evidence.failed ? 'failed' : 'engraved';
}

function readsOf(evidence: Evidence, status: Verdict['status']): Verdict['reads'] {
  const { run, input, events, failed, missing, diagnostics } = evidence;
  const notFound = missing.map(({ name, file = input }) => resolve(dirname(file), name));
  const withErrors = diagnostics.filter(isError).flatMap(({ file }) => file ?? []);
  const files = [...new Set([input, ...filesReported(run, 'read'), ...notFound, ...withErrors])];
  if (isNoScore(status)) return { files, areAll: !failed };
  // A failure with no location may come from any file.
  const hasUnlocatedFailure = failed && withErrors.length === 0;
  return { files, areAll: events.has('parsed') && missing.length === 0 && !hasUnlocatedFailure };
}

/** What to print and what to write to a log file, according to the user's log options for LilyPond. */
function logAskedFor({ run, score, events, rest, errorLines }: Evidence): Pick<Verdict, 'printed' | 'log'> {
  const stderr = withoutHiddenParts(run.stderr.text);
  const [file] = events.last('log') ?? [];
  const printed = [run.stdout.text.trimEnd()];
  if (run.logLevel === WARNINGS) printed.push(rest);
  else if (!file && !isDebugging()) printed.push(stderr.trim());
  // mkly needs the warnings whatever level was asked for, so it makes the logs of the quieter levels itself.
  const quieterLogs: Record<number, string> = { [NONE]: '', [ERRORS]: errorLines };
  const text = quieterLogs[levelAskedFor(run.options)] ?? stderr;
  const lines = printed.filter(Boolean).join('\n').split('\n');
  return {
    printed: lines.filter((line) => !isTolerated(line, score.tolerate)).join('\n'),
    log: file ? { file, text } : undefined,
  };
}
