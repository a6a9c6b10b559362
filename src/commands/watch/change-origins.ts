import { isSource } from '../../system/disk/paths.js';

/** The clock that stamps files lags a little behind ours. */
const CLOCK_SLACK_MS = 15;
const REMEMBER_JOBS_MS = 10_000;

/** How often a file that no score reads may change during jobs, and still be taken for a save. */
const MAX_CHANGES = { knownToBeEdited: 3, duringEngraving: 1, duringCommand: 0 };

/**
 * - `user`: a save.
 * - `unsure`: a source that changed while a command ran. It counts for the engravings that read it too early.
 * - `command`: the same yet again, so probably the command's doing. It must not start that command once more.
 * - `job`: no save.
 */
export type Origin = 'user' | 'unsure' | 'command' | 'job';

interface JobPeriod {
  isCommand: boolean;
  began: number;
  ended: number;
}

/** Tells the user's saves from what mkly's own jobs write, which must not start a loop. The disk does not say. */
export class ChangeOrigins {
  #periods: JobPeriod[] = [];
  /** Files that have changed while no job ran, so are surely edited by the user. */
  readonly #edited = new Set<string>();
  /** For each file, how often it has changed during jobs since the last sure save. */
  readonly #changesDuringJobs = new Map<string, number>();

  /** Notes the time during which a job runs. */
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
