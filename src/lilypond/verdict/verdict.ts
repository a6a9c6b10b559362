import { dirname, resolve } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { isError, isTolerated, tolerates } from '../../system/diagnostics.js';
import { isFile, isSource, isWithin, real } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import { isDebugging } from '../../system/wording/notices.js';
import type { Attempt } from '../engines/run.js';
import { isNewerPatch } from '../installations/versions.js';
import { entryOf } from '../invocation/invocation.js';
import { ERRORS, levelAskedFor, NONE, WARNINGS } from '../invocation/verbosity.js';
import { phraseMatcher } from '../log/phrases.js';
import type { Log } from '../log/read-log.js';
import { readLog } from '../log/read-log.js';
import { explain } from './causes.js';
import { isCausedByCut } from './cut-noise.js';
import { filesWrittenInPlace, type StagedFile, stagedFiles } from './engraved-files.js';
import { type Excerpt, excerptOf } from './excerpt.js';
import { newerPatchWarnings, pageWarnings } from './page-warnings.js';
import { isPiece } from './pieces.js';

export interface Verdict {
  ok: boolean;
  /** For a file that nobody named: whether it is a piece of something else. */
  isPiece: boolean;
  diagnostics: Diagnostic[];
  /** What the score printed itself. */
  printed: string;
  files: StagedFile[];
  /** The files that the score's own Scheme wrote. */
  wrote: string[];
  /** The includes that LilyPond did not find. */
  missing: { name: string; file?: string; line?: number }[];
  /** The files that it read or failed to find. */
  reads: string[];
  /** Whether no other file can change the result. */
  readsAreAll: boolean;
  excerpt?: Excerpt;
  /** The log file that was asked for. */
  log?: { file: string; text: string };
}

/** Makes sense of what LilyPond said and the hooks noted. */
export async function verdictOn(attempt: Attempt): Promise<Verdict> {
  const { score, invocation, briefing, exit, notes } = attempt;
  const input = resolve(score.dir, score.input);
  const matchPhrase = phraseMatcher(new Map(notes.all('phrase')));
  const log = readLog(attempt.stderr, matchPhrase, attempt.logLevel > WARNINGS);
  const read = filesNoted(attempt, 'read');
  const { library } = score.catalogue;
  const sources = once(() => {
    const files = [...library.filesOf(entryOf(score)), ...read.filter((file) => isSource(file) && isFile(file))];
    return [...new Set(files.map(real))].map(library.source);
  });

  // 2.22 has no hook for this, but it engraves all the same.
  const wantsNewerPatch = ({ message }: Diagnostic): boolean => {
    const [installed, wanted] = matchPhrase('tooOld', message) ?? [];
    return installed !== undefined && wanted !== undefined && isNewerPatch(wanted, installed);
  };
  const isPardoned = log.diagnostics.some(wantsNewerPatch);
  const newerPatch = isPardoned || notes.has('newer-patch') ? newerPatchWarnings(sources(), score.lilypond) : [];
  const diagnostics = log.diagnostics
    .map((each) => ({ ...each, file: each.file && locate(each.file, attempt) }))
    .filter((each) => !wantsNewerPatch(each) && !tolerates(score, each))
    .filter((each) => !(notes.has('passage') && isCausedByCut(each, matchPhrase)));

  // After some errors in Scheme, LilyPond leaves out a piece of the score and exits with 0.
  const errors = diagnostics.filter(isError);
  const isUnread = diagnostics.some(({ message }) => matchPhrase('unreadable', message));
  const ok = errors.length === 0 && !isUnread && (exit.code === 0 || (isPardoned && log.ranToEnd));
  const evidence = { ...attempt, failed: !ok, diagnostics, rest: log.rest, matchPhrase, input, sources };
  const isNoScore = score.likelihood !== undefined && isPiece(evidence);
  const explained = isNoScore ? [] : await explain(evidence);
  const missing = diagnostics.flatMap(({ message, file, line }) =>
    (matchPhrase('noFile', message) ?? []).map((name) => ({ name, file, line })),
  );
  const wanted = missing.map(({ name, file = input }) => resolve(dirname(file), name));
  const blamed = errors.flatMap(({ file }) => file ?? []);
  return {
    ok,
    isPiece: isNoScore,
    diagnostics: [...newerPatch, ...pageWarnings(notes, briefing), ...explained].filter(
      (each) => isError(each) || !tolerates(score, each),
    ),
    ...logAskedFor(attempt, log),
    files:
      !notes.has('diverting') && (ok || log.ranToEnd)
        ? filesWrittenInPlace(invocation, attempt.began)
        : stagedFiles(briefing.stagingDir, notes, invocation),
    excerpt: ok && attempt.excerpt ? excerptOf(attempt.excerpt, notes) : undefined,
    wrote: filesNoted(attempt, 'wrote'),
    missing,
    reads: [...new Set([input, ...read, ...wanted, ...blamed])],
    readsAreAll: notes.has('parsed') && missing.length === 0 && (ok || blamed.length > 0),
  };
}

/** Each as it is named, so that a link which is pointed elsewhere counts, and as it really is. */
function filesNoted({ notes, scratch }: Attempt, kind: 'read' | 'wrote'): string[] {
  return notes
    .all(kind)
    .flatMap(([file]) => [resolve(file), resolve(real(file))])
    .filter((file) => !isWithin(scratch.temp, file) && !isWithin(scratch.staging, file));
}

/** LilyPond names a file from where the score runs, or the input from where it started. */
function locate(file: string, { invocation }: Attempt): string | undefined {
  return [resolve(invocation.workDir, file), resolve(invocation.startDir, file)].find(isFile);
}

function logAskedFor(
  { score, options, notes, stdout, stderr, logLevel }: Attempt,
  log: Log,
): Pick<Verdict, 'printed' | 'log'> {
  const asked = levelAskedFor(options);
  const file = notes.all('log').at(-1)?.[0];
  const printed = [stdout.trimEnd()];
  if (logLevel === WARNINGS) printed.push(log.rest);
  else if (!file && !isDebugging()) printed.push(stderr.trim());
  const text = { [NONE]: '', [ERRORS]: log.errorLines }[asked] ?? stderr;
  const lines = printed.filter(Boolean).join('\n').split('\n');
  return {
    printed: lines.filter((line) => !isTolerated(line, score.tolerate)).join('\n'),
    log: file ? { file, text } : undefined,
  };
}
