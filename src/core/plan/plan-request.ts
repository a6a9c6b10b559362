import type { Request } from '../../cli/arguments.js';
import { PassageTracker } from '../../features/excerpt/passage-tracker.js';
import { planExcerpts } from '../../features/excerpt/plan-excerpts.js';
import type { Workspace } from '../rules/workspace.js';
import type { Books } from './expand-targets.js';
import type { Job } from './job.js';
import { makePlan } from './plan.js';

export function planRequest(workspace: Workspace, request: Request): Promise<Job[]> {
  const { flags, words, rest } = request;
  if (!flags.wanted && !flags.follow) return makePlan(workspace, words, rest, booksFor(flags));
  const focus = { place: flags.wanted?.places?.[0], follows: flags.follow };
  return planExcerpts(workspace, words, rest, new PassageTracker(flags.wanted), focus);
}

function booksFor({ book, upgrade }: Request['flags']): Books {
  if (upgrade) return 'none';
  return book ? 'all' : 'ruled';
}
