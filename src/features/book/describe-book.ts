import { posix, resolve } from 'node:path';
import type { Edition } from '../../core/edition.js';
import { outputFolderOf } from '../../core/plan/describe-engraving.js';
import type { Step } from '../../core/plan/step.js';
import { lilyPondOf } from '../../core/plan/which-lilypond.js';
import type { TakenEngraving } from '../../core/rules/actions.js';
import { expandHomeUnlessIn } from '../../system/disk/home.js';
import { identity, isLy, real, shown, slashed } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import type { BookAction } from './action.js';
import type { BookJob, Insert } from './book-job.js';
import { bookNameOf, pdfOf } from './book-job.js';
import { LANGUAGES, languageOf } from './languages.js';

/** `engravings` has a list for each of the action's `inputs`. */
export async function describeBook(
  { resolved }: Step,
  action: BookAction,
  [ofTargets = [], ...ofInserts]: TakenEngraving[][],
  edition?: Edition,
): Promise<BookJob> {
  if (ofTargets.length === 0) throw nothingToBind(action.targets);
  const { project, target } = resolved;
  const { dir, outputDir, settings } = project;
  const { title = project.context.projectName, output, contents = true, index, facing = true } = action.options;
  const { subtitle = [], language = 'en', sections } = action.options;
  // A paper's suffix would hide a name that is empty.
  if (output !== undefined) outputFolderOf(resolved, slashed(output));

  const insertsOf = (files: readonly string[] = []): Insert[] =>
    files.flatMap((file): Insert[] => {
      if (!isLy(file)) return [{ pdf: resolve(dir, expandHomeUnlessIn(dir, file)) }];
      return idsOf(ofInserts[action.insertedScores.indexOf(file)] ?? []).map((engraving) => ({ engraving }));
    });
  const inserted = idsOf(ofInserts.flat());
  // A glob of the scores may match the preface too.
  const scores = inOrderOfPlay(ofTargets).filter((id) => !inserted.includes(id));

  const book = {
    dir,
    outputDir,
    output: posix.normalize(bookNameOf(project, action.options)) + (edition?.ending ?? ''),
    title,
    subtitle: [subtitle, edition?.caption ?? []].flat().flatMap((text) => text.split('\n')),
    language: languageOf(language) ?? LANGUAGES.en,
    front: insertsOf(action.options.front),
    scores,
    back: insertsOf(action.options.back),
    hasContents: contents,
    hasIndex: index,
    hasSections: sections ?? (ofTargets.every(({ isNamed }) => isNamed) ? false : undefined),
    keepsPagesFacing: facing,
    lilypond: await lilyPondOf(project),
    tolerate: settings.tolerate,
  };
  refuseToReplaceInsert(book);
  return {
    ...book,
    kind: 'feature',
    id: JSON.stringify(book),
    target,
    variant: project.variant,
    stage: 0,
    uses: [...new Set([...scores, ...inserted])],
    warnings: [],
    comment(this: BookJob) {
      return `${JSON.stringify(shown(pdfOf(this)))} is a book, which only mkly can bind`;
    },
    async run(this: BookJob, results, shared, abort) {
      return (await import('./run-book.js')).runBook(this, results, shared, abort);
    },
  };
}

const idsOf = (taken: readonly TakenEngraving[]): string[] => [...new Set(taken.map(({ job }) => job.id))];

/** The ids of the scores. One that is named twice is a reprise, but one that a glob matches again is not. */
function inOrderOfPlay(taken: readonly TakenEngraving[]): string[] {
  const seen = new Set<string>();
  const named = new Set<string>();
  const ids = [];
  for (const { job, isNamed } of taken) {
    if (!seen.has(job.id) || (isNamed && named.has(job.id))) ids.push(job.id);
    seen.add(job.id);
    if (isNamed) named.add(job.id);
  }
  return ids;
}

function refuseToReplaceInsert(book: Pick<BookJob, 'outputDir' | 'output' | 'front' | 'back'>): void {
  const output = pdfOf(book);
  const isOutput = (insert: Insert): boolean =>
    'pdf' in insert && identity(real(insert.pdf)) === identity(real(output));
  if (![...book.front, ...book.back].some(isOutput)) return;
  throw new UserError(
    `the book would replace ${shown(output)}, which is its own ${book.front.some(isOutput) ? 'front' : 'back'}.`,
    'Give the book another output, or rename that file.',
  );
}

function nothingToBind(targets: readonly string[]): UserError {
  const named = targets.length > 0 ? `"${targets.join('", "')}"` : 'an empty list';
  return new UserError(
    `there is nothing to bind: ${named} engraves no score.`,
    'Name the scores, or "all" for every one.',
  );
}
