import { isSource } from '../../../system/disk/paths.js';

/** File timestamps lag a little behind `Date.now()`. */
const CLOCK_SLACK_MS = 15;
/** A change is classified soon after it happens, so jobs that ended longer ago are forgotten. */
const REMEMBER_JOBS_MS = 10_000;

/** How many times a file that no score reads may change during jobs, and still count as a save. */
const MAX_CHANGES = { knownToBeEdited: 3, duringEngraving: 1, duringCommand: 0 };

/**
 * Who probably changed a file.
 * - `user`: a save.
 * - `unsure`: a source changed while a command ran. The engravings that read the older text run again.
 * - `command`: that source changed during a command again. The engravings run again, but the commands do not.
 * - `job`: a job's output, which is ignored.
 */
export type Origin = 'user' | 'unsure' | 'command' | 'job';

interface JobPeriod {
  isCommand: boolean;
  began: number;
  ended: number;
}

/**
 * Tells the user's saves from what mkly's own jobs write, which must not start a loop. The disk does not record who
 * wrote a file, so this goes by which jobs were running at the time.
 */
export class ChangeOrigins {
  #periods: JobPeriod[] = [];
  /** Files that have changed while no job ran, which shows that the user edits them. */
  readonly #edited = new Set<string>();
  /** For each file, how often it has changed during jobs since any file last changed outside a job. */
  readonly #changesDuringJobs = new Map<string, number>();

  /** Records the time during which a job runs. */
  async timeJob<T>(isCommand: boolean, work: Promise<T>): Promise<T> {
    const period = { isCommand, began: Date.now(), ended: Infinity };
    this.#periods = this.#periods.filter(({ ended }) => ended > period.began - REMEMBER_JOBS_MS);
    this.#periods.push(period);
    try {
      return await work;
    } finally {
      period.ended = Date.now();
    }
  }

  originOf(file: string, time: number, isRead: boolean): Origin {
    const running = this.#periods.filter(
      ({ began, ended }) => time >= began - CLOCK_SLACK_MS && time <= ended + CLOCK_SLACK_MS,
    );
    if (running.length === 0) {
      this.#edited.add(file);
      this.#changesDuringJobs.clear();
      return 'user';
    }
    const mayBeRead = isRead || isSource(file);
    const duringCommand = running.some(({ isCommand }) => isCommand);
    if (mayBeRead && !duringCommand) return 'user';

    const changes = (this.#changesDuringJobs.get(file) ?? 0) + 1;
    this.#changesDuringJobs.set(file, changes);
    if (mayBeRead) return changes > 1 ? 'command' : 'unsure';
    return changes <= this.#maxChangesFor(file, duringCommand) ? 'user' : 'job';
  }

  #maxChangesFor(file: string, duringCommand: boolean): number {
    if (this.#edited.has(file)) return MAX_CHANGES.knownToBeEdited;
    return duringCommand ? MAX_CHANGES.duringCommand : MAX_CHANGES.duringEngraving;
  }
}
