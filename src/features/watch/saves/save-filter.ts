import { moduleFiles } from '../../../core/rules/load-module.js';
import { isFile } from '../../../system/disk/paths.js';
import type { Change } from '../changes/change-finder.js';
import type { Save } from '../watch-listener.js';
import type { ChangeOrigins, Origin } from './change-origins.js';
import type { ScoreWrites } from './score-writes.js';

export interface ClassifiedSave extends Save {
  isNew: boolean;
  /** Whether it is a rules module, or a file that one imports. */
  isRules: boolean;
  origin: Origin;
}

/** What the filter needs to know of the watch's jobs. */
export interface KnownJobs {
  isRead(file: string): boolean;
  isOutput(file: string): boolean;
  /** Resolves when the running engravings have ended. Undefined if none is running. */
  runningEngravings(): Promise<unknown> | undefined;
}

/** Picks the saves out of the changes on disk, leaving out what mkly's own jobs wrote. */
export class SaveFilter {
  constructor(
    private readonly origins: ChangeOrigins,
    private readonly scoreWrites: ScoreWrites,
    private readonly checkAgain: (file: string) => void,
  ) {}

  savesAmong(changes: readonly Change[], jobs: KnownJobs): ClassifiedSave[] {
    return changes.flatMap((change) => this.#classify(change, jobs) ?? []);
  }

  #classify({ file, time, isNew }: Change, jobs: KnownJobs): ClassifiedSave | undefined {
    if (jobs.isOutput(file) || this.#mayBeWrittenByScore(file, jobs)) return undefined;

    const isRules = moduleFiles().includes(file);
    const isRead = jobs.isRead(file);
    const origin = this.origins.originOf(file, time, isRead || isRules);
    if (this.scoreWrites.has(file) && origin !== 'user') {
      // A command that edits or deletes what a score wrote must not start that score again.
      this.scoreWrites.record(file);
      return undefined;
    }
    this.scoreWrites.forget(file);
    if (origin === 'job') return undefined;
    // Changed rules run every command again, so a command that rewrites them would loop.
    if (isRules && origin === 'command') return undefined;
    return { file, isNew, isRules, isRead, origin, changesProject: isRules || isNew || !isFile(file) };
  }

  #mayBeWrittenByScore(file: string, jobs: KnownJobs): boolean {
    if (!this.scoreWrites.has(file)) return false;
    if (this.scoreWrites.isAsScoreLeftIt(file)) return true;
    const engravingsEnded = jobs.runningEngravings();
    if (!engravingsEnded) return false;
    // What a running engraving wrote is only known when it ends.
    void engravingsEnded.then(() => this.checkAgain(file));
    return true;
  }
}
