import { resolve } from 'node:path';
import type { Extension } from '../../core/extension.js';
import { extend } from '../../core/extension.js';
import type { PlanRequest } from '../../core/feature.js';
import { isUncertainIn, scoresIn } from '../../core/plan/default-all.js';
import { expandToScores } from '../../core/plan/expand-targets.js';
import { groupsOf } from '../../core/plan/folder-switches.js';
import type { Job } from '../../core/plan/job.js';
import { nothingToBuild } from '../../core/plan/refusals.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import type { SourcePosition } from '../../lilypond/index.js';
import { relativeTo } from '../../system/disk/paths.js';
import { asFile, asTyped } from '../../system/processes/quoting.js';
import { some, UserError } from '../../system/wording/errors.js';
import { asExcerpt } from './as-excerpt.js';
import { lastSavedOf, likeliestOf, readersOf } from './choose-score.js';
import { PassageTracker } from './passage-tracker.js';

/** What `--follow` knows from earlier saves. */
export interface Following {
  passages: PassageTracker;
  /** The score that was last shown. */
  current?: string;
}

/** What chooses the score where no target does. */
interface Focus {
  /** The place that is asked for, or that was last saved. */
  place?: SourcePosition;
  /** Whether the score may change with each save. */
  follows?: boolean;
  current?: string;
}

/** A score that runs only if no earlier one had the passage. */
const IN_TURN: Extension = { name: 'in turn', isReplacedBy: ({ status }) => status !== 'no-match' };

/** The plan for `--bars`, `--at` and `--follow`: an excerpt of each engraving, and the commands that prepare it. */
export async function planExcerpts(
  request: PlanRequest,
  workspace: Workspace,
  next: (request: PlanRequest) => Promise<Job[]>,
  { passages, current }: Following = { passages: new PassageTracker(request.flags.wanted) },
): Promise<Job[]> {
  const { words, flags } = request;
  const focus = { place: passages.lastEdit ?? flags.wanted?.places?.[0], follows: flags.follow, current };
  const group = (await groupsOf(workspace, workspace.choices.root, words)).at(-1);
  const [project] = group?.projects ?? [];
  const hasTargets = (group?.words.length ?? 0) > 0;
  const chosen = project && !hasTargets ? await chooseScores(workspace, project, focus) : [];
  const jobs = await next({ ...request, words: [...words, ...chosen], expand: expandToScores });
  const last = jobs.findLastIndex(({ kind }) => kind === 'engraving');
  if (last < 0) throw new UserError('these targets engrave nothing, so there are no bars to show.', 'Name a score.');
  const triesInTurn = chosen.length > 1;
  return jobs.slice(0, last + 1).flatMap((job, index): Job[] => {
    if (job.kind !== 'engraving') return onlyPrepares(job) ? [job] : [];
    const excerpt = asExcerpt(job, passages);
    return [triesInTurn ? extend({ ...excerpt, stage: index }, IN_TURN) : excerpt];
  });
}

/** Whether a job is a command that needs no engraving. Others would delete the full score, or process an excerpt. */
export const onlyPrepares = (job: Job): boolean =>
  'needs' in job && job.needs.every(({ kind }) => kind !== 'engraving');

/** The targets to add to a command line that has none. If there are several, they are tried until one has the place. */
async function chooseScores(
  workspace: Workspace,
  project: Project,
  { place, follows, current }: Focus,
): Promise<string[]> {
  const readers = place ? readersOf(workspace, project.dir, place, current) : [];
  if (readers.length > 0) return follows ? readers.slice(0, 1) : readers;
  if (current && workspace.files.find(project.dir, relativeTo(project.dir, current))) return [current];
  if (workspace.files.find(project.dir, 'main.ly')) return ['main.ly'];

  const found = await scoresIn(workspace, project);
  const candidates = likeliestOf(
    [...found.scores.keys()].map((path) => ({
      path,
      file: resolve(project.dir, path),
      isUncertain: isUncertainIn(found, path),
    })),
  );
  const scores = candidates.map(({ path }) => path);
  if (scores.length === 0) throw await nothingToBuild(workspace, project, 'all');
  if (scores.length === 1) return scores;
  if (follows) return [lastSavedOf(candidates).path];

  // Only LilyPond knows what an include with a computed name reads, so any such score may have the place.
  const computing = scores.filter((path) => computesIncludes(workspace, project, path));
  if (place && computing.length > 0) return computing;
  throw new UserError(
    `there are several scores: ${some(scores)}.`,
    `Add the one that you mean to the command, such as ${asTyped(asFile(scores[0] ?? ''))}`,
  );
}

function computesIncludes({ library }: Workspace, { dir }: Project, path: string): boolean {
  const sources = library.sourcesOf({ file: resolve(dir, path), searchPath: [dir] });
  return sources.some((source) => source.computesIncludes);
}
