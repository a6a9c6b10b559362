import type { Books } from '../../plan/expand-targets.js';
import type { Job } from '../../plan/job.js';
import { type Focus, planExcerpts } from '../../plan/only-excerpts.js';
import { makePlan } from '../../plan/plan.js';
import type { Workspace } from '../../rules/workspace.js';
import type { Request } from './arguments.js';

export function planRequest(workspace: Workspace, request: Request, focus?: Partial<Focus>): Promise<Job[]> {
  const { flags, words, rest } = request;
  if (!flags.wanted && !flags.follow) return makePlan(workspace, words, rest, booksFor(flags));
  const place = focus?.place ?? flags.wanted?.places?.[0];
  return planExcerpts(workspace, words, rest, { ...focus, place, follows: flags.follow });
}

function booksFor({ book, upgrade }: Request['flags']): Books {
  if (upgrade) return 'none';
  return book ? 'all' : 'ruled';
}
