import choose from './excerpts/choose.scm';
import locate from './excerpts/locate.scm';
import openSpans from './excerpts/open-spans.scm';
import engrave from './excerpts/print-passage.scm';
import skipping from './excerpts/skipping.scm';
import survey from './excerpts/survey.scm';
import thin from './excerpts/thin.scm';
import timeline from './excerpts/timeline.scm';

/** The Scheme that makes LilyPond engrave one passage. It follows the usual hooks. */
export const EXCERPT_HOOKS = [timeline, thin, openSpans, skipping, survey, locate, choose, engrave].join('\n');
