import type { Job } from './plan/job.js';
import { foundNoScore } from './plan/refusals.js';
import { Report } from './report/report.js';
import type { Flags } from './request.js';
import type { Workspace } from './rules/workspace.js';
import { failIfNothingMatched } from './run/no-match.js';
import { wentWell } from './run/result.js';
import { Runner } from './run/runner.js';
import { schedule } from './run/schedule.js';
import { openViewer, scoreAmong } from './run/viewer.js';

/** Runs a plan once. Returns whether all of it was built. */
export async function build(
  workspace: Workspace,
  jobs: readonly Job[],
  flags: Flags,
  abort: AbortSignal,
): Promise<boolean> {
  const runner = new Runner(flags);
  const report = new Report(jobs, flags);
  const scheduled = await schedule(jobs, runner.prepare(jobs), report, abort);
  await runner.engraver.close();
  const results = failIfNothingMatched(scheduled, report);
  if (results.length > 0 && results.every(({ status }) => status === 'left-out')) {
    report.close();
    throw foundNoScore(workspace, jobs);
  }
  report.summarise(results);
  const score = flags.open && !abort.aborted && scoreAmong(results);
  if (score) await openViewer(score);
  return results.every(wentWell);
}
