import { extend } from '../../core/extension.js';
import { expandToScores } from '../../core/plan/expand-targets.js';
import type { EngravingJob, Job } from '../../core/plan/job.js';
import { NAMED } from '../../core/plan/job.js';
import { makePlan } from '../../core/plan/plan.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { entryOf, forPdf } from '../../lilypond/index.js';
import { isFile } from '../../system/disk/paths.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { onlyPrepares } from '../excerpt/plan-excerpts.js';
import { PREVIEW_HOOKS } from './hooks.js';
import type { ListedScore } from './list-scores.js';
/** The engraving of a listed score, and the commands that must run before it. */
export async function planScore(
  workspace: Workspace,
  score: ListedScore,
  lilypondArgs: readonly string[],
): Promise<{ commands: Job[]; engraving: EngravingJob }> {
  const jobs = await makePlan(workspace, score.words, lilypondArgs, expandToScores).catch((error) => {
    if (isFile(score.file) || error instanceof RulesError) throw error;
    throw new UserError(`${score.label} is gone.`, 'Put it back, or choose another score.');
  });
  const engravings = jobs.filter((job) => job.kind === 'engraving').filter(({ variant }) => variant === score.variant);
  const ofFile = engravings.filter((job) => entryOf(job).file === score.file);
  const job = ofFile.find(({ output }) => output === score.output) ?? ofFile[0] ?? engravings[0];
  if (!job) throw new UserError(`the rule for ${score.label} engraves nothing.`, 'Choose another score.');
  return { commands: jobs.slice(0, jobs.indexOf(job)).filter(onlyPrepares), engraving: forPreview(job) };
}

/** The job as one run that writes a PDF with a link on every note, outside the output folder. */
function forPreview(job: EngravingJob): EngravingJob {
  const options = forPdf(job.runs);
  const dropped = job.runs.flat().filter((option) => !options.includes(option));
  const asksForOtherFormat = dropped.length > 0 && !dropped.some(({ value }) => value?.includes('pdf'));
  if (asksForOtherFormat) {
    warnOnce('the preview always shows a PDF, so the format that was asked for is left to a build.');
  }
  return extend(
    { ...job, ...NAMED, runs: [options] },
    { name: 'preview', hooks: PREVIEW_HOOKS, keepsFilesAside: true },
  );
}
