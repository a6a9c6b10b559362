// The options `paper` and `format` go to LilyPond. Rules may declare their own of those names, with other values too.
import { isFormat, isPaperName } from '../../lilypond/index.js';
import type { Project } from '../rules/project.js';

/** The formats that were asked for, without those that only the user's rules know, such as `mp3`. */
export function formatsForLilyPond({ context }: Project): string | undefined {
  // The default rules' option has LilyPond's formats as its choices, so it has refused any other.
  return context.options.format?.split(',').filter(isFormat).join(',') || undefined;
}

/** The paper size that was asked for, unless it is a value that only the user's rules know, such as `glossy`. */
export function paperForLilyPond({ context, declared }: Project): string | undefined {
  const { paper } = context.options;
  if (paper === undefined || isPaperName(paper)) return paper;
  // Any other word may be a typo for a size, which LilyPond must get, and refuse.
  return declared.paper?.choices?.includes(paper) ? undefined : paper;
}
