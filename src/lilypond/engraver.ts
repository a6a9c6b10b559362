import { basename, dirname, resolve } from 'node:path';
import type { Diagnostic } from '../system/diagnostics.js';
import { entriesOf } from '../system/disk/listing.js';
import { isFile, shown, slashed } from '../system/disk/paths.js';
import { debug } from '../system/wording/notices.js';
import type { Engine } from './engines/engine.js';
import { plainEngine } from './engines/plain.js';
import { type Attempt, attempt, type Task } from './engines/run.js';
import { isNewerThanKnown } from './installations/versions.js';
import { entryOf } from './invocation/invocation.js';
import { endlessIncludes } from './parse-only.js';
import { ESSENTIAL_HOOKS } from './scheme/loader.js';
import { COMPUTED_INCLUDE } from './sources/source.js';
import { type Verdict, verdictOn } from './verdict/verdict.js';

/** Runs LilyPond on a score. What mkly does to be fast, or to see more, must never be why a score fails. */
export async function engrave(engine: Engine, task: Task, abort: AbortSignal): Promise<Verdict> {
  const cycle = await endlessIncludes(task, abort);
  if (cycle) return endless(cycle, task);
  let tried = await attempt(engine, task, abort);
  if (!abort.aborted && mayBeEnginesFault(tried)) {
    debug(`${task.score.input}: trying again with the plain engine and LilyPond's own heap`);
    tried = await attempt(plainEngine({}), task, abort);
  }
  const movement = abort.aborted ? undefined : movementThatFailed(tried);
  if (movement) {
    debug(`${task.score.input}: the passage could not be cut, so all of movement ${movement} is engraved`);
    return engrave(engine, { ...task, excerpt: { whole: movement } }, abort);
  }
  const verdict = await verdictOn(tried);
  const beside = abort.aborted ? undefined : await withOwnFolder(task, verdict, abort);
  if (beside) return beside;
  if (verdict.ok || abort.aborted || task.excerpt || !isNewerThanKnown(task.score.lilypond.version)) return verdict;
  debug(`${task.score.input}: trying again with fewer hooks, which this LilyPond may not take`);
  const bare = await verdictOn(await attempt(plainEngine({}, ESSENTIAL_HOOKS), task, abort));
  return bare.ok ? bare : verdict;
}

/** LilyPond does not look beside a score for an include whose name Scheme works out, unless it starts there. */
async function withOwnFolder(task: Task, { missing }: Verdict, abort: AbortSignal): Promise<Verdict | undefined> {
  const { file, searchPath } = entryOf(task.score);
  const folder = dirname(file);
  const lost = missing.find(({ name }) => isFile(resolve(folder, name)));
  if (!lost || searchPath.includes(folder)) return undefined;
  const score = { ...task.score, searchPath: [...searchPath, folder] };
  const options = [...task.options, { name: 'include', value: slashed(folder) }];
  const verdict = await engrave(plainEngine({}), { ...task, score, options }, abort);
  const computing = score.catalogue.library.sourcesOf(entryOf(score)).find((each) => each.computesIncludes);
  const warning: Diagnostic = {
    severity: 'warning',
    file: lost.file ?? computing?.file ?? file,
    line: lost.file ? lost.line : computing?.lineOf(COMPUTED_INCLUDE),
    message: `found "${lost.name}" in ${shown(folder)}/`,
    mend: "To make that so for good, add this to the settings in mkly-rules.ts: workDir: (input) => input + '/..'",
    isCommon: true,
  };
  return { ...verdict, diagnostics: [warning, ...verdict.diagnostics] };
}

function endless(cycle: string[], { score }: Task): Verdict {
  const [file = '', target = ''] = cycle.slice(-2);
  const error: Diagnostic = {
    severity: 'error',
    file,
    line: score.catalogue.library.source(file).lineOf(`${basename(target)}"`),
    message: `these files include each other without end: ${cycle.map(shown).join(' → ')}`,
    mend: 'Take out one of the includes.',
  };
  const reads = score.catalogue.library.filesOf(entryOf(score));
  return {
    ok: false,
    isPiece: false,
    diagnostics: [error],
    printed: '',
    files: [],
    wrote: [],
    missing: [],
    reads,
    readsAreAll: true,
  };
}

function movementThatFailed({ notes, briefing }: Attempt): number | undefined {
  const [movement] = notes.last('cutting') ?? [];
  const hasPages = notes.has('passage') && entriesOf(briefing.stagingDir).length > 0;
  return movement && !hasPages && !notes.has('no-passage') ? Number(movement) : undefined;
}

function mayBeEnginesFault({ exit, notes, stderr }: Attempt): boolean {
  if (exit.code === 0) return false;
  return (
    exit.code === undefined ||
    !notes.has('started') ||
    /out of memory|not enough memory|bad_alloc|allocate memory/i.test(stderr)
  );
}
