import { expandToScores } from '../../core/plan/expand-targets.js';
import { groupsOf } from '../../core/plan/folder-switches.js';
import { makePlan } from '../../core/plan/plan.js';
import { complain, complainOf, say } from '../../core/report/terminal.js';
import type { Request } from '../../core/request.js';
import { withStoppableRules } from '../../core/rules/stoppable-rules.js';
import { Workspace } from '../../core/rules/workspace.js';
import { entryOf } from '../../lilypond/index.js';
import { shown } from '../../system/disk/paths.js';
import { mapConcurrently } from '../../system/processes/concurrency.js';
import { count, problemOf, textOf } from '../../system/wording/errors.js';
import { convert } from './convert.js';
import type { Upgrade } from './file-upgrade.js';
import { type Notes, notesOf, scoresReading, warningsOfMovedNotes } from './moved-notes.js';
import { rewriteAll } from './rewrite.js';
import { upgradesFor } from './selection.js';

/** Brings the sources that a plan reads up to their LilyPond: all of them, or none. Returns the exit status. */
export async function upgrade(request: Request, abort: AbortSignal): Promise<number> {
  const { flags, words, choices } = request;
  const workspace = new Workspace(choices);
  const jobs = await withStoppableRules(workspace, () => makePlan(workspace, words, request.rest, expandToScores));
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const named = (await groupsOf(workspace, choices.root, words)).flatMap(({ projects }) =>
    projects.map(({ dir }) => dir),
  );
  const upgrades = await upgradesFor(engravings, workspace.catalogueOf(choices.root), named, flags, abort);
  const tell = flags.quiet ? () => {} : say;
  let oldNotes: Notes;
  try {
    // A dry run asks convert-ly only where the answer decides whether a file changes.
    const isSettled = ({ from, mayBeCurrent }: Upgrade): boolean => from.length < 2 && !mayBeCurrent;
    const converted = await mapConcurrently(upgrades, flags.jobs, async (each) =>
      flags.dryRun && isSettled(each) ? { ...each, newBytes: Buffer.alloc(0), byHand: '' } : convert(each, abort),
    );
    const changed = converted.filter(({ bytes, newBytes }) => !bytes.equals(newBytes));
    abort.throwIfAborted();
    if (flags.dryRun) {
      say(changed.map((each) => `${shown(each.file)}  ${describe(each)}`).join('\n') || 'Nothing to upgrade.');
      return 0;
    }
    const scores = scoresReading(
      engravings,
      changed.map(({ file }) => file),
    );
    oldNotes = await notesOf(scores, flags, abort);
    const backups = rewriteAll(changed);
    for (const [index, each] of changed.entries()) {
      tell(`✓ ${shown(each.file)}  ${describe(each)}; the old text is in ${shown(backups[index] ?? '')}`);
    }
    for (const { file, byHand } of converted.filter((each) => each.byHand)) {
      complain(`${shown(file)}: warning: convert-ly leaves this to you:\n${byHand.replace(/^/gm, '  ')}`);
    }
    tell(
      changed.length > 0
        ? `Upgraded ${count(changed.length, 'file')}. Build them, and look at the pages.`
        : 'Nothing to upgrade.',
    );
  } catch (error) {
    if (!abort.aborted) complainOf({ message: textOf(problemOf(error)), hint: 'Every file is as it was.' });
    return 1;
  }
  workspace.library.forget();
  const readable = engravings.filter((job) => oldNotes.has(entryOf(job).file));
  const newNotes = await notesOf(readable, flags, abort);
  for (const warning of warningsOfMovedNotes(oldNotes, newNotes)) complain(warning);
  return 0;
}

function describe({ from, to, encoding }: Upgrade): string {
  return [from[0] && `from ${from[0]} to ${to}`, encoding].filter(Boolean).join(', ');
}
