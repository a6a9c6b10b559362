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
import { type Log, readLog } from '../log/read-log.js';
import type { Events } from '../scheme/events.js';
import type { Source } from '../sources/source.js';
import { isCausedByCut, withoutSurveys } from './excerpt.js';

/** What there is to go on, in finding out why a run said what it did. */
export interface Evidence extends Log {
  run: Run;
  score: Score;
  /** Absolute. */
  input: string;
  exit: Exit;
  events: Events;
  failed: boolean;
  /** Whether a source asks for a later patch of this LilyPond, which is let pass. */
  wantsNewerPatch: boolean;
  /** The includes that LilyPond did not find. */
  missing: { name: string; file?: string; line?: number }[];
  matchPhrase: MatchPhrase;
  /** The files that the score reads, as far as anyone knows. */
  sources(): Source[];
}

export function evidenceOf(run: Run): Evidence {
  const { score, exit } = run;
  const [events, matchPhrase] = [run.events(), run.phrases()];
  const log = readLog(withoutSurveys(run.stderr.text), matchPhrase, run.logLevel > WARNINGS);
  const { library } = score.catalogue;
  const sources = once(() => {
    const read = filesReported(run, 'read').filter((file) => isSource(file) && isFile(file));
    return [...new Set([...library.filesOf(entryOf(score)), ...read].map(real))].map(library.source);
  });

  // 2.22 has no hook for this, but it engraves all the same.
  const isAboutNewerPatch = ({ message }: Diagnostic): boolean => {
    const [installed, wanted] = matchPhrase('tooOld', message) ?? [];
    return installed !== undefined && wanted !== undefined && isNewerPatch(wanted, installed);
  };
  const rejectedNewerPatch = log.diagnostics.some(isAboutNewerPatch);
  const diagnostics = log.diagnostics
    .map((each) => ({ ...each, file: each.file && locate(each.file, run) }))
    .filter((each) => !isAboutNewerPatch(each) && !tolerates(score, each))
    .filter((each) => !(events.has('passage') && isCausedByCut(each, matchPhrase)));
  // After some errors in Scheme, LilyPond leaves out a piece of the score and exits with 0.
  const hasErrors = diagnostics.some((each) => isError(each) || matchPhrase('unreadable', each.message));
  return {
    ...log,
    run,
    score,
    input: entryOf(score).file,
    exit,
    events,
    failed: hasErrors || !(exit.code === 0 || (rejectedNewerPatch && log.ranToEnd)),
    diagnostics,
    wantsNewerPatch: rejectedNewerPatch || events.has('newer-patch'),
    missing: diagnostics.flatMap(({ message, file, line }) =>
      (matchPhrase('noFile', message) ?? []).map((name) => ({ name, file, line })),
    ),
    matchPhrase,
    sources,
  };
}

/** Each as it is named, so that a link which is pointed elsewhere counts, and as it really is. */
export function filesReported({ events, settings }: Run, kind: 'read' | 'wrote'): string[] {
  return events()
    .all(kind)
    .flatMap(([file]) => [resolve(file), resolve(real(file))])
    .filter((file) => !Object.values(settings.scratch).some((folder) => isWithin(folder, file)));
}

/** LilyPond names a file from where the score runs, or the input from where it started. */
function locate(file: string, { invocation }: Run): string | undefined {
  return [resolve(invocation.workDir, file), resolve(invocation.startDir, file)].find(isFile);
}
