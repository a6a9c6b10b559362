import { shown } from '../disk/paths.js';
import type { Job } from '../plan/job.js';
import { complain, complainOf, say } from '../report/terminal.js';
import type { Workspace } from '../rules/workspace.js';
import { convertAll } from '../upgrade/convert.js';
import { rewriteAll } from '../upgrade/rewrite.js';
import { type Upgrade, upgradesFor } from '../upgrade/selection.js';
import { count, messageOf } from '../wording/errors.js';
import type { Flags } from './arguments.js';

/** Brings the sources that a plan reads up to their LilyPond: all of them, or none. Returns the exit status. */
export async function upgrade(
  jobs: readonly Job[],
  { library }: Workspace,
  flags: Flags,
  abort: AbortSignal,
): Promise<number> {
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const upgrades = await upgradesFor(engravings, library, flags, abort);
  const tell = flags.quiet ? () => {} : say;
  if (flags.dryRun) {
    say(upgrades.map((each) => `${shown(each.file)}  ${describe(each)}`).join('\n') || 'Nothing to upgrade.');
    return 0;
  }
  try {
    const converted = await convertAll(upgrades, flags.jobs, abort);
    const changed = converted.filter(({ bytes, newBytes }) => !bytes.equals(newBytes));
    abort.throwIfAborted();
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
    return 0;
  } catch (error) {
    if (!abort.aborted) complainOf(`${messageOf(error)}\nEvery file is as it was.`);
    return 1;
  }
}

function describe({ from, to, encoding }: Upgrade): string {
  return [from && `from ${from} to ${to}`, encoding && `from ${encoding} to UTF-8`].filter(Boolean).join(', ');
}
