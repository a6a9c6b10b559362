import { ANY_PAPER, COMMON_PAPER } from '../../lilypond/index.js';
import type { Feature } from '../feature.js';
/** What mkly adds to an output's name: a paper size, and then the ending of each feature. */
export class Suffixes {
  readonly #any: RegExp;
  readonly #common: RegExp;
  readonly #atStart: RegExp;

  constructor(features: readonly Feature[]) {
    const endings = features.flatMap(({ nameEnding }) => nameEnding ?? []);
    const optional = endings.map((ending) => `(${ending})?`).join('');
    this.#any = new RegExp(`(-${ANY_PAPER})?${optional}$`);
    this.#common = new RegExp(`(-${COMMON_PAPER})?${optional}$`);
    this.#atStart = new RegExp(`^(${[`-${ANY_PAPER}`, ...endings].join('|')})(-|$)`);
  }

  /** `song-a4` gives `song`. */
  readonly remove = (name: string): string => name.replace(this.#any, '');

  /** The same, but it leaves a rare paper size. Those include `royal` and `post`, which the user may mean as words. */
  readonly removeCommon = (name: string): string => name.replace(this.#common, '');

  /** Whether an ending such as `-11x17-alto` or `-alto-a4` starts or ends with a suffix. */
  areIn(ending: string): boolean {
    return this.#atStart.test(ending) || this.remove(ending) !== ending;
  }

  /** Whether `more` makes a longer suffix of `suffix`, as `-high` may of `-for-viola`. */
  isContinuedBy(suffix: string, more: string): boolean {
    const [, longest = ''] = this.#atStart.exec(suffix + more) ?? [];
    return longest.length > suffix.length;
  }
}
