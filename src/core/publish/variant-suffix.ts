// What mkly adds to an output's name: a paper size, `-excerpt`, or both.
import { ANY_PAPER, COMMON_PAPER } from '../../lilypond/index.js';

const SUFFIX = new RegExp(`(-${ANY_PAPER})?(-excerpt)?$`);
const COMMON_SUFFIX = new RegExp(`(-${COMMON_PAPER})?(-excerpt)?$`);
const STARTS_WITH_SUFFIX = new RegExp(`^-(${ANY_PAPER}|excerpt)(-|$)`);

/** `song-a4-excerpt` gives `song`. */
export const withoutVariantSuffix = (name: string): string => name.replace(SUFFIX, '');

/** The same, but it leaves a rare paper size. Those include `royal` and `post`, which the user may mean as words. */
export const withoutCommonSuffix = (name: string): string => name.replace(COMMON_SUFFIX, '');

/** Whether an ending such as `-11x17-alto` or `-alto-excerpt` starts or ends with a suffix of mkly's. */
export const hasVariantSuffix = (ending: string): boolean =>
  STARTS_WITH_SUFFIX.test(ending) || withoutVariantSuffix(ending) !== ending;
