// mkly --diff: engraves each score as it is and as it was, and compares what is printed.
//
//   other-side/  the old files, and the job that engraves them
//   scheme/      what LilyPond reports of the signs and the pages
//   signs/       that report, as movements, staves and bars
//   compare/     the changes between two of those
import { expandToScores } from '../../core/plan/expand-targets.js';
import { type EngravingJob, isCommand, type Job, labelOf } from '../../core/plan/job.js';
import { planRequest } from '../../core/plan/plan.js';
import { foundNoScore } from '../../core/plan/refusals.js';
import { resultsAsJson } from '../../core/report/json.js';
import type { Request } from '../../core/request.js';
import { withStoppableRules } from '../../core/rules/stoppable-rules.js';
import { Workspace } from '../../core/rules/workspace.js';
import { outputsOf, skipped, wentWell } from '../../core/run/result.js';
import { Runner } from '../../core/run/runner.js';
import { schedule } from '../../core/run/schedule.js';
import { openViewer } from '../../core/run/viewer.js';
import { entryOf } from '../../lilypond/index.js';
import { compareVersions } from '../../lilypond/installations/index.js';
import { isWithin } from '../../system/disk/paths.js';
import { some, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { DiffReport } from './diff-report.js';
import { oldJobOf } from './other-side/old-job.js';
import { type OtherSide, openOtherSide } from './other-side/other-side.js';
import { inScratch, withComparison } from './with-comparison.js';

/** Returns the exit status, or the text of a dry run. */
export async function diff(request: Request, catchSignals: () => AbortSignal): Promise<number | string> {
  const { flags, choices } = request;
  const abort = catchSignals();
  const side = await openOtherSide(flags.diff ?? '', choices.root, abort);
  const workspace = new Workspace(choices);
  const plan = await withStoppableRules(workspace, () =>
    planRequest(workspace, { ...request, expand: expandToScores }),
  );
  const scores = scoresOf(plan, side);
  if (flags.dryRun && flags.json) return resultsAsJson(scores.map(skipped), true);
  if (flags.dryRun)
    return scores.map((job) => `# ${JSON.stringify(labelOf(job))} is compared, which only mkly can do`).join('\n');

  const sides = scores.map((job) => {
    const today = inScratch(job);
    const old = oldJobOf(job, side, workspace);
    return { job, today, old: old && inScratch(old), side };
  });
  const jobs = sides.map(({ job, ...both }) => withComparison(job, both, flags.strict));
  const runner = new Runner(flags);
  const how = runner.prepare(jobs);
  // The engraver keeps workers only for the runs that it knows of.
  runner.engraver.expect(sides.flatMap(({ today, old }) => (old ? [today, old] : [today])));
  const report = new DiffReport(jobs, flags);
  const results = await schedule(jobs, how, report, abort);
  await runner.engraver.close();
  report.close();
  if (results.every(({ status }) => status === 'left-out')) throw foundNoScore(workspace, jobs);
  report.summarise(results);

  const [first] = results.flatMap(outputsOf);
  if (flags.open && first && !abort.aborted) await openViewer(first);
  return results.every(wentWell) ? 0 : 1;
}

/** The engravings of a plan. A command would change the work tree, or find none of the scores' files. */
function scoresOf(plan: readonly Job[], { folder, todaysFolder }: OtherSide): EngravingJob[] {
  const isInCopy = (job: EngravingJob): boolean =>
    isWithin(todaysFolder, folder) && isWithin(folder, entryOf(job).file);
  const scores = plan.filter((job) => job.kind === 'engraving').filter((job) => !isInCopy(job));
  const last = scores.at(-1);
  if (!last) throw new UserError('these targets engrave nothing, so there is nothing to compare.', 'Name a score.');

  const version = scores
    .map(({ lilypond }) => lilypond.version)
    .find((each) => each && compareVersions(each, '2.24') < 0);
  if (version)
    throw new UserError(`--diff needs LilyPond 2.24 or later, and this is ${version}.`, 'Install a newer one.');

  const commands = plan.slice(0, plan.indexOf(last)).filter((job) => isCommand(job) && job.kind !== 'cleaning');
  if (commands.length > 0) {
    const names = some([...new Set(commands.map(labelOf))]);
    warnOnce(`--diff does not run ${names}. If that makes files for the scores, build first.`);
  }
  return scores;
}
