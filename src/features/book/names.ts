// Knows the books' files by their names.

import { join } from 'node:path';
import { keepsFilesAside } from '../../core/extension.js';
import { targetsOf } from '../../core/plan/available-targets.js';
import type { EngravingJob, Job } from '../../core/plan/job.js';
import { labelOf } from '../../core/plan/job.js';
import { isMadeByMkly } from '../../core/publish/maker-marks.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { identity, shown, withoutExtension } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { UserError } from '../../system/wording/errors.js';
import { BookAction } from './action.js';
import type { BookJob } from './book-job.js';
import { bookNameOf, isBookJob, pdfOf } from './book-job.js';

/** Returns a test for the books that --book and a project's listed targets have bound. */
export async function boundBooksOf(workspace: Workspace, { variants }: Project): Promise<(file: string) => boolean> {
  const paths = new Set<string>();
  for (const project of variants) {
    const actions = [new BookAction([])];
    for (const { name } of await targetsOf(workspace, project)) {
      const match = await project.match(name).catch(() => undefined);
      actions.push(...(match?.rules ?? []).map(({ run }) => run).filter((run) => run instanceof BookAction));
    }
    for (const action of actions) paths.add(identity(join(project.outputDir, bookNameOf(project, action.options))));
  }
  return (file) => {
    const path = withoutExtension(file);
    return [path, workspace.suffixes.remove(path)].some((each) => paths.has(identity(each))) && isMadeByMkly(file);
  };
}

/** Refuses a book whose file another job of the plan writes, and warns if a score of the project would. */
export async function checkBookNames(jobs: readonly Job[]): Promise<void> {
  const books = jobs.filter(isBookJob);
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const published = engravings.filter((job) => !keepsFilesAside(job));
  for (const [one, other] of groupBy([...books, ...published], (job) => [identity(pdfOf(job))]).values()) {
    if (one && isBookJob(one) && other) throw sameName(one, other);
  }

  const outputs = (await engravings[0]?.projectOutputs()) ?? [];
  for (const book of books) {
    const namesake = outputs.find((output) => identity(`${output.basePath}.pdf`) === identity(pdfOf(book)));
    if (!namesake) continue;
    book.warnings.push({
      severity: 'warning',
      file: namesake.input,
      message: `this score is written as ${shown(pdfOf(book))} too, so it and the book replace each other`,
      hint: "Rename the score, or give the book a rule: book(['all'], { output: 'songbook' })",
    });
  }
}

function sameName(one: BookJob, other: BookJob | EngravingJob): UserError {
  const hint =
    one.target === other.target && one.variant !== other.variant
      ? `In a rule with book(), put the option's value into the name, such as output: \`songs-\${options.key}\``
      : 'Give the book another output.';
  return new UserError(`${labelOf(one)} and ${labelOf(other)} would both be written as ${shown(pdfOf(one))}.`, hint);
}
