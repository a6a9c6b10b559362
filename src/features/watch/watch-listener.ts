import type { Job } from '../../core/plan/job.js';
import type { Workspace } from '../../core/rules/workspace.js';
import type { Listener } from '../../core/run/schedule.js';
import type { Problem } from '../../system/wording/errors.js';
import type { Edit } from './edits.js';

export interface Save {
  file: string;
  /** Whether a file was added or deleted, or the rules changed. */
  changesProject: boolean;
  /** Whether an engraving of the last plan reads it. */
  isRead: boolean;
}

/** Lets a feature such as the preview choose what a watch builds, and follow the saves and results. */
export interface WatchListener extends Listener {
  /** Printed at the top of the terminal. */
  heading: string;
  saved(saves: Save[], edit: Edit): void;
  /** Replaces the plan that the command line would give. */
  plan(workspace: Workspace): Promise<Job[]>;
  /** A build has ended, or planning has failed with this error. */
  idle(planError?: Problem): void;
}
