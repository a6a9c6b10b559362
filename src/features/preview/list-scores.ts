import { resolve } from 'node:path';
import { isUncertainIn, scoresIn } from '../../core/plan/default-all.js';
import { expandToScores } from '../../core/plan/expand-targets.js';
import { groupsOf } from '../../core/plan/folder-switches.js';
import { labelOf } from '../../core/plan/job.js';
import { makePlan } from '../../core/plan/plan.js';
import type { Request } from '../../core/request.js';
import { defaults } from '../../core/rules/layer.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { entryOf, type SourcePosition } from '../../lilypond/index.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { relativeTo } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { UserError } from '../../system/wording/errors.js';
import { lastSavedOf, likeliestOf, readersOf } from '../excerpt/choose-score.js';

/** A score that the preview can show. */
export interface ListedScore {
  label: string;
  dir: string;
  file: string;
  /** The command-line words that plan it. */
  words: string[];
  /** If the words engrave its file more than once, `variant` and `output` say which engraving it is. */
  variant?: string;
  output?: string;
  isUncertain?: boolean;
}

/** The engravings of the targets or, with none, the scores of each project. Those may be none yet. */
export async function listScores(workspace: Workspace, { words, rest }: Request): Promise<ListedScore[]> {
  const groups = await groupsOf(workspace, workspace.choices.root, words);
  const projects = groups.flatMap((group) => group.projects);
  const hasTargets = groups.some((group) => group.words.length > 0);
  if (!hasTargets && (await haveDefaultAll(projects))) {
    // Thousands of scores take seconds to plan, so each of these is planned only when it is shown.
    const byProject = [];
    for (const project of projects) byProject.push(await filesOf(workspace, project));
    const scores = byProject.flat();
    // In a folder that is not searched, no score would ever be found. The plan below says so.
    const canWait = projects.length > 0 && !projects.some(({ dir }) => isTooWideToSearch(dir));
    if (scores.length > 0 || canWait) return scores;
  }

  const engravings = (await makePlan(workspace, words, rest, expandToScores)).filter((job) => job.kind === 'engraving');
  if (engravings.length === 0) throw new UserError('these targets engrave nothing to preview.', 'Name a score.');
  const namesakes = groupBy(engravings, (job) => [labelOf(job)]);
  return engravings.map((job) => {
    const { dir, variant, output, isUncertain } = job;
    const label = namesakes.get(labelOf(job))?.length === 1 ? labelOf(job) : `${labelOf(job)} (${output})`;
    return { label, dir, file: entryOf(job).file, words, variant, output, isUncertain };
  });
}

/** Whether `all` is the default rule in each of these projects. */
async function haveDefaultAll(projects: readonly Project[]): Promise<boolean> {
  for (const project of projects) {
    if ((await project.match('all'))?.layer !== defaults) return false;
  }
  return true;
}

async function filesOf(workspace: Workspace, project: Project): Promise<ListedScore[]> {
  const { dir, context, variants } = project;
  const found = await scoresIn(workspace, project);
  const named = [...context.glob('main.ly'), ...context.glob('part-*.ly')];
  return [...new Set([...named, ...found.scores.keys()])].flatMap((target) =>
    variants.map(({ variant }) => ({
      label: labelOf({ dir, target, variant }),
      dir,
      file: resolve(dir, target),
      words: [`${dir}/`, target],
      variant,
      isUncertain: !named.includes(target) && isUncertainIn(found, target),
    })),
  );
}

/** main.ly, or else the score that was saved last. */
export function firstOf(scores: readonly ListedScore[]): ListedScore | undefined {
  if (scores.length === 0) return undefined;
  const main = scores.find(({ dir, file }) => relativeTo(dir, file).toLowerCase() === 'main.ly');
  return main ?? lastSavedOf(likeliestOf(scores));
}

/** The score that is likeliest to have the notes at a place. */
export function readerOf(
  workspace: Workspace,
  scores: readonly ListedScore[],
  place: SourcePosition,
): ListedScore | undefined {
  const scoreOf = (file: string): ListedScore | undefined => scores.find((score) => score.file === file);
  const own = scoreOf(resolve(place[0]));
  if (own && !own.isUncertain) return own;
  const dirs = new Set(scores.map(({ dir }) => dir));
  const readers = [...dirs].flatMap((dir) => readersOf(workspace, dir, place).map((path) => resolve(dir, path)));
  return readers.map(scoreOf).find(Boolean) ?? own;
}
