import choose from './choose.scm';
import locate from './locate.scm';
import openSpans from './open-spans.scm';
import engrave from './print-passage.scm';
import skipping from './skipping.scm';
import survey from './survey.scm';
import thin from './thin.scm';
import timeline from './timeline.scm';

/** The Scheme that makes LilyPond engrave one passage. It follows the usual hooks. */
export const EXCERPT_HOOKS = [timeline, thin, openSpans, skipping, survey, locate, choose, engrave].join('\n');
