import { join, posix, resolve } from 'node:path';
import { keepsFilesAside } from '../../core/extension.js';
import { outputFolderOf } from '../../core/plan/describe-engraving.js';
import { type BookJob, type EngravingJob, type Insert, type Job, labelOf } from '../../core/plan/job.js';
import type { BookSteps, Step } from '../../core/plan/step.js';
import { lilyPondOf } from '../../core/plan/which-lilypond.js';
import type { BookAction } from '../../core/rules/context.js';
import type { Project } from '../../core/rules/project.js';
import { expandHomeUnlessIn } from '../../system/disk/home.js';
import { identity, isLy, shown, slashed } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { UserError } from '../../system/wording/errors.js';

/** The book's path from the output folder, without extension. */
export function bookNameOf({ context }: Project, { options }: Pick<BookAction, 'options'>): string {
  const { paper } = context.options;
  const name = slashed(options.output ?? `${context.projectName}-book`);
  return paper ? `${name}-${paper.replaceAll('/', '-')}` : name;
}

/** `jobs` are those of the earlier steps, by their numbers. */
export async function describeBook(
  { resolved }: Step,
  action: BookAction,
  steps: BookSteps,
  jobs: ReadonlyMap<number, Job>,
): Promise<BookJob> {
  const { project, target } = resolved;
  const { dir, outputDir, settings } = project;
  const { title = project.context.projectName, output, contents = true, index, facing = true } = action.options;
  // A paper's suffix would hide a name that is empty.
  if (output !== undefined) outputFolderOf(resolved, slashed(output));

  const idsOf = (numbers: readonly number[]): string[] => [
    ...new Set(numbers.flatMap((number) => jobs.get(number)?.id ?? [])),
  ];
  const insertsOf = (files: readonly string[] = []): Insert[] =>
    files.flatMap((file): Insert[] => {
      if (!isLy(file)) return [{ pdf: resolve(dir, expandHomeUnlessIn(dir, file)) }];
      return idsOf(steps.inserts.get(file) ?? []).map((engraving) => ({ engraving }));
    });
  const front = insertsOf(action.options.front);
  const back = insertsOf(action.options.back);
  // A glob of the scores may match the preface too.
  const inserted = new Set(idsOf([...steps.inserts.values()].flat()));
  const scores = idsOf(steps.scores).filter((id) => !inserted.has(id));

  const book = {
    dir,
    outputDir,
    output: posix.normalize(bookNameOf(project, action)),
    title,
    front,
    scores,
    back,
    hasContents: contents,
    hasIndex: index,
    keepsPagesFacing: facing,
    lilypond: await lilyPondOf(project),
    tolerate: settings.tolerate,
  };
  return { ...book, kind: 'book', id: JSON.stringify(book), target, variant: project.variant, stage: 0, warnings: [] };
}

export const pdfOf = ({ outputDir, output }: BookJob | EngravingJob): string => `${join(outputDir, output)}.pdf`;

/** Refuses a book whose file another job of the plan writes, and warns if a score of the project would. */
export async function checkBookNames(jobs: readonly Job[]): Promise<void> {
  const books = jobs.filter((job) => job.kind === 'book');
  if (books.length === 0) return;
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const published = engravings.filter((job) => !keepsFilesAside(job));
  for (const [one, other] of groupBy([...books, ...published], (job) => [identity(pdfOf(job))]).values()) {
    if (one?.kind === 'book' && other) throw sameName(one, other);
  }

  const outputs = (await engravings[0]?.projectOutputs()) ?? [];
  for (const book of books) {
    const namesake = outputs.find((output) => identity(`${output.book}.pdf`) === identity(pdfOf(book)));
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
