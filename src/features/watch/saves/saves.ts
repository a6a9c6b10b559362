import { resolve } from 'node:path';
import type { Job } from '../../../core/plan/job.js';
import { moduleFiles } from '../../../core/rules/load-module.js';
import type { Workspace } from '../../../core/rules/workspace.js';
import { real } from '../../../system/disk/paths.js';
import { type Change, ChangeFinder } from '../changes/change-finder.js';
import { type Edit, Edits } from '../edits.js';
import { ChangeOrigins } from './change-origins.js';
import { type ClassifiedSave, type KnownJobs, SaveFilter } from './save-filter.js';
import { ScoreWrites } from './score-writes.js';
import { sourceFolders } from './source-folders.js';

/** What a burst of changes on disk means to the watch. */
export interface Burst {
  saves: ClassifiedSave[];
  edit: Edit;
  mayBeNewBranch: boolean;
}

/** Watches the files that plans and jobs are made from, and tells which of their changes are saves. */
export class Saves {
  readonly origins = new ChangeOrigins();
  readonly scoreWrites = new ScoreWrites();
  readonly #filter = new SaveFilter(this.origins, this.scoreWrites, (file) => this.checkAgain(file));
  readonly #finder: ChangeFinder;
  /** The version control files that change with the branch. */
  readonly #headFiles = new Set<string>();
  /** Absent until `trackEdits`, since it holds the text of every source. */
  #edits?: Edits;

  constructor(onChanges: (changes: Change[]) => void) {
    this.#finder = new ChangeFinder(process.cwd(), onChanges);
  }

  watchFolder(folder: string): void {
    this.#finder.watchFolders([folder], []);
  }

  /** Watches everything that a plan was made from, even if it failed and has no jobs. */
  watchPlan(workspace: Workspace, jobs: readonly Job[]): void {
    const outputDirs = [...workspace.projects.values()].map(({ outputDir }) => outputDir);
    this.#finder.watchFolders(sourceFolders(workspace, jobs), outputDirs);
    for (const file of workspace.headFiles) this.#headFiles.add(real(file));
    this.#finder.watchFiles([...moduleFiles(), ...this.#headFiles]);
  }

  /** Watches the files that a job reads, wherever they are. */
  watchReads(files: readonly string[]): void {
    this.#finder.watchFiles(files);
    this.#edits?.remember(files);
  }

  /** From now on, a burst's `edit` says where in the sources the saves were. */
  trackEdits(workspace: Workspace): void {
    if (this.#edits) return;
    // All sources count, since a save in any of them may switch to another score.
    const paths = workspace.catalogueOf(workspace.choices.root).paths();
    this.#edits = new Edits();
    this.#edits.remember(paths.map((path) => resolve(path)));
  }

  /** Reports a file among the next changes, even if it does not change again. */
  checkAgain(file: string): void {
    this.#finder.markChanged(file);
  }

  classify(changes: readonly Change[], jobs: KnownJobs): Burst {
    const fileChanges = changes.filter(({ file }) => !this.#headFiles.has(file));
    const saves = this.#filter.savesAmong(fileChanges, jobs);
    const edit = this.#edits?.update(saves.map(({ file }) => file)) ?? { places: [], revisions: [] };
    return { saves, edit, mayBeNewBranch: fileChanges.length < changes.length };
  }

  close(): void {
    this.#finder.close();
  }
}
