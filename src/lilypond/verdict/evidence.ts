import { resolve } from 'node:path';
import { type Diagnostic, isError, tolerates } from '../../system/diagnostics.js';
import { isFile, isSource, isWithin, real } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import type { Exit } from '../../system/processes/start.js';
import type { Run } from '../engines/run.js';
import { isNewerPatch } from '../installations/versions.js';
import { entryOf, type Score } from '../invocation/score.js';
import { WARNINGS } from '../invocation/verbosity.js';
import type { MatchPhrase } from '../log/phrases.js';
import { type Log, readLog, withoutHiddenParts } from '../log/read-log.js';
import type { Events } from '../scheme/events.js';
import type { Source } from '../sources/source.js';

/** All that is known about a finished run. The verdict and every hint are derived from it. */
export interface Evidence extends Log {
  run: Run;
  score: Score;
  /** The absolute path of the score's file. */
  input: string;
  exit: Exit;
  events: Events;
  failed: boolean;
  /** Whether a source asks for a later patch of this LilyPond, which mkly allows with a warning. */
  wantsNewerPatch: boolean;
  /** The includes that LilyPond did not find. */
  missing: { name: string; file?: string; line?: number }[];
  matchPhrase: MatchPhrase;
  /** The sources that the score's text includes, and those that the hooks saw LilyPond read. */
  sources(): Source[];
}

export function evidenceOf(run: Run): Evidence {
  const { score, exit } = run;
  const events = run.events();
  const matchPhrase = run.phrases();
  const hasProgressLines = run.logLevel > WARNINGS;
  const log = readLog(withoutHiddenParts(run.stderr.text), matchPhrase, hasProgressLines);

  const diagnostics = log.diagnostics
    .map((each) => ({ ...each, file: each.file && locate(each.file, run) }))
    .filter((each) => !isAboutNewerPatch(each, matchPhrase) && !tolerates(score, each))
    .filter((each) => !score.hooks.some((hooks) => hooks.hides?.(each, events, matchPhrase)));

  // On 2.22 no hook can allow a newer patch. LilyPond reports an error and fails, but still engraves the score.
  const rejectedNewerPatch = log.diagnostics.some((each) => isAboutNewerPatch(each, matchPhrase));
  const exitedWell = exit.code === 0 || (rejectedNewerPatch && log.ranToEnd);
  // After some errors in Scheme, LilyPond leaves out some of the score and exits with 0.
  const hasErrors = diagnostics.some((each) => isError(each) || matchPhrase('unreadable', each.message));
  return {
    ...log,
    run,
    score,
    input: entryOf(score).file,
    exit,
    events,
    failed: hasErrors || !exitedWell,
    diagnostics,
    wantsNewerPatch: rejectedNewerPatch || events.has('newer-patch'),
    missing: missingFiles(diagnostics, matchPhrase),
    matchPhrase,
    sources: once(() => sourcesOf(run)),
  };
}

/** Whether it is "program too old" for a `\version` that differs only in its last number. */
function isAboutNewerPatch({ message }: Diagnostic, matchPhrase: MatchPhrase): boolean {
  const [installed, wanted] = matchPhrase('tooOld', message) ?? [];
  return installed !== undefined && wanted !== undefined && isNewerPatch(wanted, installed);
}

function missingFiles(diagnostics: readonly Diagnostic[], matchPhrase: MatchPhrase): Evidence['missing'] {
  return diagnostics.flatMap(({ message, file, line }) => {
    const names = matchPhrase('noFile', message) ?? [];
    return names.map((name) => ({ name, file, line }));
  });
}

function sourcesOf(run: Run): Source[] {
  const { library } = run.score.catalogue;
  const included = library.filesOf(entryOf(run.score));
  const read = filesReported(run, 'read').filter((file) => isSource(file) && isFile(file));
  const realPaths = new Set([...included, ...read].map(real));
  return [...realPaths].map(library.source);
}

/**
 * The files that the hooks saw a score read or write, apart from mkly's scratch files. Each is listed by its given path
 * and by its real path, so that a change to a symbolic link is noticed as well as a change to its target.
 */
export function filesReported({ events, settings }: Run, kind: 'read' | 'wrote'): string[] {
  return events()
    .all(kind)
    .flatMap(([file]) => [resolve(file), resolve(real(file))])
    .filter((file) => !Object.values(settings.scratch).some((folder) => isWithin(folder, file)));
}

/**
 * A path in a message is relative to the working folder or, for the input file, to the folder where LilyPond started.
 */
function locate(file: string, { invocation }: Run): string | undefined {
  return [resolve(invocation.workDir, file), resolve(invocation.startDir, file)].find(isFile);
}
