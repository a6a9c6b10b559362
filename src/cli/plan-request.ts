import type { Job } from '../plan/job.js';
import { planExcerpts } from '../plan/only-excerpts.js';
import { makePlan } from '../plan/plan.js';
import type { Workspace } from '../rules/workspace.js';
import type { Request } from './arguments.js';

export function planRequest(workspace: Workspace, { flags, words, rest }: Request): Promise<Job[]> {
  return (flags.wanted || flags.follow ? planExcerpts : makePlan)(workspace, words, rest);
}
