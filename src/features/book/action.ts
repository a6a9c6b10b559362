import { posix, resolve } from 'node:path';
import type { Book, BookOptions } from '../../api.js';
import type { Edition } from '../../core/edition.js';
import type { EngravingJob, FeatureJob } from '../../core/plan/job.js';
import type { Step } from '../../core/plan/step.js';
import { FeatureAction, type TakenEngraving } from '../../core/rules/actions.js';
import type { Field, Fields } from '../../core/rules/fields.js';
import { checkFields, isName, TEXT } from '../../core/rules/fields.js';
import { isLy, slashed } from '../../system/disk/paths.js';
import { SHARED_OPTIONS } from './options.js';

const TARGETS: Field = [
  (value) => Array.isArray(value) && value.every(isName),
  "an array such as ['air.ly', 'reels/*.ly']",
];

/** What `book()` returns. */
export class BookAction extends FeatureAction implements Book {
  readonly [Symbol.toStringTag] = 'Book';

  constructor(
    readonly targets: readonly string[],
    public options: BookOptions = {},
  ) {
    super();
  }

  check(where: string, editionOptions: Fields): void {
    checkFields({ targets: this.targets }, { targets: TARGETS }, `${where}, book()`, 'targets');
    checkFields(this.options, { ...SHARED_OPTIONS, output: TEXT, ...editionOptions }, `${where}, book()`);
  }

  /** The .ly files in `front` and `back`. */
  get insertedScores(): string[] {
    const { front = [], back = [] } = this.options;
    return [...front, ...back].filter(isLy);
  }

  get inputs(): (readonly string[])[] {
    return [this.targets, ...this.insertedScores.map((file) => [file])];
  }

  async prepare(job: EngravingJob): Promise<EngravingJob> {
    const input = slashed(resolve(job.dir, job.input));
    const isInserted = this.insertedScores.some((file) => input.endsWith(posix.join('/', slashed(file))));
    return (await import('./for-binding.js')).forBinding(job, !isInserted);
  }

  async describe(step: Step, engravings: TakenEngraving[][], edition?: Edition): Promise<FeatureJob> {
    return (await import('./describe-book.js')).describeBook(step, this, engravings, edition);
  }
}
