import { canCutExcerpts } from '../installations/versions.js';
import { asFile, asTyped } from '../processes/quoting.js';
import type { Workspace } from '../rules/workspace.js';
import { some, UserError } from '../wording/errors.js';
import { scoresIn } from './default-all.js';
import { groupsOf } from './folder-switches.js';
import type { EngravingJob, Job } from './job.js';
import { makePlan } from './plan.js';
import { nothingToBuild } from './refusals.js';

/** The plan for `--bars`, `--at` and `--follow`: an excerpt of each engraving, and the commands that prepare for them. */
export async function planExcerpts(
  workspace: Workspace,
  words: readonly string[],
  lilypondArgs: readonly string[],
): Promise<Job[]> {
  const jobs = await makePlan(workspace, [...words, ...(await missingTarget(workspace, words))], lilypondArgs);
  const last = jobs.findLastIndex(({ kind }) => kind === 'engraving');
  if (last < 0) throw new UserError('these targets engrave nothing, so there are no bars to show.\nName a score.');
  return jobs.slice(0, last + 1).flatMap((job): Job | [] => {
    if (job.kind === 'engraving') return asExcerpt(job);
    // The others would clean away the full score, or make something of an excerpt.
    return job.kind !== 'cleaning' && job.needs.every(({ kind }) => kind !== 'engraving') ? job : [];
  });
}

async function missingTarget(workspace: Workspace, words: readonly string[]): Promise<string[]> {
  const group = (await groupsOf(workspace, workspace.choices.root, words)).at(-1);
  const [project] = group?.projects ?? [];
  if (!project || group?.words.length) return [];
  if (workspace.files.find(project.dir, 'main.ly')) return ['main.ly'];
  const { scores } = scoresIn(workspace, project);
  if (scores.length === 0) throw await nothingToBuild(workspace, project, 'all');
  if (scores.length === 1) return scores;
  throw new UserError(
    `there are several scores: ${some(scores)}.\nAdd the one that you mean to the command, such as ${asTyped(asFile(scores[0] ?? ''))}`,
  );
}

function asExcerpt(job: EngravingJob): EngravingJob {
  const { version } = job.lilypond;
  if (!canCutExcerpts(version)) {
    throw new UserError(
      `excerpts need LilyPond 2.24 or later, and this is ${version}.\nInstall a newer one, or build the whole score.`,
    );
  }
  const options = (job.runs[0] ?? []).filter(({ name }) => !['formats', 'svg', 'png', 'ps', 'eps'].includes(name));
  return { ...job, output: `${job.output}-excerpt`, runs: [options] };
}
