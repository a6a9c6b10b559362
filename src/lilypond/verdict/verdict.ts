import { dirname, resolve } from 'node:path';
import { type Diagnostic, isError, isTolerated, tolerates } from '../../system/diagnostics.js';
import { isDebugging } from '../../system/wording/notices.js';
import { ERRORS, levelAskedFor, NONE, WARNINGS } from '../invocation/verbosity.js';
import { explain } from './causes.js';
import { filesWrittenInPlace, type StagedFile, stagedFiles } from './engraved-files.js';
import { type Evidence, filesReported } from './evidence.js';
import { type Excerpt, excerptOf, withoutSurveys } from './excerpt.js';
import { isFragment } from './fragments.js';
import { newerPatchWarnings, pageWarnings } from './page-warnings.js';
import { pathWarnings } from './path-warnings.js';

/** What became of a score. */
export interface Verdict {
  /** A `fragment` is a file that nobody named, and that belongs to something else. */
  status: 'engraved' | 'failed' | 'fragment' | 'no-passage';
  diagnostics: Diagnostic[];
  /** The files that it read or failed to find, and whether no other can change the result. */
  reads: { files: string[]; areAll: boolean };
  files: StagedFile[];
  /** The files that the score's own Scheme wrote. */
  wrote: string[];
  /** What the score printed itself. */
  printed?: string;
  excerpt?: Excerpt;
  /** The log file that was asked for. */
  log?: { file: string; text: string };
}

/** Makes sense of what LilyPond said and the hooks noted. */
export async function verdictOn(evidence: Evidence): Promise<Verdict> {
  const { run, score, input, events, failed, missing } = evidence;
  const { passage } = run.settings;
  const status = statusOf(evidence);
  const explained = status === 'fragment' ? [] : await explain(evidence);
  const wanted = missing.map(({ name, file = input }) => resolve(dirname(file), name));
  const blamed = evidence.diagnostics.filter(isError).flatMap(({ file }) => file ?? []);
  const areAll = events.has('parsed') && missing.length === 0 && (!failed || blamed.length > 0);
  return {
    status,
    diagnostics: [
      ...newerPatchWarnings(evidence),
      ...pathWarnings(evidence),
      ...pageWarnings(evidence),
      ...explained,
    ].filter((each) => isError(each) || !tolerates(score, each)),
    reads: {
      files: [...new Set([input, ...filesReported(run, 'read'), ...wanted, ...blamed])],
      areAll: status === 'fragment' ? !failed : areAll,
    },
    files: !events.has('diverting') && (!failed || evidence.ranToEnd) ? filesWrittenInPlace(run) : stagedFiles(run),
    wrote: filesReported(run, 'wrote'),
    excerpt: passage && !failed ? excerptOf(passage, events) : undefined,
    ...logAskedFor(evidence),
  };
}

function statusOf(evidence: Evidence): Verdict['status'] {
  if (evidence.score.isOptional && isFragment(evidence)) return 'fragment';
  if (evidence.failed) return 'failed';
  return evidence.events.has('no-passage') ? 'no-passage' : 'engraved';
}

function logAskedFor({ run, score, events, rest, errorLines }: Evidence): Pick<Verdict, 'printed' | 'log'> {
  const stderr = withoutSurveys(run.stderr.text);
  const [file] = events.last('log') ?? [];
  const printed = [run.stdout.text.trimEnd()];
  if (run.logLevel === WARNINGS) printed.push(rest);
  else if (!file && !isDebugging()) printed.push(stderr.trim());
  const text = { [NONE]: '', [ERRORS]: errorLines }[levelAskedFor(run.options)] ?? stderr;
  const lines = printed.filter(Boolean).join('\n').split('\n');
  return {
    printed: lines.filter((line) => !isTolerated(line, score.tolerate)).join('\n'),
    log: file ? { file, text } : undefined,
  };
}
