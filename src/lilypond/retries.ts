import { basename, dirname, resolve } from 'node:path';
import { type Diagnostic, isAtLine, isError, tolerates } from '../system/diagnostics.js';
import { isFile, shown, slashed } from '../system/disk/paths.js';
import { debug } from '../system/wording/notices.js';
import { plainEngine } from './engines/plain.js';
import { type Engine, Run } from './engines/run.js';
import { isNewerThanKnown } from './installations/versions.js';
import { entryOf } from './invocation/score.js';
import { endlessIncludes } from './parse-only.js';
import { ESSENTIAL_FILES } from './scheme/loader.js';
import { foundIncludeWarning } from './sources/found-include.js';
import { COMPUTED_INCLUDE } from './sources/source.js';
import { type Evidence, evidenceOf } from './verdict/evidence.js';
import { warningsForRootFolder } from './verdict/path-warnings.js';
import { type Verdict, verdictOn } from './verdict/verdict.js';

/**
 * Runs LilyPond on a score. If the run fails, and the cause may be mkly's own (its engine, its working folder or
 * its hooks), the score is run again without that.
 */
export async function runUntilSure(engine: Engine, first: Run, abort: AbortSignal): Promise<Verdict> {
  const cycle = await endlessIncludes(first, abort);
  if (cycle) return includeCycleVerdict(cycle, first);

  const run = await runWithPlainFallback(engine, first, abort);
  const evidence = evidenceOf(run);
  if (abort.aborted) return verdictOn(evidence);
  if (!evidence.failed) return (await retryInRootFolder(evidence, abort)) ?? verdictOn(evidence);
  return (
    (await retryInRootFolder(evidence, abort)) ??
    (await retryWithOwnFolder(evidence, abort)) ??
    (await retryWithFewerHooks(first, abort)) ??
    verdictOn(evidence)
  );
}

async function runWithPlainFallback(engine: Engine, first: Run, abort: AbortSignal): Promise<Run> {
  const { score, options, settings } = first;
  const run = await first.on(engine, abort);
  if (abort.aborted || !mayBeEnginesFault(run)) return run;
  debug(`${score.input}: trying again with the plain engine and LilyPond's own heap`);
  return new Run(score, options, settings).on(plainEngine({}), abort);
}

/** A LilyPond that is newer than mkly may be incompatible with a hook. */
async function retryWithFewerHooks(
  { score, options, settings }: Run,
  abort: AbortSignal,
): Promise<Verdict | undefined> {
  const needsHooks = score.hooks.some(({ isRequired }) => isRequired);
  if (abort.aborted || needsHooks || !isNewerThanKnown(score.lilypond.version)) return undefined;
  debug(`${score.input}: trying again with fewer hooks, which this LilyPond may not take`);
  const bare = new Run({ ...score, hooks: [] }, options, { ...settings, onProgress: undefined });
  const run = await bare.on(plainEngine({}, ESSENTIAL_FILES), abort);
  const evidence = evidenceOf(run);
  return evidence.failed ? undefined : verdictOn(evidence);
}

/**
 * A score may fail, or get a wrong answer from a program, only because its relative paths resolve differently under
 * mkly. This runs it where plain LilyPond would.
 */
async function retryInRootFolder(evidence: Evidence, abort: AbortSignal): Promise<Verdict | undefined> {
  const { run, score, diagnostics } = evidence;
  const warnings = warningsForRootFolder(evidence);
  if (warnings.length === 0 || run.invocation.workDir === score.rootDir) return undefined;
  debug(`${score.input}: trying again in the folder where mkly started`);
  const moved = { ...score, workDir: score.rootDir, plainSearchPath: undefined };
  const verdict = await runUntilSure(plainEngine({}), new Run(moved, run.options, run.settings), abort);
  if (!evidence.failed && verdict.status === 'failed') return undefined;
  const first = diagnostics.find(isAtLine);
  const hasSameError = verdict.diagnostics.some(
    (each) => isError(each) && each.file === first?.file && each.line === first?.line,
  );
  if (hasSameError) return undefined;
  const shownWarnings = warnings.filter((warning) => !tolerates(score, warning));
  return { ...verdict, diagnostics: [...shownWarnings, ...verdict.diagnostics] };
}

/** LilyPond does not look beside a score for an include whose name Scheme computes, unless it starts there. */
async function retryWithOwnFolder({ run, missing }: Evidence, abort: AbortSignal): Promise<Verdict | undefined> {
  const { file, searchPath } = entryOf(run.score);
  const folder = dirname(file);
  const lost = missing.find(({ name }) => isFile(resolve(folder, name)));
  if (!lost || searchPath.includes(folder)) return undefined;
  const score = { ...run.score, searchPath: [...searchPath, folder] };
  const options = [...run.options, { name: 'include', value: slashed(folder) }];
  const verdict = await runUntilSure(plainEngine({}), new Run(score, options, run.settings), abort);
  const computing = score.catalogue.library.sourcesOf(entryOf(score)).find((each) => each.computesIncludes);
  const warning = foundIncludeWarning({
    name: lost.name,
    file: lost.file ?? computing?.file ?? file,
    line: lost.file ? lost.line : computing?.lineOf(COMPUTED_INCLUDE),
    folder,
    setting: "workDir: (input) => input + '/..'",
  });
  return { ...verdict, diagnostics: [warning, ...verdict.diagnostics] };
}

function includeCycleVerdict(cycle: string[], { score, events }: Run): Verdict {
  const [file = '', target = ''] = cycle.slice(-2);
  const error: Diagnostic = {
    severity: 'error',
    file,
    line: score.catalogue.library.source(file).lineOf(`${basename(target)}"`),
    message: `these files include each other without end: ${cycle.map(shown).join(' → ')}`,
    hint: 'Take out one of the includes.',
  };
  const reads = { files: score.catalogue.library.filesOf(entryOf(score)), areAll: true };
  return { status: 'failed', diagnostics: [error], reads, files: [], wrote: [], events: events() };
}

const OUT_OF_MEMORY = /out of memory|not enough memory|bad_alloc|allocate memory/i;

function mayBeEnginesFault({ exit, events, stderr }: Run): boolean {
  if (exit.code === 0) return false;
  const endedAbnormally = exit.code === undefined;
  return endedAbnormally || !events().has('started') || OUT_OF_MEMORY.test(stderr.text);
}
