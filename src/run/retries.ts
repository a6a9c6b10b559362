import { entriesOf } from '../disk/listing.js';
import { type Attempt, attempt, type Task } from '../engines/attempt.js';
import type { Engine } from '../engines/engine.js';
import { plainEngine } from '../engines/plain.js';
import { ESSENTIAL_HOOKS } from '../hooks/loader.js';
import { isNewerThanKnown } from '../installations/versions.js';
import { type Verdict, verdictOn } from '../verdict/verdict.js';
import { debug } from '../wording/notices.js';

/** Runs LilyPond on a score. What mkly does to be fast, or to see more, must never be why a score fails. */
export async function engrave(engine: Engine, task: Task, abort: AbortSignal): Promise<Verdict> {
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
  const verdict = verdictOn(tried);
  if (verdict.ok || abort.aborted || task.excerpt || !isNewerThanKnown(task.score.lilypond.version)) return verdict;
  debug(`${task.score.input}: trying again with fewer hooks, which this LilyPond may not take`);
  const bare = verdictOn(await attempt(plainEngine({}, ESSENTIAL_HOOKS), task, abort));
  return bare.ok ? bare : verdict;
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
